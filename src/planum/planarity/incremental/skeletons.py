"""The SPQR-trees of growing planar blocks.

A new edge uv follows the shortest path in the tree from a skeleton with u to one with v. It fits if
each rigid skeleton there has a face that touches both the links by which the path enters and
leaves. The path then becomes one rigid skeleton, the *base*, from which the rest of its cycles and
bonds hang. Only the smaller of two parts is ever relabelled, so a dart is touched O(log n) times
when skeletons merge or split.

The links are those of darts.py, and are the sides in `tree`. A bond lists its virtual links only.

owner[i]     link -> skeleton
at[s]        skeleton -> record
  .kind        SERIES, PARALLEL or RIGID
  .size        its links, unless it is a cycle; for a spare skeleton, the next spare one
  .has_edge    whether a bond has real edges too
fresh[k]     the links that have joined the base and have no faces yet, for k < fresh_count
here, there  the darts at u and at v, at the ends of the path that `fits` found
"""

import cython

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.planarity.incremental.darts import Darts
    from cython.cimports.planum.planarity.incremental.forest import Forest
else:
    from planum.planarity.incremental.darts import Darts
    from planum.planarity.incremental.forest import Forest

    SERIES, PARALLEL, RIGID = 0, 1, 2  # enums in the .pxd


@cython.final
@cython.cclass
class Skeletons:
    def __init__(self, n: int) -> None:
        # A cycle or rigid skeleton of k nodes has at most 3(k - 2) links, and those k - 2 add up
        # to less than n. There are fewer bonds than others, with two links for each of those.
        skeletons, links = 2 * n + 8, 5 * n + 16
        self.darts = Darts(n, links)
        self.tree = Forest(skeletons, links)
        self.at = records(skeletons, "kind size has_edge")
        self.owner = self.tree.owner
        self.fresh = ints(links)
        self.count = self.spare = self.fresh_count = self.base = self.here = self.there = 0

    def clear(self) -> cython.void:
        self.darts.clear()
        self.count = 0
        self.spare = -1

    def new_skeleton(self, kind: cython.int) -> cython.int:
        s: cython.int = self.spare
        if s < 0:
            s = self.count
            self.count += 1
        else:
            self.spare = self.at[s].size
        self.at[s].kind = kind
        self.at[s].size = self.at[s].has_edge = 0
        self.tree.plant(s, kind != RIGID)
        return s

    def retire(self, s: cython.int) -> cython.void:
        self.at[s].size = self.spare
        self.spare = s

    def new_link(self, s: cython.int, u: cython.int, v: cython.int) -> cython.int:
        d: cython.int = self.darts.new_link(u, v)
        self.owner[d >> 1] = s
        self.at[s].size += 1
        return d

    def hang(self, d: cython.int, above: cython.int) -> cython.void:
        """Join two trees, by making two darts twins."""
        self.darts.make_twins(d, above)
        self.tree.hang(self.owner[d >> 1], d >> 1, above >> 1)

    def twin_in(self, s: cython.int, d: cython.int) -> cython.int:
        """Return a new dart of s with the ends of d."""
        return self.new_link(s, self.darts.at[d].tail, self.darts.at[d ^ 1].tail)

    def fits(self, p: cython.int, q: cython.int) -> cython.bint:
        """Return whether an edge may join two ports of a block. It moves their homes closer."""
        s: cython.int = self.owner[self.darts.home[p] >> 1]
        t: cython.int = self.owner[self.darts.home[q] >> 1]
        if s != t:
            self.tree.expose(s, t)
            if self.trim(p, True):
                s = self.owner[self.darts.home[p] >> 1]
                self.tree.expose(s, t)
            if self.trim(q, False):
                t = self.owner[self.darts.home[q] >> 1]
                self.tree.expose(s, t)
        self.here, self.there = self.darts.home[p], self.darts.home[q]
        if s != t:
            return self.path_is_open(s, t)
        if self.at[s].kind == RIGID:
            if not self.darts.find_common_face(self.here, self.there):
                return False
            self.here, self.there = self.darts.here, self.darts.there
            self.darts.move_home(p, self.here)
        return True

    def trim(self, port: cython.int, forward: cython.bint) -> cython.bint:
        """Move a home along the exposed path as far as its node occurs; return whether it moved.

        The links that touch the node make a run from that end, so this is a binary search.
        """
        v: cython.int = self.darts.at[self.darts.home[port]].tail
        found: cython.int = -1
        x: cython.int = self.tree.root
        last: cython.int = x
        while x >= 0:
            last = x
            self.tree.push(x)
            d: cython.int = self.leaving(self.tree.at[x].up if forward else self.tree.at[x].down, v)
            beyond: cython.bint = d >= 0 or x == self.owner[self.darts.home[port] >> 1]
            found = d if d >= 0 else found
            x = self.tree.at[x].right if beyond == forward else self.tree.at[x].left
        self.tree.splay(last)
        if found >= 0:
            self.darts.move_home(port, found)
        return found >= 0

    def leaving(self, link: cython.int, v: cython.int) -> cython.int:
        """Return the dart of a link that leaves v; -1 if none does, or if the link is -1."""
        if link >= 0 and self.darts.at[2 * link].tail == v:
            return 2 * link
        return 2 * link + 1 if link >= 0 and self.darts.at[2 * link + 1].tail == v else -1

    def path_is_open(self, s: cython.int, t: cython.int) -> cython.bint:
        d: cython.int
        v: cython.int
        if self.at[s].kind == RIGID:
            self.tree.splay(s)
            d, v = 2 * self.tree.at[s].down, self.darts.at[self.here].tail
            if self.exit_dart(d, -1, v) < 0 and self.exit_dart(d ^ 1, -1, v) < 0:
                return False
        if self.at[t].kind == RIGID:
            self.tree.splay(t)
            d, v = 2 * self.tree.at[t].up, self.darts.at[self.there].tail
            if self.exit_dart(d, -1, v) < 0 and self.exit_dart(d ^ 1, -1, v) < 0:
                return False
        x: cython.int = self.tree.next_unknown()
        while x >= 0:
            d, v = 2 * self.tree.at[x].up, self.tree.at[x].down
            self.tree.settle(self.exit_dart(d, v, -1) >= 0 or self.exit_dart(d ^ 1, v, -1) >= 0)
            x = self.tree.next_unknown()
        return not self.tree.is_blocked()

    def exit_dart(self, d: cython.int, link: cython.int, v: cython.int) -> cython.int:
        """Return the dart of `link`, or else the one that leaves v, on the face of d; or -1."""
        face: cython.int = self.darts.at[d].face
        if link < 0:
            return self.darts.corner(face, v)
        if self.darts.at[2 * link].face == face:
            return 2 * link
        return 2 * link + 1 if self.darts.at[2 * link + 1].face == face else -1

    def insert(self, as_link: cython.bint) -> cython.int:
        """Add the edge that `fits` accepted. With `as_link`, make it a link and return its dart."""
        s: cython.int = self.owner[self.here >> 1]
        u: cython.int = self.darts.at[self.here].tail
        v: cython.int = self.darts.at[self.there].tail
        if s != self.owner[self.there >> 1]:
            return self.merge_path()
        if self.at[s].kind != PARALLEL:
            d: cython.int = self.here
            if self.darts.at[d ^ 1].tail != v:
                d = self.darts.at[d].succ  # the other side of the corner
            if self.darts.at[d ^ 1].tail == v:
                if self.darts.at[d].twin < 0 and not as_link:
                    return -1
                s = self.bond_at(d)
            elif self.at[s].kind == SERIES:
                s = self.split_cycle(s, v)
            else:
                d = self.new_link(s, u, v)
                self.darts.split_face(self.here, self.there, d)
                self.tree.forget(s)
                return d
        if as_link:
            return self.new_link(s, u, v)
        self.at[s].has_edge = True
        return -1

    def bond_at(self, d: cython.int) -> cython.int:
        """Return the bond beyond a dart, which is made if there is none."""
        twin: cython.int = self.darts.at[d].twin
        if twin >= 0 and self.at[self.owner[twin >> 1]].kind == PARALLEL:
            beyond: cython.int = self.owner[twin >> 1]
            return beyond
        bond: cython.int = self.new_skeleton(PARALLEL)
        if twin < 0:
            self.at[bond].has_edge = True
        else:
            self.tree.expose(self.owner[d >> 1], self.owner[twin >> 1])
            self.tree.dissolve()
            self.hang(twin, self.twin_in(bond, d))
        self.hang(self.twin_in(bond, d), d)
        return bond

    def split_cycle(self, s: cython.int, v: cython.int) -> cython.int:
        """Split a cycle at the tail of `here` and at v, and return the bond between the parts."""
        self.tree.expose(s, s)
        self.tree.dissolve()
        first: cython.int = self.here
        other: cython.int = self.darts.at[first].succ
        x: cython.int = first
        y: cython.int = other
        while self.darts.at[x ^ 1].tail != v and self.darts.at[y ^ 1].tail != v:
            x, y = self.darts.at[x ^ 1].succ, self.darts.at[y ^ 1].succ
        if self.darts.at[x ^ 1].tail != v:
            first, other, x = other, first, y
        y = self.darts.at[x ^ 1].succ ^ 1
        bond: cython.int = self.new_skeleton(PARALLEL)
        x = self.close_cycle(first, x, -1)
        y = self.close_cycle(other, y, s)
        self.hang(x, self.twin_in(bond, x))
        self.hang(y, self.twin_in(bond, y))
        return bond

    def close_cycle(self, first: cython.int, last: cython.int, s: cython.int) -> cython.int:
        """Make a run of a cycle into skeleton s, or a new one for -1. Return the new dart."""
        d: cython.int = first
        if s < 0:
            s = self.new_skeleton(SERIES)
            self.owner[d >> 1] = s
            while d != last:
                d = self.darts.at[d ^ 1].succ
                self.owner[d >> 1] = s
        d = self.new_link(s, self.darts.at[first].tail, self.darts.at[last ^ 1].tail)
        self.darts.make_ring(d, first)
        self.darts.make_ring(d ^ 1, last ^ 1)
        return d

    def merge_path(self) -> cython.int:
        """Merge the path into its largest rigid skeleton, and return the new edge's dart."""
        u: cython.int = self.darts.at[self.here].tail
        v: cython.int = self.darts.at[self.there].tail
        length: cython.int = self.tree.dissolve()
        best: cython.int = 0
        i: cython.int
        self.base = -1
        self.fresh_count = 0
        for i in range(length):
            s: cython.int = self.tree.path[i].vertex
            if self.at[s].kind == RIGID and (
                self.base < 0 or self.at[s].size > self.at[self.base].size
            ):
                best, self.base = i, s
        up: cython.int = self.tree.path[best].up
        down: cython.int = self.tree.path[best].down
        here: cython.int
        there: cython.int = 2 * down
        if self.base < 0:
            self.base = self.new_skeleton(RIGID)
            here = self.absorb_cycle(there, -1, u)
        elif down < 0:
            here = 2 * up + (self.exit_dart(2 * up, -1, v) < 0)
            there = self.exit_dart(here, -1, v)
        else:
            there += self.exit_dart(there, up, u) < 0
            here = self.exit_dart(there, up, u)
        if up >= 0:
            here = self.absorb_towards(here, best, -1, u)
        if down >= 0:
            there = self.absorb_towards(there, best, 1, v)
        for i in range(self.fresh_count):
            d: cython.int = 2 * self.fresh[i]
            if self.darts.at[d].tail >= 0 and self.owner[d >> 1] == self.base:  # not dropped since
                self.darts.extend_face(d)
                self.darts.extend_face(d ^ 1)
        d = self.new_link(self.base, u, v)
        self.darts.split_face(here, there, d)
        return d

    def absorb_towards(
        self, gate: cython.int, i: cython.int, step: cython.int, v: cython.int
    ) -> cython.int:
        """Absorb the path from place i on, and return the corner at v, the node at its end.

        The new edge runs in the face to the left of each gate and each entry.
        """
        entry: cython.int = self.darts.at[gate].twin ^ 1
        while True:
            i += step
            link: cython.int = self.tree.path[i].down if step > 0 else self.tree.path[i].up
            kind: cython.int = self.at[self.tree.path[i].vertex].kind
            if kind == PARALLEL:
                entry = self.absorb_bond(gate, entry, link)
                continue
            onward: cython.int
            if kind == RIGID:
                onward = self.absorb_rigid(entry, link, v)
            else:
                onward = self.absorb_cycle(entry, link, v)
            self.darts.splice(gate, entry)
            self.at[self.base].size -= 2
            if link < 0:
                return onward
            gate = onward
            entry = self.darts.at[gate].twin ^ 1

    def absorb_bond(self, gate: cython.int, entry: cython.int, link: cython.int) -> cython.int:
        """Make the rest of a bond a link to the right of the gate, and return the next entry."""
        bond: cython.int = self.owner[link]
        leave: cython.int = self.leaving(link, self.darts.at[entry].tail)
        beyond: cython.int = self.darts.at[leave].twin
        self.darts.drop(leave, gate ^ 1, gate)
        self.at[bond].size -= 1
        rest: cython.int = -1
        if self.at[bond].size > 1 or self.at[bond].has_edge:
            rest = self.darts.new_link(self.darts.at[gate].tail, self.darts.at[entry].tail)
            self.adopt(rest >> 1)
            self.darts.put_after(self.darts.at[gate].pred, rest)
            self.darts.put_after(gate ^ 1, rest ^ 1)
        if self.at[bond].size > 1:
            self.hang(entry, rest ^ 1)
        else:
            self.darts.drop(entry, gate ^ 1, gate)
            self.retire(bond)
        return beyond

    def absorb_rigid(self, entry: cython.int, link: cython.int, v: cython.int) -> cython.int:
        """Absorb a rigid skeleton, mirrored if needed, and return the entry's `exit_dart`."""
        onward: cython.int = self.exit_dart(entry, link, v)
        mirrored: cython.bint = onward < 0
        if mirrored:
            onward = self.exit_dart(entry ^ 1, link, v)
            onward = onward ^ 1 if link >= 0 else self.darts.at[onward].succ
        self.retire(self.owner[entry >> 1])
        first: cython.int = self.fresh_count
        k: cython.int = first
        d: cython.int
        self.adopt(entry >> 1)
        while k < self.fresh_count:
            for d in range(2 * self.fresh[k], 2 * self.fresh[k] + 2):
                self.darts.wipe_face(d)
                if self.owner[self.darts.at[d].succ >> 1] != self.base:
                    self.adopt(self.darts.at[d].succ >> 1)
            k += 1
        for k in range(first, self.fresh_count if mirrored else first):
            for d in range(2 * self.fresh[k], 2 * self.fresh[k] + 2):
                after: cython.int = self.darts.at[d].succ
                self.darts.at[d].succ = self.darts.at[d].pred
                self.darts.at[d].pred = after
        return onward

    def absorb_cycle(self, entry: cython.int, link: cython.int, v: cython.int) -> cython.int:
        """Absorb a cycle, after contracting each of its two runs to one link. Return the exit."""
        s: cython.int = self.owner[entry >> 1]
        x: cython.int = self.darts.at[entry ^ 1].succ
        y: cython.int = self.darts.at[entry].succ
        while not self.arrives(x, link, v) and not self.arrives(y, link, v):
            x, y = self.darts.at[x ^ 1].succ, self.darts.at[y ^ 1].succ
        near: cython.int = entry
        if not self.arrives(x, link, v):
            near, x = entry ^ 1, y
        self.cut_off(near, x, -1)
        if not self.cut_off(x if link >= 0 else self.darts.at[x].succ ^ 1, near, s):
            self.retire(s)
        self.adopt(entry >> 1)
        x = self.darts.at[entry ^ 1].succ
        while x != entry:
            self.adopt(x >> 1)
            y = x if self.arrives(x, link, v) else y
            x = self.darts.at[x ^ 1].succ
        return y

    def cut_off(self, before: cython.int, after: cython.int, s: cython.int) -> cython.bint:
        """If several links lie between two darts of a cycle, put a virtual one in their place."""
        first: cython.int = self.darts.at[before ^ 1].succ
        last: cython.int = self.darts.at[after].succ ^ 1
        if first in (after, last):
            return False
        outer: cython.int = self.close_cycle(first, last, s)
        inner: cython.int = self.darts.new_link(
            self.darts.at[first].tail, self.darts.at[after].tail
        )
        self.darts.make_ring(before ^ 1, inner)
        self.darts.make_ring(inner ^ 1, after)
        self.hang(outer, inner)
        return True

    def arrives(self, d: cython.int, link: cython.int, v: cython.int) -> cython.bint:
        found: cython.bint = d >> 1 == link if link >= 0 else self.darts.at[d].tail == v
        return found

    def adopt(self, link: cython.int) -> cython.void:
        self.owner[link] = self.base
        self.at[self.base].size += 1
        self.fresh[self.fresh_count] = link
        self.fresh_count += 1
