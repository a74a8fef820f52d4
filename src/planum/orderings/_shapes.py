"""Counting, listing and printing the orders of a tree, without recursion.

A *shape* lists a rooted tree in preorder. A leaf is its item, 0 or more. Any other node is
~(2 * children + rigid), where a rigid node (Q or C) can only be reversed and has three children or
more.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from math import factorial

Shape = list[int]


def free_shape(items: range) -> Shape:
    """Return the tree that allows every order."""
    return [~(2 * len(items)), *items] if len(items) > 1 else [*items]


def count_orders(shape: Shape) -> int:
    total = 1
    for code, times in Counter(~entry for entry in shape if entry < 0).items():
        total *= (2 if code & 1 else factorial(code >> 1)) ** times
    return total


def list_orders(shape: Shape) -> Iterator[list[int]]:
    """Yield each frontier once, in time linear in its length, by counting like an odometer."""
    children = _children(shape)
    while True:
        frontier, stack = [], [0] if shape else []
        while stack:
            x = stack.pop()
            if shape[x] >= 0:
                frontier.append(shape[x])
            else:
                stack += reversed(children[x])
        yield frontier
        if not any(_advance(children[x], bool(~shape[x] & 1)) for x in reversed(children)):
            return


def bracketed(shape: Shape, name: Callable[[int], str]) -> str:
    """Return the tree as text, with round brackets for P-nodes and square ones for rigid nodes."""
    words: list[str] = []
    closers: list[str] = []
    missing: list[int] = []
    for entry in shape:
        if missing:
            missing[-1] -= 1
        if entry < 0:
            words.append("(["[~entry & 1])
            closers.append(")]"[~entry & 1])
            missing.append(~entry >> 1)
            continue
        words.append(name(entry))
        while missing and missing[-1] == 0:
            missing.pop()
            words.append(closers.pop())
        words.append(" ")
    return "".join(words[:-1]) or "()"


def _children(shape: Shape) -> dict[int, list[int]]:
    """Return the children of each inner node, as ascending positions in `shape`."""
    children: dict[int, list[int]] = {}
    unfinished: list[int] = []
    for x, entry in enumerate(shape):
        if unfinished:
            parent = unfinished[-1]
            children[parent].append(x)
            if len(children[parent]) == ~shape[parent] >> 1:
                unfinished.pop()
        if entry < 0:
            children[x] = []
            unfinished.append(x)
    return children


def _advance(row: list[int], rigid: bool) -> bool:
    """Step to the next permutation of `row`; return False on wrapping to the ascending one."""
    if rigid:
        row.reverse()
        return row[0] > row[-1]
    i = len(row) - 1
    while i > 0 and row[i - 1] > row[i]:
        i -= 1
    row[i:] = reversed(row[i:])
    if i > 0:
        j = next(j for j in range(i, len(row)) if row[j] > row[i - 1])
        row[i - 1], row[j] = row[j], row[i - 1]
    return i > 0
