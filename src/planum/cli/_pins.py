"""The option --pins, with which FILE is a netlist, and the order of its pins is kept."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from planum.cli._options import Command, Source, reading
from planum.core.errors import warn
from planum.graph import Graph

if TYPE_CHECKING:
    from planum.formats.netlists.netlist import Netlist


@dataclass(frozen=True)
class Pins:
    flip: tuple[str, ...]
    orders: dict[str, list[str]]

    def read(self, source: Source) -> "Netlist":
        from planum.formats.netlists.reader import read_netlist

        with reading(source.path):
            return read_netlist(
                source.path, source.format, flip=self.flip, orders=self.orders, **source.options
            )


def pins_options(command: Command) -> Command:
    """Add --pins and the options that go with it. The command receives `pins`, or None."""

    @click.option(
        "--pins",
        is_flag=True,
        help="FILE is a netlist, as a table of part,pin,net or from KiCad: keep each part's pins "
        "counter-clockwise by number.",
    )
    @click.option(
        "--flip", multiple=True, metavar="PART", help="This part may be mirrored. May be repeated."
    )
    @click.option(
        "--pin-order",
        multiple=True,
        metavar="PART=1,3,...",
        help="This part's pins lie in this order instead. May be repeated.",
    )
    @functools.wraps(command)
    def with_pins(
        pins: bool, flip: tuple[str, ...], pin_order: tuple[str, ...], **rest: Any
    ) -> Any:
        if (flip or pin_order) and not pins:
            raise click.UsageError(f"{'--flip' if flip else '--pin-order'} needs --pins")
        orders = {}
        for text in pin_order:
            part, _, listed = text.rpartition("=")
            if not part or part in orders:
                raise click.UsageError(
                    f"give --pin-order once for a part, as in J1=1,3,4,2: {text}"
                )
            orders[part] = listed.split(",")
        return command(pins=Pins(flip, orders) if pins else None, **rest)

    return with_pins


def graph_and_rotation(source: Source, pins: Pins | None) -> tuple[Graph, Any]:
    """Return the graph in FILE, and the orders of its pins if they count."""
    if pins is None:
        warn_of_pins(graph := source.graph())
        return graph, None
    netlist = pins.read(source)
    return netlist.graph, netlist.rotation


def warn_of_pins(graph: Graph) -> None:
    """Warn if a table of pins was read as plain edges. KiCad's reader warns by itself."""
    if "kind" not in graph.node_data and "pin" in (str(name).lower() for name in graph.edge_data):
        warn("this looks like a netlist, and the order of its pins is not used: --pins keeps it")
