"""PQTree, PCTree and consecutive_ones: the labelled interface to the kernels `pq` and `pc`."""

import reprlib
import threading
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

import numpy as np

from planum.core.errors import unknown_node, warn
from planum.core.words import counted
from planum.graph import InputError, InputTypeError, Label, Labels, node_labels
from planum.orderings._shapes import Shape, bracketed, count_orders, free_shape, list_orders
from planum.orderings.pc import PCKernel
from planum.orderings.pq import PQKernel

_TRUTH = bool | np.bool_
_ROW_HINT = "a subset lists its items, so give np.flatnonzero(row) for a row of a matrix"


class _OrderTree:
    """The base of PQTree and PCTree. A PC-tree is rooted at its first item, outside its shape."""

    _KERNEL: ClassVar[type[PQKernel] | type[PCKernel]]
    _PINNED: ClassVar[int]  # the number of items outside the shape

    def __init__(self, items: Iterable[Label]) -> None:
        labels = _usable(items)
        self.__setstate__((labels, free_shape(range(self._PINNED, len(labels)))))

    @property
    def items(self) -> tuple[Label, ...]:
        """The items, as they were given. Items from `replace` come last."""
        with self._lock:
            return tuple(self._index)

    def reduce(self, subset: Iterable[Label]) -> bool:
        """Keep only the orders in which `subset` is consecutive; return whether there are any.

        If no order would be left, the tree stays as it was. An unknown item raises
        UnknownNodeError, which is a KeyError. A successful reduction takes amortised time linear in
        the size of `subset`; a failed one may also walk up the tree once.
        """
        members = _members(subset)
        with self._lock:
            return self._reduce(self._numbers(members))

    def replace(self, subset: Iterable[Label], items: Iterable[Label]) -> bool:
        """Replace `subset` by new `items`, consecutive in any order; return whether it worked.

        The tree is reduced by `subset` first; if that fails, the result is False and the tree stays
        as it was. Without `items` the subset is just removed. The amortised time is linear in the
        two sizes, but a removal may also descend the tree once.
        """
        members, new = _members(subset), _usable(items)
        with self._lock:
            numbers = self._numbers(members)
            leaving = set(numbers)
            for item in new:
                if item in self._index and self._index[item] not in leaving:
                    raise InputError(f"there is an item {reprlib.repr(item)} already")
            if new and self._index and not numbers:
                raise InputError("the subset is empty, so there is no place for the new items")
            if len(self._index) - len(numbers) <= 2 * self._PINNED:
                return self._replace_most(numbers, new)
            if len(self._labels) + len(new) >= self._room:
                self._load(*self.__getstate__(), 2 * (len(self._index) + len(new)) + 8)
                numbers = self._numbers(members)
            if numbers and not self._kernel.reduce_by(numbers):
                return False
            if numbers:
                self._exchange(numbers, new)
            return True

    def order(self) -> list[Label]:
        """Return one admissible order."""
        items, shape = self.__getstate__()
        return self._labelled(items, (entry for entry in shape if entry >= 0))

    def orders(self) -> Iterator[list[Label]]:
        """Return a lazy iterator over the admissible orders, which later changes do not affect."""
        items, shape = self.__getstate__()
        return (self._labelled(items, numbers) for numbers in list_orders(shape))

    def count(self) -> int:
        """Return the exact number of admissible orders. An order and its reverse count as two."""
        return count_orders(self.__getstate__()[1])

    def copy(self) -> Self:
        """Return an independent copy of the tree."""
        twin = type(self).__new__(type(self))
        twin.__setstate__(self.__getstate__())
        return twin

    def _numbers(self, members: list[Label]) -> list[int]:
        numbers = set()
        for item in members:
            try:
                numbers.add(self._index[item])
            except (KeyError, TypeError):
                _refuse_mask(members)
                message = f"there is no item {reprlib.repr(item)}"
                raise unknown_node(message, item, self._index) from None
        if len(numbers) <= 2 and not any(isinstance(self._labels[i], _TRUTH) for i in numbers):
            _refuse_mask(members)
        return sorted(numbers)  # so that the tree does not depend on how a set happens to iterate

    def _reduce(self, numbers: list[int]) -> bool:
        if 1 < len(numbers) < len(self._index) - self._PINNED:
            return self._kernel.reduce_by(numbers)
        return True

    def _exchange(self, numbers: list[int], new: Labels) -> None:
        """Replace the subset just reduced. Numbers are never reused, and a removal takes one."""
        fresh = range(len(self._labels), len(self._labels) + max(len(new), 1))
        self._kernel.replace_by(np.array(fresh, np.int32), bool(new))
        for i in numbers:
            del self._index[self._labels[i]]
        self._labels += new or [None]
        self._index.update(zip(new, fresh, strict=False))

    def _replace_most(self, numbers: list[int], new: Labels) -> bool:
        """Replace so much that the rest has no order to keep: no item, or two on a circle."""
        if not self._reduce(numbers):
            return False
        leaving = set(numbers)
        rest = [item for item, i in self._index.items() if i not in leaving]
        items = (*rest, *new)
        shape = free_shape(range(self._PINNED, len(items)))
        if len(rest) == 2 and len(new) > 1:
            shape = [~4, 1, *free_shape(range(2, len(items)))]
        self._load(items, shape, len(items))
        return True

    def _labelled(self, items: Labels, numbers: Iterable[int]) -> list[Label]:
        return [*items[: self._PINNED], *map(items.__getitem__, numbers)]

    def _load(self, items: Labels, shape: Shape, room: int) -> None:
        kernel = self._KERNEL(room)
        kernel.load(np.array(shape, np.int32))
        self._kernel, self._room = kernel, room
        self._labels = list(items)  # indexed by kernel number, removed items included
        self._index = {item: i for i, item in enumerate(items)}

    def __getstate__(self) -> tuple[tuple[Label, ...], Shape]:
        """Return the items, and the shape in terms of their indices."""
        with self._lock:
            numbers = np.fromiter(self._index.values(), np.int32, len(self._index))
            shape = self._kernel.shape(*(numbers.tolist() or [0])[: self._PINNED])
            if len(numbers) < len(self._labels):
                shape = np.where(shape < 0, shape, numbers.searchsorted(shape))
            return tuple(self._index), shape.tolist()

    def __setstate__(self, state: tuple[Any, Shape]) -> None:
        self._lock = threading.RLock()
        self._load(state[0], state[1], len(state[0]))

    def __str__(self) -> str:
        items, shape = self.__getstate__()
        if self._PINNED and items:  # the first item joins the node beside it
            inner = len(shape) > 1
            shape = [shape[0] - 2, 0, *shape[1:]] if inner else free_shape(range(len(items)))
        return bracketed(shape, lambda i: repr(items[i]))

    def __repr__(self) -> str:
        content = str(self) if len(self._index) <= 30 else counted(len(self._index), "item")
        return f"<{type(self).__name__}: {content}>"


class PQTree(_OrderTree):
    """A PQ-tree (Booth and Lueker): the linear orders of `items` that keep subsets consecutive.

    At first every order is admissible. The items are any distinct hashables. Printing the tree
    shows a P-node, whose children go in any order, in round brackets, and a Q-node, whose
    children can only be reversed, in square ones.

    >>> tree = PQTree(range(5))
    >>> tree.reduce({0, 1}), tree.reduce({1, 2}), tree.reduce({0, 2})
    (True, True, False)
    >>> print(tree)
    (3 4 [0 1 2])
    >>> tree.count()
    12
    """

    _KERNEL = PQKernel
    _PINNED = 0


class PCTree(_OrderTree):
    """A PC-tree (Shih and Hsu): the circular orders of `items` that keep subsets consecutive.

    Rotations of an order are one order, which is written from the first item on; so n free items
    have (n - 1)! orders. Printing the tree shows a P-node in round brackets and a C-node, whose
    ring of neighbours can only be reversed, in square ones.

    >>> tree = PCTree(range(4))
    >>> tree.reduce({0, 1}), tree.reduce({1, 2}), tree.reduce({3, 0}), tree.reduce({0, 2})
    (True, True, True, False)
    >>> sorted(tree.orders())
    [[0, 1, 2, 3], [0, 3, 2, 1]]
    """

    _KERNEL = PCKernel
    _PINNED = 1


def consecutive_ones(
    items: Iterable[Label], subsets: Iterable[Iterable[Label]], *, circular: bool = False
) -> list[Label] | None:
    """Return an order of `items` in which each of `subsets` is consecutive, or None.

    With `circular`, a subset may wrap round from the last item to the first. For a 0/1 matrix the
    items are the columns, and each row gives the subset `np.flatnonzero(row)`.

    >>> consecutive_ones("abc", ["ab", "bc", "ca"]) is None
    True
    >>> consecutive_ones("abc", ["ab", "bc", "ca"], circular=True)
    ['a', 'b', 'c']
    """
    if not isinstance(circular, bool | np.bool_):
        raise InputTypeError(f"circular must be True or False, not {reprlib.repr(circular)}")
    tree = PCTree(items) if circular else PQTree(items)
    _require_iterable(subsets, "subsets")
    feasible, size = True, len(tree.items)
    like_rows = set()
    for members in map(_members, subsets):
        numbers = tree._numbers(members)  # an unknown item is an error even after a failure
        feasible = feasible and tree._reduce(numbers)
        like_rows.add(2 < size == len(members) and all(item in (0, 1) for item in members))
    if like_rows == {True}:
        warn(f"each subset holds just the items 0 and 1, repeated: {_ROW_HINT}")
    return tree.order() if feasible else None


def _usable(items: Iterable[Label]) -> Labels:
    _require_iterable(items, "items")
    try:
        return node_labels(items)
    except InputError as error:
        raise type(error)(f"the items cannot be used: {error}") from None


def _members(subset: Iterable[Label]) -> list[Label]:
    _require_iterable(subset, "a subset")
    return list(subset)


def _refuse_mask(members: list[Label]) -> None:
    """Reject a boolean mask, since True and False would be read as the items 1 and 0."""
    if members and all(isinstance(item, _TRUTH) for item in members):
        raise InputTypeError(f"{reprlib.repr(members)} holds truth values: {_ROW_HINT}")


def _require_iterable(thing: object, what: str) -> None:
    if not isinstance(thing, Iterable) or getattr(thing, "ndim", 1) == 0:
        raise InputTypeError(f"{what} must be iterable, as a list is; got {reprlib.repr(thing)}")
