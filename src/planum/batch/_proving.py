"""Testing many small graphs, with certificates, in one call without the GIL: O(nodes + edges).

nodes[g]     graph -> its number of nodes
first[g]     graph -> where its darts start in `tails`; one more entry closes the last
start[g]     graph -> where its proof starts in `proofs`, likewise: `succ`, or sorted edge ids
is_taken[e]  scratch: whether edge e is in the Kuratowski subgraph
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.isolation import Isolation
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.core.kernel import ConstInts, Index, Ints
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.isolation import Isolation
    from planum.planarity.edge_addition.replay import Replay

MOST_NODES = 2**14  # after a much larger graph the kernels cannot be used again


def prove_all(
    nodes: ConstInts, first: ConstInts, tails: ConstInts
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the verdicts, `start` and `proofs`. The proofs are the same as from `check`."""
    most_edges = max(1, int(np.diff(first).max()) // 2)
    test: EdgeAddition = EdgeAddition(max(1, int(np.max(nodes))), most_edges)
    succ: Ints = ints(2 * most_edges)
    replay: Replay = Replay(test, succ)
    isolation: Isolation = Isolation(test)
    is_taken: Ints = np.zeros(most_edges, np.int32)
    tail: Ints = ints(2 * most_edges)
    verdicts: Ints = ints(len(nodes))
    start: Ints = np.zeros(len(first), np.int32)
    proofs: Ints = ints(len(tails))
    used: Index = 0
    g: Index
    i: Index
    with cython.nogil:
        for g in range(len(nodes)):
            m: cython.int = (first[g + 1] - first[g]) // 2
            for i in range(2 * m):
                tail[i] = tails[first[g] + i]
            verdicts[g] = test.test(nodes[g], m, tail)
            if verdicts[g]:
                replay.embed(tail)
                for i in range(2 * m):
                    proofs[used + i] = succ[i]
                used += 2 * m
            else:
                for i in range(isolation.isolate()):
                    is_taken[isolation.edges[i]] = 1
                for i in range(m):
                    proofs[used] = i
                    used += is_taken[i]
                    is_taken[i] = 0
            start[g + 1] = used
    return np.asarray(verdicts) > 0, np.asarray(start), np.asarray(proofs)[:used]
