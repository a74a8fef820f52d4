"""LabelPairs: a view of edges as pairs of labels."""

from collections.abc import Iterator, Sequence
from typing import overload

from planum.core.kernel import Ints
from planum.graph._labels import Label, Labels

Pair = tuple[Label, Label]


class LabelPairs(Sequence[Pair]):
    """Rows of node numbers, seen as pairs of labels. Equal to a list or tuple of those pairs."""

    __slots__ = ("_ends", "_nodes")

    def __init__(self, nodes: Labels, ends: Ints) -> None:
        self._nodes, self._ends = nodes, ends

    def __len__(self) -> int:
        return len(self._ends)

    @overload
    def __getitem__(self, e: int) -> Pair: ...
    @overload
    def __getitem__(self, e: slice) -> Sequence[Pair]: ...
    def __getitem__(self, e: int | slice) -> Pair | Sequence[Pair]:
        if isinstance(e, slice):
            return LabelPairs(self._nodes, self._ends[e])
        u, v = self._ends[e].tolist()
        return self._nodes[u], self._nodes[v]

    def __iter__(self) -> Iterator[Pair]:
        for start in range(0, len(self._ends), 65536):
            labels = map(
                self._nodes.__getitem__, self._ends[start : start + 65536].ravel().tolist()
            )
            yield from zip(labels, labels, strict=True)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LabelPairs | list | tuple):
            return NotImplemented
        return list(self) == list(other)

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self[:20]))
        return f"[{shown}, ... {len(self) - 20:,} more]" if len(self) > 20 else f"[{shown}]"
