"""The automorphisms of a map that is given as arrays, for use by other packages."""

import numpy as np

from planum.core.arrays import ints
from planum.core.errors import InputError
from planum.core.kernel import Ints
from planum.symmetry._components import walk_components


def dart_automorphisms(
    tail: Ints, succ: Ints, mirror: bool = True
) -> list[tuple[np.ndarray, bool]]:
    """Return generators of the automorphism group of a connected map: at most log2(4m) of them.

    Each is a permutation p of the darts, and whether it is a reflection. A rotation has
    `succ[p] == p[succ]`, and takes the face of d to that of `p[d]`. A reflection has
    `pred[p] == p[succ]`, and takes the face of d to that of `p[d] ^ 1`. Either takes node `tail[d]`
    to `tail[p[d]]`. The arrays are contiguous int32, and `succ` is not checked to be a rotation.
    """
    if len(tail) != len(succ):
        raise InputError(f"tail has {len(tail)} darts, and succ has {len(succ)}")
    walked = walk_components(succ, ints(0), ints(0), mirror, True)
    if len(walked.order) > 1:
        raise InputError("the map must be connected")
    found = []
    for sources, targets, reflects in walked.generators:
        permutation = ints(len(succ))
        permutation[sources] = targets
        found.append((np.asarray(permutation), reflects))
    return found
