"""The PQ-tree of Booth and Lueker. A reduction takes amortised time linear in the subset.

See their "Testing for the consecutive ones property, interval graphs, and graph planarity using
PQ-tree algorithms" (1976), which names the templates.

Node 0 is a sentinel above the root. Node x has four *slots*: 4x and 4x + 1 face its siblings, and
4x + 2 and 4x + 3 are the left and right *ends* of its list of children. Which sibling slot of a
Q-node's child is the left one depends on its frame (see _frames.py).

link[s]             slot -> slot  leaving by s, one enters by link[s]
leaf[i]             item -> node
node[x].parent      the P-node above, or ~frame of the Q-node above; the next spare node if unused
node[x].frame       the root frame of a Q-node; -1 for others
node[x].item        of a leaf; -1 for others
node[x].children    the number of children

During a reduction a node is *full* if all its leaves are in the subset and *partial* if some are.

node[x].mark        `now` once touched, now + 1 if partial, now + 2 if full
node[x].above       the parent; -1 for `top`, the highest node touched
node[x].pending     touched children that have no label yet
node[x].leaves      leaves of the subset below x
node[x].fulls       the number of full children, which are first_full, its next_full, and so on
node[x].partial     a partial child, and `other` a second one; -1 if none
node[x].full_end    2 or 3: the end of a partial Q-node at which its full children lie
queue[i]            the leaves of the subset for i < size, then the other nodes, for i < touched
ready[i]            the pertinent subtree, children first, for i < labelled; else a stack
seed                a full node in the one run of siblings that holds the subset afterwards
"""

import cython
import numpy as np

from planum.core.arrays import ints, records, require_size

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
    from cython.cimports.planum.orderings._frames import Frames
else:
    from planum.core.kernel import ConstInts, Ints
    from planum.orderings._frames import Frames

_FIELDS = (
    "parent frame item children "
    "mark above pending leaves fulls first_full next_full partial other full_end"
)


@cython.final
@cython.cclass
class PQKernel:
    """A tree on items below `max_items`, each of which enters at most once between `clear`s."""

    def __init__(self, max_items: int) -> None:
        require_size(max_items + 4, "leaves")
        capacity = 2 * max_items + 4
        self.node = records(capacity, _FIELDS)
        self.link = ints(4 * capacity)
        self.leaf = ints(max_items)
        self.queue = ints(capacity)
        self.ready = ints(capacity)
        # A new Q-node lowers the sum of (children - 1) over the P-nodes, which only items raise.
        self.frames = Frames(max_items)
        self.clear()

    def load(self, shape: ConstInts) -> None:
        """Load the tree that `shape` describes (see _shapes.py)."""
        self.clear()
        self.ready[0] = 0
        self.node[0].pending = 1
        depth: cython.int = 0
        i: cython.int
        for i in range(len(shape)):
            while self.node[self.ready[depth]].pending == 0:
                depth -= 1
            x: cython.int = self.new_leaf(shape[i]) if shape[i] >= 0 else self.new_node()
            self.append(self.ready[depth], 3, x)
            self.node[self.ready[depth]].pending -= 1
            if shape[i] < 0:
                if ~shape[i] & 1:
                    self.node[x].frame = self.frames.create(x)
                self.node[x].pending = ~shape[i] >> 1
                depth += 1
                self.ready[depth] = x

    def shape(self) -> np.ndarray:
        shape: Ints = ints(self.used)
        written: cython.int = 0
        count: cython.int = self.node[0].children
        self.ready[0] = self.link[2] >> 2
        while count > 0:
            count -= 1
            x: cython.int = self.ready[count]
            children: cython.int = self.node[x].children
            rigid: cython.int = self.node[x].frame >= 0 and children > 2
            shape[written] = ~(2 * children + rigid) if children else self.node[x].item
            written += 1
            slot: cython.int = self.link[4 * x + 3]
            while not slot & 2:
                self.ready[count] = slot >> 2
                count += 1
                slot = self.link[slot ^ 1]
        return np.asarray(shape)[:written]

    def reduce_by(self, items: list[int]) -> bool:
        """Reduce by `items`, which are distinct, and return whether that succeeded."""
        self.start_subset()
        for item in items:
            self.add(item)
        return self.reduce()

    def replace_by(self, new: Ints, keep: cython.bint) -> None:
        """Replace the subset just reduced, which is not everything.

        Unless `keep` is true, the one new item is removed again.
        """
        self.replace(new, 0, len(new), self.queue, 0)
        if not keep:
            self.remove(new[0])

    def clear(self) -> cython.void:
        self.used = 0
        self.spare = -1
        self.now = 0
        self.frames.count = 0
        self.new_node()

    def plant(self, items: Ints, begin: cython.int, end: cython.int) -> cython.void:
        """Reset the tree to allow every order of items[begin:end]."""
        self.clear()
        self.append(0, 3, self.bunch(items, begin, end))

    def start_subset(self) -> cython.void:
        x: cython.int
        if self.now > 2_000_000_000:
            for x in range(self.used):
                self.node[x].mark = 0
            self.now = 0
        self.now += 3
        self.size = 0

    def add(self, item: cython.int) -> cython.void:
        x: cython.int = self.leaf[item]
        self.touch(x)
        self.node[x].leaves = 1
        self.queue[self.size] = x
        self.ready[self.size] = x
        self.size += 1

    def reduce(self) -> cython.bint:
        """Make the subset, which is not empty, consecutive; return False on failure.

        Every template is matched before any is applied, so a failure changes nothing.
        """
        self.bubble()
        if not self.label():
            return False
        self.seed = self.ready[self.labelled - 1]
        i: cython.int
        for i in range(self.size, self.labelled):
            x: cython.int = self.ready[i]
            if self.node[x].mark == self.now + 1:
                if self.node[x].frame < 0:
                    self.apply_p_template(x, i == self.labelled - 1)
                else:
                    self.apply_q_template(x)
        return True

    def bubble(self) -> cython.void:
        """Walk up from all leaves of the subset in turn, until the walks have met.

        One may overshoot the pertinent root, but by no more steps than the longest takes.
        """
        head: cython.int = 0
        self.touched = self.size
        self.top = -1
        while self.touched - head + (self.top >= 0) > 1:
            x: cython.int = self.queue[head]
            head += 1
            parent: cython.int = self.parent_of(x)
            if parent == 0:
                self.top = x
                continue
            self.node[x].above = parent
            if self.node[parent].mark < self.now:
                self.touch(parent)
                self.queue[self.touched] = parent
                self.touched += 1
            self.node[parent].pending += 1
        if self.top < 0:
            self.top = self.queue[head]

    def label(self) -> cython.bint:
        """Label nodes full or partial, up to the pertinent root; False if no template matches."""
        end: cython.int = self.size
        self.labelled = 0
        while True:
            x: cython.int = self.ready[self.labelled]
            self.labelled += 1
            is_root: cython.bint = self.node[x].leaves == self.size
            full: cython.bint = self.node[x].fulls == self.node[x].children
            if not full and not self.has_template(x, is_root):
                return False
            self.node[x].mark = self.now + 1 + full
            if is_root:
                return True
            parent: cython.int = self.node[x].above
            self.node[parent].leaves += self.node[x].leaves
            if full:
                self.node[x].next_full = self.node[parent].first_full
                self.node[parent].first_full = x
                self.node[parent].fulls += 1
            elif self.node[parent].partial < 0:
                self.node[parent].partial = x
            elif self.node[parent].other < 0:
                self.node[parent].other = x
            else:
                return False
            self.node[parent].pending -= 1
            if self.node[parent].pending == 0:
                self.ready[end] = parent
                end += 1

    def has_template(self, x: cython.int, is_root: cython.bint) -> cython.bint:
        """Return whether a template matches x.

        The pertinent children of a Q-node must be consecutive, and full except at the two ends of
        their run. Below the pertinent root, the run must reach an end of the node.
        """
        partial: cython.int = self.node[x].partial
        other: cython.int = self.node[x].other
        if other >= 0 and not is_root:
            return False
        if self.node[x].frame < 0:
            return True
        if self.node[x].fulls == 0:
            beside: cython.int = self.link[self.facing(partial)]
            return self.is_pertinent(beside) if is_root else beside & 2 != 0
        missing: cython.int = self.node[x].fulls - 1 + (partial >= 0) + (other >= 0)
        side: cython.int
        for side in range(2):
            slot: cython.int = self.link[4 * self.node[x].first_full + side]
            while self.is_full(slot):
                missing -= 1
                slot = self.link[slot ^ 1]
            missing -= self.is_pertinent(slot)
        return missing == 0 and (
            is_root or self.is_full(self.link[4 * x + 2]) or self.is_full(self.link[4 * x + 3])
        )

    def apply_p_template(self, x: cython.int, is_root: cython.bint) -> cython.void:
        """Apply templates P2 to P6. The empty children are never visited: they stay with x."""
        full: cython.int = self.gather_full(x)
        q: cython.int = self.node[x].partial
        if q >= 0:
            self.detach(x, q)
        elif is_root:  # P2
            self.append(x, 3, full)
            return
        else:  # P3
            q = self.new_node()
            self.node[q].frame = self.frames.create(q)
            self.node[q].mark = self.now + 1
            self.node[q].full_end = 3
        end: cython.int = self.node[q].full_end
        if full >= 0:
            self.append(q, end, full)
        other: cython.int = self.node[x].other
        if other >= 0:  # P6
            self.detach(x, other)
            self.append(q, end, other)
            self.dissolve(q, other, self.link[4 * q + end] ^ 1)
        if is_root and self.node[x].children > 0:  # P4 and P6
            self.append(x, 3, q)
            return
        self.swap_in(x, q)
        if not is_root:  # P3 and P5
            parent: cython.int = self.node[x].above
            if self.node[parent].partial == x:
                self.node[parent].partial = q
            else:
                self.node[parent].other = q
        if self.node[x].children > 1:
            self.append(q, end ^ 1, x)
            return
        if self.node[x].children == 1:
            self.append(q, end ^ 1, self.link[4 * x + 2] >> 2)
        self.release(x)

    def gather_full(self, x: cython.int) -> cython.int:
        """Detach the full children of P-node x and return them as one node; -1 if it has none."""
        child: cython.int = self.node[x].first_full
        if child < 0:
            return -1
        if self.node[x].fulls == 1:
            self.detach(x, child)
            self.seed = child
            return child
        full: cython.int = self.new_node()
        self.seed = full
        self.node[full].mark = self.now + 2
        while child >= 0:
            self.detach(x, child)
            self.append(full, 3, child)
            child = self.node[child].next_full
        return full

    def apply_q_template(self, x: cython.int) -> cython.void:
        """Apply templates Q2 and Q3: the children of the partial children become those of x."""
        partial: cython.int = self.node[x].partial
        other: cython.int = self.node[x].other
        if self.node[x].fulls > 0:
            self.seed = self.node[x].first_full
        if partial >= 0:
            facing: cython.int = self.facing(partial)
            if other >= 0:
                self.dissolve(x, other, self.facing(other))
            self.dissolve(x, partial, facing)
        self.node[x].full_end = 2 if self.is_full(self.link[4 * x + 2]) else 3

    def facing(self, child: cython.int) -> cython.int:
        """Return the slot of a partial child that faces its pertinent siblings, or else an end."""
        slot: cython.int = 4 * child
        if self.is_pertinent(self.link[slot + 1]):
            return slot + 1
        return slot if self.is_pertinent(self.link[slot]) or self.link[slot] & 2 else slot + 1

    def dissolve(self, q: cython.int, child: cython.int, facing: cython.int) -> cython.void:
        """Put the children of a partial child in its place, the full ones at slot `facing`."""
        end: cython.int = 4 * child + self.node[child].full_end
        mirror: cython.int = (self.left_slot(child) ^ facing ^ end) & 1
        self.join(self.link[facing], self.link[end])
        self.join(self.link[facing ^ 1], self.link[end ^ 1])
        self.node[q].frame = self.frames.merge(self.node[q].frame, self.node[child].frame, mirror)
        self.node[q].children += self.node[child].children - 1
        self.release(child)

    def replace(
        self, items: Ints, begin: cython.int, end: cython.int, order: Ints, at: cython.int
    ) -> cython.int:
        """Put items[begin:end] in place of the subset just reduced, which goes to order[at:].

        The result is a `Frames.bearing`, which tells later whether that order has to be reversed.
        """
        host: cython.int = self.parent_of(self.seed)
        slot: cython.int = self.left_slot(self.seed) ^ 1
        while self.is_full(self.link[slot]):
            slot = self.link[slot] ^ 1
        right: cython.int = self.link[slot]
        count: cython.int = 0
        while self.is_full(slot):
            self.ready[count] = slot >> 2
            count += 1
            slot = self.link[slot ^ 1]
        self.node[host].children -= count
        self.consume(count, host, order, at)
        self.insert(host, slot, right, self.bunch(items, begin, end))
        return self.frames.bearing(self.node[host].frame)

    def take_frontier(self, order: Ints, at: cython.int) -> cython.int:
        """Move all items to order[at:], and return where they end. The tree is used up."""
        self.ready[0] = self.link[2] >> 2
        return self.consume(1, 0, order, at)

    def consume(
        self, count: cython.int, host: cython.int, order: Ints, at: cython.int
    ) -> cython.int:
        """Move the leaves of the stacked subtrees to order[at:], and return where they end.

        The nodes are released, and from now on their frames are mirrored with that of `host`.
        """
        while count > 0:
            count -= 1
            x: cython.int = self.ready[count]
            if self.node[x].item >= 0:
                order[at] = self.node[x].item
                at += 1
            else:
                if self.node[x].frame >= 0 and self.node[host].frame >= 0:
                    self.node[host].frame = self.frames.merge(
                        self.node[host].frame, self.node[x].frame, 0
                    )
                slot: cython.int = self.link[4 * x + 3]
                while not slot & 2:
                    self.ready[count] = slot >> 2
                    count += 1
                    slot = self.link[slot ^ 1]
            self.release(x)
        return at

    def remove(self, item: cython.int) -> cython.void:
        """Drop a leaf, and its parent too if that is left with one child."""
        x: cython.int = self.leaf[item]
        parent: cython.int = self.parent_of(x)
        self.detach(parent, x)
        self.release(x)
        if parent != 0 and self.node[parent].children == 1:
            self.swap_in(parent, self.link[4 * parent + 2] >> 2)
            self.release(parent)

    def bunch(self, items: Ints, begin: cython.int, end: cython.int) -> cython.int:
        if end - begin == 1:
            return self.new_leaf(items[begin])
        x: cython.int = self.new_node()
        i: cython.int
        for i in range(begin, end):
            self.append(x, 3, self.new_leaf(items[i]))
        return x

    def new_leaf(self, item: cython.int) -> cython.int:
        x: cython.int = self.new_node()
        self.node[x].item = item
        self.leaf[item] = x
        return x

    def new_node(self) -> cython.int:
        x: cython.int = self.spare
        if x >= 0:
            self.spare = self.node[x].parent
        else:
            x = self.used
            self.used += 1
        self.node[x].frame = -1
        self.node[x].item = -1
        self.node[x].children = 0
        self.node[x].mark = 0
        self.join(4 * x + 2, 4 * x + 3)
        return x

    def release(self, x: cython.int) -> cython.void:
        self.node[x].parent = self.spare
        self.spare = x

    def touch(self, x: cython.int) -> cython.void:
        self.node[x].mark = self.now
        self.node[x].above = -1
        self.node[x].pending = 0
        self.node[x].leaves = 0
        self.node[x].fulls = 0
        self.node[x].first_full = -1
        self.node[x].partial = -1
        self.node[x].other = -1

    def parent_of(self, x: cython.int) -> cython.int:
        parent: cython.int = self.node[x].parent
        if parent < 0:
            parent = self.frames.frame[self.frames.find(~parent) >> 1].owner
        return parent

    def left_slot(self, x: cython.int) -> cython.int:
        parent: cython.int = self.node[x].parent
        return 4 * x + (self.frames.find(~parent) & 1 if parent < 0 else 0)

    def is_full(self, slot: cython.int) -> cython.bint:
        return not slot & 2 and self.node[slot >> 2].mark == self.now + 2

    def is_pertinent(self, slot: cython.int) -> cython.bint:
        return not slot & 2 and self.node[slot >> 2].mark > self.now

    def append(self, parent: cython.int, end: cython.int, x: cython.int) -> cython.void:
        slot: cython.int = 4 * parent + end
        if end == 2:
            self.insert(parent, slot, self.link[slot], x)
        else:
            self.insert(parent, self.link[slot], slot, x)

    def insert(
        self, parent: cython.int, left: cython.int, right: cython.int, x: cython.int
    ) -> cython.void:
        frame: cython.int = self.node[parent].frame
        slot: cython.int = 4 * x + (self.frames.frame[frame].flip if frame >= 0 else 0)
        self.node[x].parent = ~frame if frame >= 0 else parent
        self.node[parent].children += 1
        self.join(left, slot)
        self.join(right, slot ^ 1)

    def detach(self, parent: cython.int, x: cython.int) -> cython.void:
        self.join(self.link[4 * x], self.link[4 * x + 1])
        self.node[parent].children -= 1

    def swap_in(self, old: cython.int, x: cython.int) -> cython.void:
        self.node[x].parent = self.node[old].parent
        self.join(self.link[4 * old], 4 * x)
        self.join(self.link[4 * old + 1], 4 * x + 1)

    def join(self, a: cython.int, b: cython.int) -> cython.void:
        self.link[a] = b
        self.link[b] = a
