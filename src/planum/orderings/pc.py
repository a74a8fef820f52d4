"""The PC-tree of Shih and Hsu, "A new planarity test".

A reduction updates the terminal path, as in Hsu and McConnell, "PC trees and circular-ones
arrangements" (2003).

An edge of the tree is two *arcs*, a and a ^ 1, one at each end. The arcs of a node form a ring,
in which arc a has the *slots* 2a and 2a + 1. Which of them faces back, at a C-node, depends on
the arc's frame (see _frames.py). A leaf is an arc in no ring. One leaf serves as the root.

link[s]           slot -> slot  leaving by s, one enters by link[s]
leaf[i]           item -> arc
arc[a].owner      its P-node, or ~frame of its C-node
arc[a].item       of a leaf; -1 for others
node[x].frame     the root frame of a C-node; -1 for a P-node
node[x].degree    the number of arcs
node[x].up        its arc towards the root
node[x].entry     an arc of a P-node, or of a C-node being built; the next spare node if unused

During a reduction an arc is *full* if all leaves beyond it are in the subset. A node is full if
all its arcs but one are, and *partial* if some but fewer are.

arc[a].mark       `now` if full
arc[a].next       the next full arc of its node; on the path, the slot that faces the full side;
                  the next spare arc if unused
node[x].mark      `now` once touched, now + 1 once the search for the path has reached it
node[x].fulls     the number of full arcs; the first of them is first_full
node[x].down      an arc along the terminal path, and `other` a second one; -1 if none
queue[i]          full arcs, for i < size; else a stack
path[i]           the nodes touched, then the partial ones, then the path; for i < length
seed              an arc in the one run that holds the subset afterwards; later see `collapse`
root              the item that serves as the root, in a tree that was loaded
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


@cython.final
@cython.cclass
class PCKernel:
    """A forest on items below `max_items`, each of which enters at most once between `clear`s."""

    def __init__(self, max_items: int) -> None:
        require_size(max_items + 4, "leaves")
        max_nodes, max_edges = max_items + 4, 2 * max_items + 8
        self.node = records(max_nodes, "frame degree up entry mark fulls first_full down other")
        self.arc = records(2 * max_edges, "owner item mark next")
        self.link = ints(4 * max_edges)
        self.leaf = ints(max_items)
        self.queue = ints(max_edges)
        self.path = ints(max_nodes)
        # A new C-node lowers the sum of (degree - 2) over the P-nodes, which only items raise.
        self.frames = Frames(max_items)
        self.clear()

    def load(self, shape: ConstInts) -> None:
        """Load the tree that `shape` describes (see _shapes.py), rooted at item 0."""
        self.clear()
        self.root = 0
        self.path[0] = self.new_node()  # holds the root's edge until the first node takes it
        self.queue[0] = 1
        depth: cython.int = 0
        i: cython.int
        for i in range(len(shape)):
            while self.queue[depth] == 0:
                depth -= 1
            self.queue[depth] -= 1
            a: cython.int = self.new_edge()
            self.attach(self.path[depth], a)
            if i == 0:
                self.arc[a].item = 0
                self.leaf[0] = a
            if shape[i] >= 0:
                self.arc[a ^ 1].item = shape[i]
                self.leaf[shape[i]] = a ^ 1
            else:
                x: cython.int = self.new_node()
                if ~shape[i] & 1:
                    self.node[x].frame = self.frames.create(x)
                self.attach(x, a ^ 1)
                self.node[x].up = a ^ 1
                depth += 1
                self.path[depth] = x
                self.queue[depth] = ~shape[i] >> 1

    def shape(self, first: cython.int) -> np.ndarray:
        """Return the shape of the tree when it is rooted at item `first`."""
        shape: Ints = ints(self.arcs // 2)
        written: cython.int = 0
        count: cython.int = self.arcs > 0
        if count:
            self.queue[0] = self.leaf[first]
        while count > 0:
            count -= 1
            a: cython.int = self.queue[count] ^ 1
            shape[written] = self.arc[a].item
            if self.arc[a].item < 0:
                x: cython.int = self.owner_of(a)
                children: cython.int = self.node[x].degree - 1
                rigid: cython.int = self.node[x].frame >= 0 and children > 2
                shape[written] = ~(2 * children + rigid)
                count = self.stack_others(a, count)
            written += 1
        return np.asarray(shape)[:written]

    def reduce_by(self, items: list[int]) -> bool:
        """Reduce by `items`, which are distinct, and return whether that succeeded."""
        self.start_subset()
        for item in items:
            self.add(item)
        return self.reduce()

    def replace_by(self, new: Ints, keep: cython.bint) -> None:
        """Replace the subset just reduced, which leaves out three items or more.

        If `keep` is false, the subset is only removed.
        """
        had_root: cython.bint = self.is_full(self.leaf[self.root] ^ 1)
        a: cython.int = self.seed
        host: cython.int = self.owner_of(a)
        up: cython.int = self.node[host].up
        self.collapse(self.path, 0)
        if not had_root:
            self.node[host].up = up
        if not keep:
            beside: cython.int = self.link[2 * a] >> 1
            self.join(self.link[2 * a], self.link[2 * a + 1])
            self.node[host].degree -= 1
            self.node[host].entry = beside
            self.release_edge(a)
            if had_root:
                self.move_root(host, beside)
            if self.node[host].degree == 2:
                self.smooth(host)
        elif len(new) == 1:
            self.arc[a ^ 1].item = new[0]
            self.leaf[new[0]] = a ^ 1
            self.root = new[0] if had_root else self.root
        else:
            x: cython.int = self.new_node()
            self.attach(x, a ^ 1)
            self.node[x].up = a ^ 1
            i: cython.int
            for i in range(len(new)):
                a = self.add_leaf(x, new[i])
            if had_root:
                self.move_root(x, a)

    def move_root(self, x: cython.int, a: cython.int) -> cython.void:
        """Move the root from the topmost node x along its arc a, down to some leaf."""
        self.node[x].up = a
        while self.arc[a ^ 1].item < 0:
            x = self.owner_of(a ^ 1)
            a = self.link[2 * (a ^ 1)] >> 1
            self.node[x].up = a
        self.root = self.arc[a ^ 1].item

    def smooth(self, x: cython.int) -> cython.void:
        """Remove a node with two arcs. Its upper edge takes the place of the lower."""
        a: cython.int = self.node[x].up
        far: cython.int = (self.link[2 * a] >> 1) ^ 1
        self.arc[a].item = self.arc[far].item
        if self.arc[far].item >= 0:
            self.leaf[self.arc[far].item] = a
        else:
            self.arc[a].owner = self.arc[far].owner
            self.join(self.link[2 * far], 2 * a)
            self.join(self.link[2 * far + 1], 2 * a + 1)
            below: cython.int = self.owner_of(a)
            self.node[below].up = self.node[below].entry = a
        self.release_edge(far)
        self.release_node(x)

    def clear(self) -> cython.void:
        self.nodes = 0
        self.arcs = 0
        self.spare_node = -1
        self.spare_arc = -1
        self.now = 0
        self.frames.count = 0

    def add_leaf(self, x: cython.int, item: cython.int) -> cython.int:
        """Return the arc of P-node x that leads to the new leaf."""
        a: cython.int = self.new_edge()
        self.attach(x, a)
        self.arc[a ^ 1].item = item
        self.leaf[item] = a ^ 1
        return a

    def start_subset(self) -> cython.void:
        i: cython.int
        if self.now > 2_000_000_000:
            for i in range(self.nodes):
                self.node[i].mark = 0
            for i in range(self.arcs):
                self.arc[i].mark = 0
            self.now = 0
        self.now += 2
        self.size = 0
        self.length = 0

    def add(self, item: cython.int) -> cython.void:
        self.queue[self.size] = self.leaf[item] ^ 1
        self.size += 1

    def reduce(self) -> cython.bint:
        """Make the subset, some but not all leaves of one tree, consecutive; False on failure.

        The terminal path is checked before it is changed. It is then contracted to one C-node,
        which amortises the cost of finding it.
        """
        self.label()
        if self.length == 0:
            return True  # all leaves but one
        apex: cython.int = self.find_apex()
        if apex < 0 or not self.trace_path(apex):
            return False
        self.seed = self.node[apex].first_full
        if self.length == 1:
            if self.node[apex].frame < 0 and self.node[apex].fulls > 1:
                self.move_full(apex, apex, self.node[apex].up)
            return True
        centre: cython.int = self.split(apex)
        i: cython.int
        for i in range(1, self.length):
            up: cython.int = self.node[self.path[i]].up
            self.contract(centre, self.split(self.path[i]), up)
        return True

    def label(self) -> cython.void:
        """Label the full nodes from the leaves inwards, and list the partial nodes."""
        touched: cython.int = 0
        i: cython.int = 0
        x: cython.int
        while i < self.size:
            a: cython.int = self.queue[i]
            i += 1
            self.arc[a].mark = self.now
            if self.arc[a].item >= 0:
                self.seed = a
                break
            x = self.owner_of(a)
            if self.node[x].mark < self.now:
                self.touch(x)
                self.path[touched] = x
                touched += 1
            self.arc[a].next = self.node[x].first_full
            self.node[x].first_full = a
            self.node[x].fulls += 1
            if self.node[x].fulls == self.node[x].degree - 1:
                slot: cython.int = 2 * a
                while self.is_full(slot >> 1):
                    slot = self.link[slot ^ 1]
                self.queue[self.size] = (slot >> 1) ^ 1
                self.size += 1
        for i in range(touched):
            x = self.path[i]
            if self.node[x].fulls < self.node[x].degree - 1:
                self.node[x].mark = self.now + 1
                self.path[self.length] = x
                self.length += 1

    def find_apex(self) -> cython.int:
        """Return the apex of the terminal path, or -1 if three branches meet at a node.

        It walks up from all partial nodes in turn until the walks have met. One may overshoot the
        apex, but by no more steps than the longest takes.
        """
        head: cython.int = 0
        top: cython.int = -1
        while self.length - head + (top >= 0) > 1:
            x: cython.int = self.path[head]
            head += 1
            a: cython.int = self.node[x].up ^ 1
            if self.is_full(a ^ 1) or self.arc[a].item >= 0:
                top = x
                continue
            parent: cython.int = self.owner_of(a)
            if self.node[parent].mark < self.now:
                self.touch(parent)
                self.node[parent].mark = self.now + 1
                self.path[self.length] = parent
                self.length += 1
            if self.node[parent].down < 0:
                self.node[parent].down = a
            elif self.node[parent].other < 0:
                self.node[parent].other = a
            else:
                return -1
        if top < 0:
            top = self.path[head]
        while self.node[top].fulls == 0 and self.node[top].other < 0:
            top = self.owner_of(self.node[top].down ^ 1)
        return top

    def trace_path(self, apex: cython.int) -> cython.bint:
        """List the terminal path from the apex down; false if it forks or cannot be split."""
        self.path[0] = apex
        self.length = 1
        branch: cython.int
        for branch in range(2):
            a: cython.int = self.node[apex].other if branch else self.node[apex].down
            while a >= 0:
                x: cython.int = self.owner_of(a ^ 1)
                if self.node[x].other >= 0:
                    return False
                self.node[x].other = a ^ 1
                if not self.has_one_full_side(x):
                    return False
                self.path[self.length] = x
                self.length += 1
                a = self.node[x].down
        return self.has_one_full_side(apex)

    def has_one_full_side(self, x: cython.int) -> cython.bint:
        """Return whether x can be split: a C-node needs one full run beside the path's arcs."""
        if self.node[x].frame < 0:
            return True
        down: cython.int = self.node[x].down
        other: cython.int = self.node[x].other
        slot: cython.int
        if self.node[x].fulls == 0:
            slot = 2 * down + (self.link[2 * down] >> 1 != other)
            self.arc[down].next = slot
            self.arc[other].next = self.link[slot]
            beside: cython.int = self.link[slot] >> 1
            return beside == other
        missing: cython.int = self.node[x].fulls - 1 + (down >= 0) + (other >= 0)
        side: cython.int
        for side in range(2):
            slot = self.link[2 * self.node[x].first_full + side]
            while self.is_full(slot >> 1):
                missing -= 1
                slot = self.link[slot ^ 1]
            if slot >> 1 == down or slot >> 1 == other:
                self.arc[slot >> 1].next = slot
                missing -= 1
        return missing == 0

    def split(self, x: cython.int) -> cython.int:
        """Return the C-node that replaces x. From a P-node its arcs are path, full, path, empty."""
        if self.node[x].frame >= 0:
            if self.node[x].fulls > 0:
                self.seed = self.node[x].first_full
            return x
        up: cython.int = self.node[x].up
        centre: cython.int = self.new_node()
        self.node[centre].frame = self.frames.create(centre)
        self.node[centre].up = up
        a: cython.int = self.node[x].down
        if a >= 0:
            self.move(a, x, centre)
            self.arc[a].next = 2 * a + 1
        if self.node[x].fulls > 0:
            self.move_full(x, centre, up)
        a = self.node[x].other
        if a >= 0:
            self.move(a, x, centre)
            self.arc[a].next = 2 * a
        if self.node[x].degree > 1:
            self.connect(x, centre, up)  # the empty arcs are never visited: they stay with x
            return centre
        if self.node[x].degree == 1:
            self.move(self.node[x].entry, x, centre)
        self.release_node(x)
        return centre

    def move_full(self, x: cython.int, target: cython.int, up: cython.int) -> cython.void:
        """Turn the full arcs of P-node x into one arc of `target`."""
        a: cython.int = self.node[x].first_full
        if self.node[x].fulls == 1:
            self.move(a, x, target)
            self.seed = a
            return
        part: cython.int = self.new_node()
        while a >= 0:
            self.move(a, x, part)
            a = self.arc[a].next
        self.seed = self.connect(part, target, up)
        self.arc[self.seed].mark = self.now

    def connect(self, part: cython.int, centre: cython.int, up: cython.int) -> cython.int:
        """Join two parts of the node that had the arc `up`; return the new arc of `centre`."""
        a: cython.int = self.new_edge()
        self.attach(centre, a)
        self.attach(part, a ^ 1)
        if self.arc[up].owner == part:
            self.node[part].up = up
            self.node[centre].up = a
        else:
            self.node[part].up = a ^ 1
        return a

    def contract(self, centre: cython.int, x: cython.int, a: cython.int) -> cython.void:
        """Merge C-node x, across its arc a, into the centre: full side to full side."""
        ours: cython.int = self.arc[a ^ 1].next
        theirs: cython.int = self.arc[a].next
        mirror: cython.int = ~(self.back_slot(a ^ 1) ^ ours ^ self.back_slot(a) ^ theirs) & 1
        self.join(self.link[ours], self.link[theirs])
        self.join(self.link[ours ^ 1], self.link[theirs ^ 1])
        self.node[centre].frame = self.frames.merge(
            self.node[centre].frame, self.node[x].frame, mirror
        )
        self.node[centre].degree += self.node[x].degree - 2
        self.release_node(x)
        self.release_edge(a)

    def collapse(self, order: Ints, at: cython.int) -> cython.int:
        """Move the subset just reduced to order[at:]. It must hold the root, or all other leaves.

        One edge is left in its place, whose loose arc `seed` is the new root, ready to `attach`.
        The result is a `Frames.bearing`, which tells later whether the order has to be reversed.
        """
        kept: cython.int = self.seed
        host: cython.int = -1
        frame: cython.int = -1
        count: cython.int = 1
        self.queue[0] = kept
        if self.arc[kept].item < 0:
            host = self.owner_of(kept)
            frame = self.node[host].frame
            back: cython.int = self.back_slot(kept)
            slot: cython.int = back ^ 1
            while self.is_full(self.link[slot] >> 1):
                slot = self.link[slot] ^ 1
            ahead: cython.int = self.link[slot]
            count = 0
            while self.is_full(slot >> 1):
                self.queue[count] = slot >> 1
                count += 1
                slot = self.link[slot ^ 1]
            self.join(slot, back)
            self.join(ahead, back ^ 1)
            self.node[host].degree -= count - 1
            self.node[host].up = kept
            self.node[host].entry = kept
        while count > 0:
            count -= 1
            a: cython.int = self.queue[count] ^ 1
            if self.arc[a].item >= 0:
                order[at] = self.arc[a].item
                at += 1
            else:
                x: cython.int = self.owner_of(a)
                count = self.stack_others(a, count)
                if frame >= 0 and self.node[x].frame >= 0:
                    frame = self.frames.merge(frame, self.node[x].frame, 0)
                self.release_node(x)
            if a != kept ^ 1:
                self.release_edge(a)
        if host >= 0:
            self.node[host].frame = frame
        self.seed = kept ^ 1
        self.arc[self.seed].item = -1
        return self.frames.bearing(frame)

    def stack_others(self, a: cython.int, count: cython.int) -> cython.int:
        """Push the other arcs of a's ring, so that they come off in order; return the height."""
        slot: cython.int = self.link[self.back_slot(a)]
        while slot >> 1 != a:
            self.queue[count] = slot >> 1
            count += 1
            slot = self.link[slot ^ 1]
        return count

    def new_node(self) -> cython.int:
        x: cython.int = self.spare_node
        if x >= 0:
            self.spare_node = self.node[x].entry
        else:
            x = self.nodes
            self.nodes += 1
        self.node[x].frame = -1
        self.node[x].degree = 0
        self.node[x].mark = 0
        return x

    def new_edge(self) -> cython.int:
        a: cython.int = self.spare_arc
        if a >= 0:
            self.spare_arc = self.arc[a].next
        else:
            a = self.arcs
            self.arcs += 2
        self.arc[a].item = -1
        self.arc[a].mark = 0
        self.arc[a ^ 1].item = -1
        self.arc[a ^ 1].mark = 0
        return a

    def release_node(self, x: cython.int) -> cython.void:
        self.node[x].entry = self.spare_node
        self.spare_node = x

    def release_edge(self, a: cython.int) -> cython.void:
        self.arc[a].next = self.spare_arc
        self.spare_arc = a

    def touch(self, x: cython.int) -> cython.void:
        self.node[x].mark = self.now
        self.node[x].fulls = 0
        self.node[x].first_full = -1
        self.node[x].down = -1
        self.node[x].other = -1

    def owner_of(self, a: cython.int) -> cython.int:
        owner: cython.int = self.arc[a].owner
        if owner < 0:
            owner = self.frames.frame[self.frames.find(~owner) >> 1].owner
        return owner

    def back_slot(self, a: cython.int) -> cython.int:
        owner: cython.int = self.arc[a].owner
        return 2 * a + (self.frames.find(~owner) & 1 if owner < 0 else 0)

    def is_full(self, a: cython.int) -> cython.bint:
        full: cython.bint = self.arc[a].mark == self.now
        return full

    def attach(self, x: cython.int, a: cython.int) -> cython.void:
        """Make a the last arc of x, which is a P-node or a C-node not yet merged."""
        frame: cython.int = self.node[x].frame
        self.arc[a].owner = ~frame if frame >= 0 else x
        if self.node[x].degree == 0:
            self.node[x].entry = a
            self.join(2 * a, 2 * a + 1)
        else:
            self.join(self.link[2 * self.node[x].entry], 2 * a)
            self.join(2 * self.node[x].entry, 2 * a + 1)
        self.node[x].degree += 1

    def move(self, a: cython.int, x: cython.int, target: cython.int) -> cython.void:
        self.node[x].entry = self.link[2 * a + 1] >> 1
        self.node[x].degree -= 1
        self.join(self.link[2 * a], self.link[2 * a + 1])
        self.attach(target, a)

    def join(self, a: cython.int, b: cython.int) -> cython.void:
        self.link[a] = b
        self.link[b] = a
