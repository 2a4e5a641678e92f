"""Decorators for the search's innermost compiled loops.

They take dozens of arrays and allocate none. Counting references to those, or copying them into calls,
would cost more than the work itself, so both are switched off.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np

from sim.compiled import Kernel, compiled

# Casts inside kernels. An unsigned index spares the test for a negative one, and arguments of one type spare
# compiling a helper twice.
unsigned, signed = cast(Callable[[int], int], np.uint32), cast(Callable[[int], int], np.int64)

_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},  # Lets sums use vector instructions.
    "no_cfunc_wrapper": True,
}


def allocation_free(function: Kernel) -> Kernel:
    """Like `compiled`, for a kernel that allocates nothing."""
    return compiled(function, **_OPTIONS)


def helper(function: Kernel) -> Kernel:
    """A piece of a allocation-free kernel, which Python must not call."""
    return cast(Kernel, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Kernel) -> Kernel:
    """A helper that is too large to copy into each caller."""
    return cast(Kernel, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
