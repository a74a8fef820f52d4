"""An orthogonal drawing as a circuit: parts are boxes with numbered pins, and nets are dots."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from planum.drawing.looks.model import Label
from planum.drawing.pictures.options import Lettering
from planum.drawing.pictures.palette import ink_on
from planum.drawing.pictures.scene import Curve, Lines, Scene, Step, Stroke, Text
from planum.drawing.pictures.text import FONT, extent, printable, text_width
from planum.graph import Graph
from planum.graph.pins import part_mask, pin_names
from planum.maps.orders import Orders

_PIN_FONT, _INSET = 0.7 * FONT, 2.5
_LEAST_UNIT, _MOST_UNIT = 18.0, 60.0  # pixels to a step of the grid
_MOST_LABELLED = 1000  # nodes: more than in other styles, since each part has room for its label
_MADE_UP = re.compile(r"Net-\(.*\)|N\$\d+|N-\d{6}")  # what KiCad and Eagle call an unnamed net


class Circuit(NamedTuple):
    """The parts are those of a netlist, or else the ordered nodes, with pins counted from 1."""

    is_part: np.ndarray
    pins: dict[int, str]  # by dart

    @classmethod
    def of(cls, graph: Graph, orders: Orders) -> "Circuit":
        if (is_part := part_mask(graph)) is not None:
            return cls(is_part, {d: printable(pin) for d, pin in pin_names(graph).items()})
        pins = {d: str(rank + 1) for d, rank in enumerate(orders.ranks().tolist()) if rank >= 0}
        return cls(np.isin(np.arange(graph.n), orders.nodes), pins)

    @property
    def unit(self) -> float:
        """The pixels to a step of the grid, at which the pins along a side keep apart."""
        widest = max((text_width(pin, _PIN_FONT) for pin in set(self.pins.values())), default=0)
        return float(np.clip(widest + 2 * _INSET, _LEAST_UNIT, _MOST_UNIT))

    def labelled(self, picture: Mapping[str, Any]) -> dict[str, Any]:
        """Return the options of a picture, with a circuit's default for `labels`."""
        is_default = picture.get("labels") is None
        return (
            {**picture, "labels": len(self.is_part) <= _MOST_LABELLED}
            if is_default
            else {**picture}
        )

    def is_nameless(self, v: int, label: Label) -> bool:
        """Return whether this is a net with a generated name, which a schematic leaves out."""
        return not self.is_part[v] and all(_MADE_UP.fullmatch(line.text) for line in label.lines)

    def sizes(self, graph: Graph, picture: Mapping[str, Any]) -> np.ndarray:
        """Return the least width and height of each part in steps of the grid; zeros for a net."""
        contents = Lettering(graph, self.labelled(picture)).contents
        texts = np.array(list(map(extent, contents)) or [0] * graph.n, complex)
        widest, tail = np.zeros(graph.n), graph.ends.ravel()
        for d, pin in self.pins.items():
            widest[tail[d]] = max(widest[tail[d]], text_width(pin, _PIN_FONT))
        wanted = texts.real + 2 * widest + 4 * _INSET, texts.imag + 2 * _PIN_FONT + _INSET
        steps = np.ceil(np.column_stack(wanted) / self.unit).clip(2).astype(int)
        return np.asarray(steps * self.is_part[:, None])


def add_pins(scene: Scene, circuit: Circuit, curves: Sequence[Curve]) -> None:
    """Set the name of each pin inside its part, where its edge begins."""
    tail = scene.graph.ends.ravel()
    for d, pin in circuit.pins.items():
        box, port = scene.discs[scene.first_node + tail[d]], curves[d >> 1][-(d & 1)].end
        outwards = _side(port - box.centre, box.half)
        if outwards.real:
            at, align = port - _INSET * outwards, "right" if outwards.real > 0 else "left"
        else:
            at, align = port - (_INSET + 0.4 * _PIN_FONT) * outwards, "center"
        scene.texts.append(Text(at, pin, _PIN_FONT, ink_on(box.fill), align=align))


def add_buses(
    scene: Scene, cages: Mapping[int, complex], curves: Sequence[Curve], strokes: Sequence[Stroke]
) -> None:
    """Join the ports of each net with more than four edges, which the layout has given a cage.

    A spine runs the length of the cage. The ports beside it drop onto it, and those at either end
    are first joined there.
    """
    darts: dict[int, list[int]] = {v: [] for v in cages}
    for d, v in enumerate(scene.graph.ends.ravel().tolist()):
        darts.get(v, []).append(d)
    for v, half in cages.items():
        dot = scene.discs[scene.first_node + v]
        centre, along = dot.centre, 1 if half.real >= half.imag else 1j
        ports = [(curves[d >> 1][-(d & 1)].end - centre) / along for d in darts[v]]
        outwards = [_side(port * along, half) / along for port in ports]
        feet = sorted({0.0, *(round(port.real, 3) for port in ports)})
        wires = [(complex(feet[0]), complex(feet[-1])), *((x, complex(x.real)) for x in ports)]
        lines = wires + [
            (port, port + direction) for port, direction in zip(ports, outwards, strict=True)
        ]
        stroke = max(
            (strokes[d >> 1] for d in darts[v]), key=lambda x: (x.dash == "solid", x.width)
        )
        drawn = [
            [Step(centre + along * x) for x in wire]
            for wire in wires
            if abs(wire[0] - wire[1]) > 0.01
        ]
        scene.lines.append(Lines(drawn, stroke))
        for joint in dict.fromkeys(np.round([*feet, *ports], 2).tolist()):
            if joint and _arms(joint, lines) > 2:
                scene.discs.append(dot._replace(centre=centre + along * joint, link=None))


def _arms(point: complex, lines: list[tuple[complex, complex]]) -> int:
    """Return in how many directions some horizontal and vertical lines leave a point."""
    offsets = np.round(np.array(lines) - point, 1)
    is_through = np.abs(offsets).sum(axis=1) < np.abs(offsets[:, 0] - offsets[:, 1]) + 0.2
    found = offsets[is_through][offsets[is_through] != 0]
    return len(np.unique(np.sign(found.real) + 3 * np.sign(found.imag)))


def _side(offset: complex, half: complex) -> complex:
    """Return the direction out of a box, at a port with this offset from its centre."""
    if half.real - abs(offset.real) < half.imag - abs(offset.imag):
        return complex(np.sign(offset.real))
    return complex(1j * np.sign(offset.imag))
