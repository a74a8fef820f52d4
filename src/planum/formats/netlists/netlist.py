"""Netlist: from rows of part, pin and net to a graph and its orders."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

import numpy as np

from planum.core.errors import unknown_node, warn
from planum.core.words import counted
from planum.formats.netlists._doubts import doubts
from planum.graph import EdgeSet, Graph, InputError, InputTypeError, Label
from planum.maps.orders import Order

_DIGITS = re.compile(r"([0-9]+)")


class Netlist:
    """A circuit as a `graph`, and the `rotation` that puts each part's pins in order.

    `rows` has a (part, pin, net) for each pin, or is a data frame with those columns. The pins go
    counter-clockwise by number: 2 before 10, and A2 before A10 before B1. For a part whose pins lie
    otherwise, `orders` lists them: `{"J1": [1, 3, 4, 2]}`. The parts in `flip` may also be
    mirrored, and with True all may. A pin whose net is None or empty is not connected.

    >>> board = Netlist([("Q1", 2, "in"), ("Q1", 10, "out"), ("Q1", 1, "gnd"), ("R1", 1, "in")])
    >>> board.rotation["Q1"], board.pins([2])
    (Order(edges=[0, 1, 2]), [('Q1', '10', 'out')])
    """

    def __init__(
        self,
        rows: Any,
        *,
        flip: Iterable[Label] | bool = (),
        orders: Mapping[Label, Iterable[Any]] | None = None,
    ) -> None:
        parts = pins_by_part(rows)
        if not isinstance(orders := {} if orders is None else orders, Mapping):
            raise InputTypeError(f"orders must be {{part: [pins]}}, not {type(orders).__name__}")
        if isinstance(flip, str) or not isinstance(flip, bool | Iterable):
            raise InputTypeError(f"flip must list parts, or be True, not {flip!r}")
        flipping = list(parts) * flip if isinstance(flip, bool) else list(flip)
        for part in (part for part in (*flipping, *orders) if part not in parts):
            raise unknown_node(f"the netlist has no part {part!r}", part, parts)
        self._rows: list[tuple[Label, str, Label]] = []
        self._rotation: dict[Label, Order] = {}
        may_flip = set(flipping)
        for part, nets in parts.items():
            pins = [pin for pin, net in nets.items() if net is not None]
            pins = (
                _as_listed(part, pins, orders[part]) if part in orders else sorted(pins, key=_key)
            )
            edges = range(len(self._rows), len(self._rows) + len(pins))
            self._rotation[part] = Order(edges=edges, flip=part in may_flip)
            self._rows += ((part, pin, nets[pin]) for pin in pins)
        self._graph = _graph(list(parts), self._rows)
        bound = (
            x for x, order in self._rotation.items() if len(order.edges or ()) > 2 + order.flip
        )
        for message in doubts(parts, [part for part in bound if part not in orders]):
            warn(message)

    @property
    def graph(self) -> Graph:
        """A node for each part, then one for each net, and an edge from part to net for each pin.

        The node column "kind" says "part" or "net", and the edge column "pin" names the pin. A net
        that is called like a part gets " (net)" added.
        """
        return self._graph

    @property
    def rotation(self) -> dict[Label, Order]:
        """The Order of each part, for the argument `rotation=`."""
        return dict(self._rotation)

    def pins(self, edges: EdgeSet | Iterable[int]) -> list[tuple[Label, str, Label]]:
        """Return the (part, pin, net) of some edges of `graph`, such as a subgraph's `removed`."""
        if not isinstance(edges, EdgeSet):
            edges = EdgeSet(self._graph, edges)
        elif not np.array_equal(edges.graph.ends, self._graph.ends):
            raise InputError("these edges belong to another graph than the netlist's")
        return [self._rows[e] for e in edges.ids.tolist()]

    def __graph__(self) -> NoReturn:
        raise InputTypeError(
            "a Netlist is a graph and its orders: pass netlist.graph with "
            "rotation=netlist.rotation, or the graph alone to let the pins come in any order"
        )

    def __repr__(self) -> str:
        parts = len(self._rotation)
        sizes = (parts, "part"), (self._graph.n - parts, "net"), (self._graph.m, "pin")
        return f"<Netlist: {', '.join(counted(*size) for size in sizes)}>"


def pin_name(pin: Any) -> str:
    """Return a pin's name as text, with the 3.0 of spreadsheets and data frames as 3."""
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", unicodedata.normalize("NFKC", str(pin)).strip())


def _key(pin: str) -> tuple[list[Any], str]:
    pieces = _DIGITS.split(pin.casefold())
    numbers = [(len(x.lstrip("0")), x.lstrip("0")) if i % 2 else x for i, x in enumerate(pieces)]
    return numbers, pin


def _is_blank(cell: Any) -> bool:
    try:
        return bool(cell is None or cell != cell or cell == "")
    except TypeError:  # pandas.NA
        return True


def pins_by_part(rows: Any) -> dict[Label, dict[str, Label]]:
    """Return the net of each pin of each part. A row with neither pin nor net only adds a part."""
    if hasattr(rows, "columns"):
        named = {str(name).strip().lower(): name for name in rows.columns}
        if not named.keys() >= {"part", "pin", "net"}:
            raise InputError(f"a frame needs the columns part, pin and net, not {list(named)}")
        rows = zip(*(rows[named[name]] for name in ("part", "pin", "net")), strict=True)
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise InputTypeError(f"expected rows, not {rows!r:.80}: read_netlist opens a file")
    parts: dict[Label, dict[str, Label]] = {}
    for row in rows:
        try:
            part, pin, net = [row] if isinstance(row, str) else row
            hash((part, net))
        except (TypeError, ValueError):
            raise InputTypeError(f"a row must be (part, pin, net), not {row!r:.80}") from None
        net = None if _is_blank(net) else net
        if _is_blank(part) or (_is_blank(pin) and net is not None):
            raise InputError(f"the row {row!r:.80} has no {'part' if _is_blank(part) else 'pin'}")
        nets = parts.setdefault(part, {})
        if not _is_blank(pin):
            if (known := nets.get(pin := pin_name(pin))) is None:
                nets[pin] = net
            elif net is not None and net != known:
                raise InputError(f"pin {pin} of {part!r} is on two nets, {known!r} and {net!r}")
    return parts


def _as_listed(part: Label, pins: list[str], order: Any) -> list[str]:
    """Return the connected `pins` in this order, which may also name others."""
    if isinstance(order, str | set | frozenset) or not isinstance(order, Iterable):
        raise InputTypeError(f"the order of {part!r} must be a list of pins, not {order!r}")
    place: dict[str, int] = {}
    for i, pin in enumerate(map(pin_name, order)):
        if place.setdefault(pin, i) != i:
            raise InputError(f"the order of {part!r} lists pin {pin} twice")
    for pin in (pin for pin in pins if pin not in place):
        raise InputError(f"the order of {part!r} leaves out pin {pin}")
    return sorted(pins, key=place.__getitem__)


def _graph(parts: list[Label], rows: list[tuple[Label, str, Label]]) -> Graph:
    number = {part: v for v, part in enumerate(parts)}
    nets = {net: len(parts) + i for i, net in enumerate(dict.fromkeys(row[2] for row in rows))}
    labels, taken = list(parts), {*parts, *nets}
    for label in nets:
        if label in number:
            while label in taken:
                label = f"{label} (net)"
            taken.add(label)
        labels.append(label)
    return Graph.from_indices(
        np.array([(number[part], nets[net]) for part, _, net in rows], np.int32).reshape(-1, 2),
        labels,
        node_data={"kind": ["part"] * len(parts) + ["net"] * len(nets)},
        edge_data={"pin": [row[1] for row in rows]},
    )
