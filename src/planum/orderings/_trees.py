"""PQTree, PCTree and consecutive_ones: labels outside, the kernels inside."""

import reprlib
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

import numpy as np

from planum.core.words import counted
from planum.graph import InputError, InputTypeError, Label, UnknownNodeError, node_labels
from planum.orderings._shapes import Shape, bracketed, count_orders, free_shape, list_orders
from planum.orderings.pc import PCKernel
from planum.orderings.pq import PQKernel


class _OrderTree:
    """What both trees do. A PC-tree hangs from its first item, which its shape leaves out."""

    _KERNEL: ClassVar[type[PQKernel] | type[PCKernel]]
    _PINNED: ClassVar[int]  # how many items stand outside the shape

    def __init__(self, items: Iterable[Label]) -> None:
        _require_iterable(items, "items")
        try:
            labels = node_labels(items)
        except InputError as error:
            raise type(error)(f"the items cannot be used: {error}") from None
        self.__setstate__((labels, free_shape(range(self._PINNED, len(labels)))))

    @property
    def items(self) -> tuple[Label, ...]:
        """The items, as they were given."""
        return self._items

    def reduce(self, subset: Iterable[Label]) -> bool:
        """Keep only the orders in which the items of `subset` are consecutive.

        If no order would be left, the result is False and the tree stays as it was. An unknown
        item raises UnknownNodeError, which is a KeyError. A reduction that succeeds takes
        amortised time in the size of `subset`; one that fails may also climb the tree once.
        """
        return self._reduce(self._numbers(subset))

    def order(self) -> list[Label]:
        """One admissible order."""
        return self._labelled(entry for entry in self._shape() if entry >= 0)

    def orders(self) -> Iterator[list[Label]]:
        """Each order that is admissible now, once, lazily. Later reductions do not disturb it."""
        return map(self._labelled, list_orders(self._shape()))

    def count(self) -> int:
        """The exact number of admissible orders. An order and its reverse count as two."""
        return count_orders(self._shape())

    def copy(self) -> Self:
        """An equal tree that can be reduced on its own."""
        twin = type(self).__new__(type(self))
        twin.__setstate__(self.__getstate__())
        return twin

    def _numbers(self, subset: Iterable[Label]) -> list[int]:
        _require_iterable(subset, "a subset")
        numbers = set()
        for item in subset:
            try:
                numbers.add(self._index[item])
            except (KeyError, TypeError):
                raise UnknownNodeError(f"there is no item {reprlib.repr(item)}") from None
        return sorted(numbers)  # so that the tree does not depend on how a set happens to iterate

    def _reduce(self, numbers: list[int]) -> bool:
        if 1 < len(numbers) < len(self._items) - self._PINNED:
            return self._kernel.reduce_by(numbers)
        return True

    def _shape(self) -> Shape:
        shape: Shape = self._kernel.shape().tolist()
        return shape

    def _labelled(self, numbers: Iterable[int]) -> list[Label]:
        return [*self._items[: self._PINNED], *map(self._items.__getitem__, numbers)]

    def __getstate__(self) -> tuple[Any, Shape]:
        return self._items, self._shape()

    def __setstate__(self, state: tuple[Any, Shape]) -> None:
        self._items: tuple[Label, ...] = tuple(state[0])
        self._index = {item: i for i, item in enumerate(self._items)}
        self._kernel = self._KERNEL(len(self._items))
        self._kernel.load(np.array(state[1], np.int32))

    def __str__(self) -> str:
        shape = self._shape()
        if self._PINNED and self._items:  # the first item joins the node beside it
            inner = len(shape) > 1
            shape = [shape[0] - 2, 0, *shape[1:]] if inner else free_shape(range(len(self._items)))
        return bracketed(shape, lambda i: repr(self._items[i]))

    def __repr__(self) -> str:
        content = str(self) if len(self._items) <= 30 else counted(len(self._items), "item")
        return f"<{type(self).__name__}: {content}>"


class PQTree(_OrderTree):
    """The orders of `items` in a row in which given subsets are consecutive (Booth and Lueker).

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
    """The orders of `items` round a circle in which given subsets are consecutive (Shih and Hsu).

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
    """An order of `items` in which each of `subsets` is consecutive, or None if there is none.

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
    feasible = True
    for subset in subsets:
        numbers = tree._numbers(subset)  # an unknown item is an error even after a failure
        feasible = feasible and tree._reduce(numbers)
    return tree.order() if feasible else None


def _require_iterable(thing: object, what: str) -> None:
    if not isinstance(thing, Iterable) or getattr(thing, "ndim", 1) == 0:
        raise InputTypeError(f"{what} must be iterable, as a list is; got {reprlib.repr(thing)}")
