"""Decorators for the search's innermost compiled loops.

They take dozens of arrays and allocate none. Counting references to those, or copying them into calls,
would cost more than the work itself, so both are switched off.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import numba
import numpy as np
from numba.extending import overload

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
_HELPER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True}


def allocation_free(function: Kernel) -> Kernel:
    """Like `compiled`, for a kernel that allocates nothing."""
    return compiled(function, **_OPTIONS)


def helper(function: Kernel) -> Kernel:
    """A piece of an allocation-free kernel, which Python must not call."""
    return cast(Kernel, numba.njit(forceinline=True, **_HELPER_OPTIONS)(function))


def subroutine(function: Kernel) -> Kernel:
    """A helper that is too large to copy into each caller."""
    return cast(Kernel, numba.njit(**_HELPER_OPTIONS)(function))


def chosen_by_type(find: Callable[[type, str], Callable[..., Any]]) -> Callable[[Kernel], Kernel]:
    """Make a stub stand for the helper that `find` gives for its first argument's class and its name."""

    def register(stub: Kernel) -> Kernel:
        @overload(stub, jit_options=_HELPER_OPTIONS | {"forceinline": True}, strict=False)
        def choose(first: Any, *_: Any) -> Callable[..., Any]:
            return find(first.instance_class, stub.__name__)

        return stub

    return register


def depends_on(pattern: str) -> Callable[[Kernel], Kernel]:
    """Have a kernel compiled again when other files of the search change; numba watches only its own."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob(pattern)))

    def rename(function: Kernel) -> Kernel:
        function.__qualname__ += f"_{zlib.crc32(sources):x}"  # The cache's files are named after it.
        return function

    return rename
