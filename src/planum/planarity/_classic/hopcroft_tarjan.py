"""Hopcroft and Tarjan's (1974) path addition, with Mehlhorn and Mutzel's embedding: O(n + m).

Tree edges point down and the other edges, *fronds*, up. The edges out of a vertex are sorted by
Kocay's weights. Following first edges from a tree edge gives its *spine*, which a frond closes.
Every other edge out of the spine starts a *segment*, to be put left or right of it. The
*attachments* of a segment are the ancestors that its fronds reach, in falling order; the last is
named after the segment's edge. Segments whose sides depend on each other form a *group*.

second[v]          vertex -> vertex  the second lowpoint, or v if that is smaller
out[i]             the darts out of v, for i in first[v] .. first[v + 1] - 1; odd for a frond
vertex[v].cursor   the next i to take
vertex[v].base     the height of the stack of groups when v's spine began
segment[k].reach   the vertex of attachment k
segment[k].next    the attachment after k; -1 if none
segment[k].leader  the later segment that took over k's group; -1 if none did
segment[k].side    0 for left and 1 for right; while there is a leader, 1 for opposite to it
group[g]           its leader, and the first and last attachment of each side; -1 if there is none
by_weight[i]       the darts, sorted by weight; `log` takes over its storage
log[i]             the segments in the order they were placed, for i < logged

The embedding keeps lists of darts as rings in `succ` and `pred`, named by their first; -1 if empty.

vertex[v].side     of v's spine
vertex[v].closing  the dart of that spine's frond that points down
vertex[v].around   the darts found so far that leave v
vertex[v].left     those that leave ancestors of v on the left of the spine; likewise `right`
"""

import cython

from planum.core.arrays import ints, records
from planum.planarity._classic.runner import Runner

if cython.compiled:
    from cython.cimports.planum.core.kernel import poll
    from cython.cimports.planum.planarity._classic.blockwise import BlockwiseTest
else:
    from planum.core.kernel import poll
    from planum.planarity._classic.blockwise import BlockwiseTest


@cython.cclass
class HopcroftTarjan(BlockwiseTest):
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        BlockwiseTest.__init__(self, max_nodes, max_edges)
        self.vertex = records(max_nodes, "cursor base closing side around left right")
        self.segment = records(max_edges, "reach next leader side")
        self.group = records(max_edges, "leader left left_end right right_end")
        self.second = self.succ  # free until the embedding
        self.first = ints(max_nodes + 2)
        self.bucket = self.pred = ints(2 * max_edges + 1)  # a block has no more vertices than edges
        self.out = ints(max_edges)
        self.log = self.by_weight = ints(max_edges)

    def test(self) -> cython.int:
        self.find_second_low_points()
        self.sort_edges()
        self.height = 0
        self.logged = 0
        v: cython.int = 1
        self.vertex[v].cursor = self.first[v]
        self.vertex[v].base = 0
        while True:
            i: cython.int = self.vertex[v].cursor
            if i < self.first[v + 1]:
                poll(i)
                self.vertex[v].cursor += 1
                k: cython.int = self.out[i] >> 1
                base: cython.int = self.vertex[v].base
                if not self.out[i] & 1:
                    base = base if i == self.first[v] else self.height
                    v = self.tail[2 * k + 1]
                    self.vertex[v].cursor = self.first[v]
                    self.vertex[v].base = base
                elif i > self.first[v]:
                    self.segment[k].reach = self.tail[2 * k]
                    self.segment[k].next = -1
                    if not self.place(k, k, k, base):
                        return 0
                continue
            parent: cython.int = self.parent[v]
            self.retire(parent, self.vertex[v].base)
            if parent == 0:
                return 1
            if self.vertex[parent].cursor > self.first[parent] + 1:
                first: cython.int = self.close(v)
                k = self.entry[v]
                if first < 0 or not self.place(k, first, k, self.vertex[parent].base):
                    return 0
            v = parent

    def find_second_low_points(self) -> cython.void:
        v: cython.int
        k: cython.int
        for v in range(self.n):
            self.second[v] = v
        for k in range(self.m):
            v = self.tail[2 * k + 1]
            if self.entry[v] != k and self.tail[2 * k] > self.low[v]:
                self.second[v] = min(self.second[v], self.tail[2 * k])
        for v in range(self.n - 1, 1, -1):
            parent: cython.int = self.parent[v]
            offer: cython.int = self.low[v] if self.low[v] > self.low[parent] else self.second[v]
            self.second[parent] = min(self.second[parent], offer)

    def sort_edges(self) -> cython.void:
        """Sort the edges by two counting sorts: by weight, into `by_weight`, and then by tail."""
        i: cython.int
        k: cython.int
        d: cython.int
        for i in range(2 * self.n + 1):
            self.bucket[i] = 0
        for i in range(self.n + 2):
            self.first[i] = 0
        for k in range(self.m):
            d = 2 * k + (self.entry[self.tail[2 * k + 1]] != k)
            self.bucket[self.weight(d) + 1] += 1
            self.first[self.tail[d] + 2] += 1
        for i in range(2 * self.n):
            self.bucket[i + 1] += self.bucket[i]
        for i in range(self.n + 1):
            self.first[i + 1] += self.first[i]
        for k in range(self.m):
            d = 2 * k + (self.entry[self.tail[2 * k + 1]] != k)
            i = self.weight(d)
            self.by_weight[self.bucket[i]] = d
            self.bucket[i] += 1
        for i in range(self.m):
            v: cython.int = self.tail[self.by_weight[i]]
            self.out[self.first[v + 1]] = self.by_weight[i]
            self.first[v + 1] += 1

    def weight(self, d: cython.int) -> cython.int:
        """Return a dart's sort key: by lowpoint, and then by whether there is a second one."""
        head: cython.int = self.tail[d ^ 1]
        if d & 1:
            return 2 * head
        weight: cython.int = 2 * self.low[head] + (self.second[head] < self.tail[d])
        return weight

    def place(
        self, k: cython.int, first: cython.int, last: cython.int, base: cython.int
    ) -> cython.bint:
        """Put segment k on the left, and all that interlaces with it on the right, in one group."""
        low: cython.int = self.segment[last].reach
        right: cython.int = -1
        right_end: cython.int = -1
        while self.height > base:
            top: cython.int = self.height - 1
            if self.clashes(self.group[top].left, low):
                self.swap_sides(top)
                if self.clashes(self.group[top].left, low):
                    return False
            if not self.clashes(self.group[top].right, low):
                break
            last = self.chain(last, self.group[top].left, self.group[top].left_end)
            right = self.group[top].right if right < 0 else right
            right_end = self.chain(right_end, self.group[top].right, self.group[top].right_end)
            self.segment[self.group[top].leader].leader = k
            self.height = top
        self.group[self.height].leader = k
        self.group[self.height].left = first
        self.group[self.height].left_end = last
        self.group[self.height].right = right
        self.group[self.height].right_end = right_end
        self.height += 1
        self.segment[k].leader = -1
        self.segment[k].side = 0
        self.log[self.logged] = k
        self.logged += 1
        return True

    def retire(self, v: cython.int, base: cython.int) -> cython.void:
        """Drop the attachments at v, to which the search returns, and the groups left empty."""
        while self.height > base:
            top: cython.int = self.height - 1
            while self.clashes(self.group[top].left, v - 1):
                self.group[top].left = self.segment[self.group[top].left].next
            while self.clashes(self.group[top].right, v - 1):
                self.group[top].right = self.segment[self.group[top].right].next
            if self.group[top].left >= 0 or self.group[top].right >= 0:
                return
            self.height = top

    def close(self, v: cython.int) -> cython.int:
        """End the spine that starts at v, and return the first attachment of its segment.

        All that attaches above the spine's own low point must fit on the left; -1 if it does not.
        """
        k: cython.int = self.entry[v]
        low: cython.int = self.low[v]
        self.segment[k].reach = low
        self.segment[k].next = -1
        last: cython.int = k  # heads the list while it grows, and then moves to its end
        while self.height > self.vertex[v].base:
            self.height -= 1
            top: cython.int = self.height
            if self.clashes(self.group[top].right, low):
                if self.clashes(self.group[top].left, low):
                    return -1
                self.swap_sides(top)
            last = self.chain(last, self.group[top].left, self.group[top].left_end)
            last = self.chain(last, self.group[top].right, self.group[top].right_end)
        self.segment[last].next = k
        first: cython.int = self.segment[k].next
        self.segment[k].next = -1
        return first

    def clashes(self, attachment: cython.int, low: cython.int) -> cython.bint:
        return attachment >= 0 and self.segment[attachment].reach > low

    def swap_sides(self, g: cython.int) -> cython.void:
        first: cython.int = self.group[g].left
        last: cython.int = self.group[g].left_end
        self.group[g].left = self.group[g].right
        self.group[g].left_end = self.group[g].right_end
        self.group[g].right = first
        self.group[g].right_end = last
        self.segment[self.group[g].leader].side ^= 1

    def chain(self, last: cython.int, first: cython.int, end: cython.int) -> cython.int:
        """Append the attachments from `first` to `end` after `last`; return the new last one."""
        if first < 0:
            return last
        if last >= 0:
            self.segment[last].next = first
        return end

    def embed(self) -> cython.int:
        """Fill `succ` by a second walk, now that the side of every segment is known."""
        i: cython.int
        k: cython.int
        for i in range(self.logged - 1, -1, -1):
            k = self.log[i]
            if self.segment[k].leader >= 0:
                self.segment[k].side ^= self.segment[self.segment[k].leader].side
        v: cython.int = 1
        self.vertex[0].cursor = self.first[0] + 1
        self.vertex[v].cursor = self.first[v]
        self.vertex[v].side = 0
        while v > 0:
            i = self.vertex[v].cursor
            if i == self.first[v + 1]:
                self.finish_vertex(v)
                v = self.parent[v]
                continue
            poll(i)
            self.vertex[v].cursor += 1
            k = self.out[i] >> 1
            side: cython.int = self.vertex[v].side
            if i > self.first[v]:
                side ^= self.segment[k].side
            if not self.out[i] & 1:
                v = self.tail[2 * k + 1]
                self.vertex[v].cursor = self.first[v]
                self.vertex[v].side = side
            elif i > self.first[v]:
                self.add_segment(v, side, self.single(2 * k + 1), self.single(2 * k))
            else:
                self.vertex[v].closing = self.single(2 * k)
                self.vertex[v].around = self.single(2 * k + 1)
                self.vertex[v].left = -1
                self.vertex[v].right = -1
        above: cython.int = self.concatenate(self.vertex[0].closing, self.vertex[0].left)
        self.concatenate(self.vertex[0].around, self.concatenate(self.vertex[0].right, above))
        return 0

    def add_segment(
        self, v: cython.int, side: cython.int, around: cython.int, above: cython.int
    ) -> cython.void:
        """Add the darts of a segment that leave v, and those that leave its ancestors."""
        if side == 0:
            self.vertex[v].around = self.concatenate(around, self.vertex[v].around)
            self.vertex[v].left = self.concatenate(self.vertex[v].left, above)
        else:
            self.vertex[v].around = self.concatenate(self.vertex[v].around, around)
            self.vertex[v].right = self.concatenate(above, self.vertex[v].right)

    def finish_vertex(self, v: cython.int) -> cython.void:
        """Close the rotation of v, and hand its lists to the parent, on this spine or the last."""
        parent: cython.int = self.parent[v]
        self.concatenate(self.vertex[v].around, self.single(2 * self.entry[v] + 1))
        around: cython.int = self.single(2 * self.entry[v])
        left: cython.int = self.vertex[v].left
        right: cython.int = self.vertex[v].right
        d: cython.int
        while left >= 0 and self.tail[self.pred[left]] == parent:
            d = self.pred[left]
            left = self.without(left, d)
            around = self.concatenate(self.single(d), around)
        while right >= 0 and self.tail[right] == parent:
            d = right
            right = self.without(right, d)
            around = self.concatenate(around, self.single(d))
        if self.vertex[parent].cursor > self.first[parent] + 1:
            left = self.concatenate(right, self.concatenate(self.vertex[v].closing, left))
            self.add_segment(parent, self.vertex[v].side, around, left)
        else:
            self.vertex[parent].closing = self.vertex[v].closing
            self.vertex[parent].around = around
            self.vertex[parent].left = left
            self.vertex[parent].right = right

    def single(self, d: cython.int) -> cython.int:
        self.succ[d] = d
        self.pred[d] = d
        return d

    def concatenate(self, a: cython.int, b: cython.int) -> cython.int:
        if a < 0 or b < 0:
            return max(a, b)
        a_end: cython.int = self.pred[a]
        b_end: cython.int = self.pred[b]
        self.succ[a_end] = b
        self.pred[b] = a_end
        self.succ[b_end] = a
        self.pred[a] = b_end
        return a

    def without(self, darts: cython.int, d: cython.int) -> cython.int:
        after: cython.int = self.succ[d]
        if after == d:
            return -1
        self.succ[self.pred[d]] = after
        self.pred[after] = self.pred[d]
        return after if d == darts else darts


_runner = Runner(HopcroftTarjan)
is_planar, prove = _runner.is_planar, _runner.prove
