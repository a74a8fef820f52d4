"""SPQR-trees as flat int32 arrays, for use by other packages: O(n + m).

`decompose` takes any multigraph and gives a tree for each block, so for a block it gives one.
Loops and isolated nodes are in no skeleton. There are no Q skeletons: a real edge lies directly in
its skeleton, and a block of two nodes is one PARALLEL skeleton, even if it has one edge or two.

A skeleton edge is called a *link*. Link i has the darts 2i and 2i + 1.

kind[s]    skeleton -> SERIES (a cycle), PARALLEL (a bond) or RIGID (simple and 3-connected)
start[s]   skeleton -> link      its links are start[s] .. start[s + 1] - 1, in no special order
tail[d]    dart -> node          of the input; a link points as its edge or its twin does
edge[i]    link -> edge          of the input; -1 if the link is virtual
twin[i]    link -> link          the same virtual edge in the next skeleton; -1 if it is real
roots[b]   block -> skeleton     its skeletons are roots[b] .. roots[b + 1] - 1, the root first

A parent comes before its children, and the first link of a child leads to its parent. Blocks are
numbered as in `core.parts.blocks`.
"""

from typing import NamedTuple

import numpy as np

from planum.connectivity._splitting import own_nodes, split
from planum.core.kernel import Ints

SERIES, PARALLEL, RIGID = range(3)
LETTERS = "SPR"


class Separated(NamedTuple):
    """The disjoint union of the skeletons: each has its own *copies* of its nodes.

    One planarity test of `(len(node), tail)` embeds them all.
    """

    first: Ints  # skeleton -> copy: its copies are first[s] .. first[s + 1] - 1
    tail: Ints  # dart -> copy
    node: Ints  # copy -> node


class Decomposition(NamedTuple):
    """The SPQR-trees of all blocks. The module's docstring describes the arrays."""

    kind: Ints
    start: Ints
    tail: Ints
    edge: Ints
    twin: Ints
    roots: Ints

    def owners(self) -> Ints:
        """Return the skeleton of each link."""
        return np.repeat(np.arange(len(self.kind), dtype=np.int32), np.diff(self.start))

    def separated(self) -> Separated:
        return Separated(*own_nodes(int(self.tail.max(initial=0)) + 1, self.start, self.tail))


def decompose(n: int, tail: Ints) -> Decomposition:
    """Return the SPQR-trees of all blocks. `tail` must be contiguous int32, and is not checked."""
    return Decomposition(*split(n, tail))
