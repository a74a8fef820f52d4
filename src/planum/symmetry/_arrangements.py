"""An ordered forest whose preorder is a canonical order of the nodes, and its symmetries.

An *item* is a node v < nodes, or a skeleton as seen from one of its poles. Its *arrangement* is the
ordered list of its children. A *note* records a symmetry that fixes all but the descendants of one
item: it maps the items of one range of `children` to those of another, position by position. A note
whose target is -1 says that all items of its range can be permuted.

children[i]        the arrangements, for i < size
first[x], end[x]   item -> i   where its arrangement is
notes[3k..]        where the source and the target begin, and their length; for 3k < noted
"""

import cython
import numpy as np

from planum.core.arrays import grown, ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, poll
    from cython.cimports.planum.core.union_find import UnionFind
else:
    from planum.core.kernel import ConstInts, Index, Ints, poll
    from planum.core.union_find import UnionFind


@cython.final
@cython.cclass
class Arrangements:
    def __init__(self, nodes: int, items: int, noting: bool) -> None:
        self.nodes = nodes
        self.noting = noting
        self.children = ints(items)
        self.first = ints(items)
        self.end = ints(items)
        self.notes = ints(0)
        self.size = self.noted = 0

    def put(self, item: cython.int) -> cython.int:
        if self.size == len(self.children):
            with cython.gil:
                self.children = grown(self.children)
        self.children[self.size] = item
        self.size += 1
        return 0

    def close(self, item: Index, begin: Index) -> cython.void:
        """Make the items appended since `begin` the arrangement of `item`."""
        self.first[item] = begin
        self.end[item] = self.size

    def note(self, source: Index, target: Index, length: Index) -> cython.int:
        if not self.noting:
            return 0
        if self.noted + 3 > len(self.notes):
            with cython.gil:
                self.notes = grown(self.notes)
        self.notes[self.noted] = source
        self.notes[self.noted + 1] = target
        self.notes[self.noted + 2] = length
        self.noted += 3
        return 0

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        """Return `children`, and the notes as rows."""
        notes = np.asarray(self.notes)[: self.noted].reshape(-1, 3)
        return np.asarray(self.children)[: self.size], notes

    def preorder(self, roots: ConstInts) -> np.ndarray:
        """Return the nodes among the items `roots` and their descendants, in preorder."""
        order: Ints = ints(self.nodes)
        stack: Ints = ints(len(self.first))
        count: Index = 0
        r: Index
        i: Index
        with cython.nogil:
            for r in range(len(roots)):
                stack[0] = roots[r]
                height: Index = 1
                while height:
                    height -= 1
                    item: Index = stack[height]
                    if item < self.nodes:
                        poll(count)
                        order[count] = item
                        count += 1
                    for i in range(self.end[item] - 1, self.first[item] - 1, -1):
                        stack[height] = self.children[i]
                        height += 1
        return np.asarray(order)[:count]

    def moves(self, sources: ConstInts, targets: ConstInts) -> tuple[np.ndarray, np.ndarray]:
        """Return the moved nodes and their images, when the items `sources` map to `targets`."""
        moved: Ints = ints(self.nodes)
        images: Ints = ints(self.nodes)
        stack: Ints = ints(2 * len(self.first))
        count: Index = 0
        k: Index
        with cython.nogil:
            for k in range(len(sources)):
                stack[0], stack[1] = sources[k], targets[k]
                height: Index = 2
                while height:
                    height -= 2
                    if stack[height] == stack[height + 1]:
                        continue
                    if stack[height] < self.nodes:
                        poll(count)
                        moved[count], images[count] = stack[height], stack[height + 1]
                        count += 1
                    height = self.pair_children(stack, height)
        return np.array(moved[:count]), np.array(images[:count])

    def orbits(self, sources: ConstInts, targets: ConstInts) -> np.ndarray:
        """Return a representative of each node's orbit, when `sources` map to `targets`.

        Items that are merged already have merged children, so each child list is scanned once.
        """
        alike: UnionFind = UnionFind(len(self.first))
        stack: Ints = ints(2 * len(self.first))
        leader: Ints = ints(self.nodes)
        k: Index
        with cython.nogil:
            for k in range(len(sources)):
                poll(k)
                stack[0], stack[1] = sources[k], targets[k]
                height: Index = 2
                while height:
                    height -= 2
                    if alike.union(stack[height], stack[height + 1]):
                        height = self.pair_children(stack, height)
            for k in range(self.nodes):
                leader[k] = alike.find(k)
        return np.asarray(leader)

    def pair_children(self, stack: Ints, height: Index) -> Index:
        """Replace the two items at `height` by pairs of their children; return the new height."""
        a: Index = stack[height]
        b: Index = stack[height + 1]
        assert self.end[a] - self.first[a] == self.end[b] - self.first[b]
        i: Index
        for i in range(self.end[a] - self.first[a]):
            stack[height] = self.children[self.first[a] + i]
            stack[height + 1] = self.children[self.first[b] + i]
            height += 2
        return height
