"""Link-cut trees (Sleator and Tarjan) that cache which vertices let a path through.

A tree edge has two *sides*, one in each of its vertices. A subtree hangs from a side, not from a
vertex, so the caller can split and merge vertices just by changing who owns the sides. Whether a
path can pass a vertex depends on the two sides that it uses: the caller is asked, and the answer is
cached until those change. Each call takes O(log n) amortised, and invalidates that many answers.

owner[side]    side -> vertex
at[x]          vertex -> record, in the splay tree of its preferred path
  .left, .right  its children there; -1 if none
  .parent        its parent there. At the root, -2 - the side from which the path hangs, or -1.
                 For a MERGED vertex, the one that it went into.
  .up, .down     its sides towards the vertices before and after it; -1 if none
  .state         OPEN, UNKNOWN, BLOCKED, ALWAYS_OPEN or MERGED
  .states        the union of `state` over its splay subtree
  .reversed      whether that subtree, with x, is still to be reversed
path[i]        the vertices of the last path that was dissolved, with their sides
root           the vertex that was splayed last
"""

import cython

from planum.core.arrays import ints, records

if not cython.compiled:
    OPEN, UNKNOWN, BLOCKED, ALWAYS_OPEN, MERGED = 0, 1, 2, 4, 8  # enums in the .pxd


@cython.final
@cython.cclass
class Forest:
    def __init__(self, vertices: int, sides: int) -> None:
        self.at = records(vertices, "parent left right up down state states reversed")
        self.path = records(vertices, "vertex up down")
        self.owner = ints(sides)
        self.root = -1

    def plant(self, x: cython.int, always_open: cython.bint) -> cython.void:
        """Make x a tree by itself."""
        self.at[x].parent = self.at[x].left = self.at[x].right = -1
        self.at[x].up = self.at[x].down = -1
        self.at[x].state = self.at[x].states = ALWAYS_OPEN if always_open else OPEN
        self.at[x].reversed = 0

    def merge(self, x: cython.int, into: cython.int) -> cython.void:
        """Give all sides of a dissolved vertex to another."""
        self.at[x].state = MERGED
        self.at[x].parent = into

    def holder(self, side: cython.int) -> cython.int:
        x: cython.int = self.owner[side]
        while self.at[x].state == MERGED:
            above: cython.int = self.at[x].parent
            if self.at[above].state == MERGED:
                above = self.at[x].parent = self.at[above].parent
            x = self.owner[side] = above
        return x

    def hang(self, x: cython.int, own_side: cython.int, other_side: cython.int) -> cython.void:
        """Join the tree of x to another."""
        self.access(x)
        self.at[x].reversed = 1
        self.push(x)
        self.at[x].up = own_side
        self.at[x].parent = -2 - other_side
        self.reset(x)

    def expose(self, first: cython.int, last: cython.int) -> cython.void:
        """Make the path between two vertices of one tree the splay tree under `root`."""
        self.access(first)
        self.at[first].reversed = 1
        self.access(last)

    def next_unknown(self) -> cython.int:
        """Return a vertex of the exposed path to `settle`; -1 once `is_blocked` is known."""
        x: cython.int = self.root
        if self.at[x].states & (UNKNOWN | BLOCKED) != UNKNOWN:
            return -1
        while self.at[x].state != UNKNOWN:
            left: cython.int = self.at[x].left
            x = left if left >= 0 and self.at[left].states & UNKNOWN else self.at[x].right
        self.splay(x)
        return x

    def settle(self, passable: cython.bint) -> cython.void:
        self.at[self.root].state = OPEN if passable else BLOCKED
        self.gather(self.root)

    def is_blocked(self) -> cython.bint:
        blocked: cython.bint = self.at[self.root].states & BLOCKED != 0
        return blocked

    def forget(self, x: cython.int) -> cython.void:
        """Invalidate the cached answer for x, whose inside has changed."""
        self.splay(x)
        self.reset(x)

    def dissolve(self) -> cython.int:
        """Remove the edges of the exposed path, list it in `path`, and return its length."""
        count: cython.int = 0
        x: cython.int = self.leftmost(self.root)
        while x >= 0:
            self.path[count].vertex = x
            self.path[count].up = self.at[x].up
            self.path[count].down = self.at[x].down
            count += 1
            if self.at[x].right >= 0:
                x = self.leftmost(self.at[x].right)
            else:
                while self.at[x].parent >= 0 and self.at[self.at[x].parent].right == x:
                    x = self.at[x].parent
                x = self.at[x].parent
        i: cython.int
        for i in range(count):
            self.plant(self.path[i].vertex, self.at[self.path[i].vertex].state == ALWAYS_OPEN)
        return count

    def leftmost(self, x: cython.int) -> cython.int:
        self.push(x)
        while self.at[x].left >= 0:
            x = self.at[x].left
            self.push(x)
        return x

    def access(self, x: cython.int) -> cython.void:
        """Prefer the path from the top of the tree to x, and no further."""
        self.splay(x)
        if self.at[x].right >= 0:
            self.prefer(x, -1, -1)
        while self.at[x].parent != -1:
            side: cython.int = -2 - self.at[x].parent
            above: cython.int = self.holder(side)
            self.splay(above)
            self.prefer(above, x, side)
            self.at[x].parent = above
            self.rotate(x)
            self.gather(x)
        self.root = x

    def prefer(self, x: cython.int, child: cython.int, side: cython.int) -> cython.void:
        if self.at[x].right >= 0:
            self.at[self.at[x].right].parent = -2 - self.at[x].down
        self.at[x].right = child
        self.at[x].down = side
        self.reset(x)

    def reset(self, x: cython.int) -> cython.void:
        if self.at[x].state != ALWAYS_OPEN:
            self.at[x].state = UNKNOWN if self.at[x].up >= 0 and self.at[x].down >= 0 else OPEN
        self.gather(x)

    def splay(self, x: cython.int) -> cython.void:
        """Splay x to the root of its splay tree, which brings its fields up to date."""
        self.root = x
        while self.at[x].parent >= 0:
            parent: cython.int = self.at[x].parent
            above: cython.int = self.at[parent].parent
            if above >= 0:
                self.push(above)
            self.push(parent)
            self.push(x)
            if above >= 0:
                in_line: cython.bint = (self.at[above].left == parent) == (
                    self.at[parent].left == x
                )
                self.rotate(parent if in_line else x)
            self.rotate(x)
            self.gather(x)
        self.push(x)

    def rotate(self, x: cython.int) -> cython.void:
        """Lift x over its parent, and leave its own `states` to the caller."""
        parent: cython.int = self.at[x].parent
        above: cython.int = self.at[parent].parent
        moved: cython.int
        if self.at[parent].left == x:
            moved = self.at[parent].left = self.at[x].right
            self.at[x].right = parent
        else:
            moved = self.at[parent].right = self.at[x].left
            self.at[x].left = parent
        if moved >= 0:
            self.at[moved].parent = parent
        self.at[parent].parent = x
        self.at[x].parent = above
        if above >= 0 and self.at[above].left == parent:
            self.at[above].left = x
        elif above >= 0:
            self.at[above].right = x
        self.gather(parent)

    def push(self, x: cython.int) -> cython.void:
        if self.at[x].reversed:
            self.at[x].reversed = 0
            self.at[x].left, self.at[x].right = self.at[x].right, self.at[x].left
            self.at[x].up, self.at[x].down = self.at[x].down, self.at[x].up
            if self.at[x].left >= 0:
                self.at[self.at[x].left].reversed ^= 1
            if self.at[x].right >= 0:
                self.at[self.at[x].right].reversed ^= 1

    def gather(self, x: cython.int) -> cython.void:
        states: cython.int = self.at[x].state
        if self.at[x].left >= 0:
            states |= self.at[self.at[x].left].states
        if self.at[x].right >= 0:
            states |= self.at[self.at[x].right].states
        self.at[x].states = states
