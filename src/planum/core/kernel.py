"""What every kernel imports: the Python definitions are here, the C ones in kernel.pxd.

The array types are NumPy arrays to Python and contiguous typed memoryviews to C. Only the
`Const` ones accept a read-only array, such as `Graph.ends`.
"""

import numpy as np
import numpy.typing as npt

Index = int
Ints = npt.NDArray[np.int32]
ConstInts = Ints
Longs = npt.NDArray[np.int64]
Floats = npt.NDArray[np.float64]
ConstFloats = Floats
Bytes = npt.NDArray[np.uint8]
ConstBytes = Bytes


def prefetch(view: Ints, i: int) -> None:
    """Hint that view[i] is wanted soon. The index may be out of range."""


def pick(condition: bool, if_true: int, if_false: int) -> int:
    """Return one of two C ints without a branch, for a condition that cannot be predicted."""
    return if_true if condition else if_false


def poll(step: int) -> int:
    """Let Ctrl-C through on one step in 65,536. The caller must be declared `except -1`."""
    return 0


def low_32(value: int) -> int:
    """Return `value` modulo 2^32, as C's unsigned int holds it. Python's integers do not wrap."""
    return int(value) & 0xFFFFFFFF


def low_64(value: int) -> int:
    """Return `value` modulo 2^64, as C's unsigned long long holds it."""
    return int(value) & 0xFFFFFFFFFFFFFFFF
