"""How inner loops are compiled.

numba's cache notices changes to a kernel's own file only, so a kernel and the compiled helpers that it
calls belong in one file.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

signed = cast(Callable[[int], int], np.int64)
"""A cast within kernels. There `int` leaves a number unsigned, and mixing the two kinds gives a float."""


def compiled(function: Kernel, **options: Any) -> Kernel:
    """Compile on first use. The result releases the GIL, so the window stays fluid while it runs."""
    try:
        return cast(Kernel, numba.njit(nogil=True, cache=True, **options)(function))
    except RuntimeError:  # No cache folder is writable.
        return cast(Kernel, numba.njit(nogil=True, **options)(function))


def uncounted(function: Kernel) -> Kernel:
    """Compile a kernel that allocates nothing, without counting references to its arrays on every call."""
    return compiled(function, _nrt=False)


def inlined(function: Kernel) -> Kernel:
    """Compile a small helper into its callers, which spares the reference counting of its arrays."""
    return cast(Kernel, numba.njit(inline="always")(function))
