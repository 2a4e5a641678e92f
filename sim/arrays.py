"""The array types of the core values."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Return a read-only copy, which threads can share without locks."""
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """Join the index ranges that begin at `starts` and have `sizes`: [4, 0], [2, 1] gives [4, 5, 0]."""
    offsets = np.cumsum(sizes) - sizes
    return np.repeat(starts - offsets, sizes) + np.arange(int(sizes.sum()))
