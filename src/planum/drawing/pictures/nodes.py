"""The nodes of a picture: their marks, and the text and the cells inside them."""

import re

import numpy as np

from planum.drawing.looks.model import EdgeLook, Label, LabelTable, NodeLook
from planum.drawing.pictures.labels import set_lines
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.outlines import ROUND_A_TABLE, SECOND_OUTLINE
from planum.drawing.pictures.palette import BLUE, INK, PAPER, YELLOW, ink_on
from planum.drawing.pictures.scale import Scale
from planum.drawing.pictures.scene import Link, Mark, Scene, Stroke, Text
from planum.drawing.pictures.sizes import radius_for
from planum.drawing.pictures.text import CELL_PADDING, FONT, cell_boxes, extent, printable, wrapped

_MOST_FITTED = 1000  # nodes; in a larger picture, branch nodes stay large enough to be found
_MOST_WITH_A_FLOOR, _FLOOR = 500, 0.0016  # nodes; the least radius, over the side of the picture
_RIM = 0.25  # the width of a disc's outline, over its radius
_UNSEEN = 0.02  # pixels: a node with less room lies on something, and no disc would help
_PLAIN = NodeLook()
_DRAWN_AS = {"point": "disc", "double": "disc", "plain": "box"}
# No scheme, and so a relative address; or one of the web's. A backslash counts as a slash there.
_SAFE_ADDRESS = re.compile(r"(?i)https?://|(?![/\\]{2})[^:/?#]*(?:[/?#]|\Z)")


def is_safe(address: str) -> bool:
    return address.isprintable() and bool(_SAFE_ADDRESS.match(address.strip()))


def link_of(look: NodeLook | EdgeLook) -> Link | None:
    address = look.link.strip() if is_safe(look.link) else ""
    return Link(address, printable(look.tooltip)) if address or look.tooltip else None


def add_nodes(
    scene: Scene,
    z: np.ndarray,
    boxes: dict[int, complex],
    options: PictureOptions,
    scale: Scale,
    room: np.ndarray,
) -> float:
    """Add a mark for each node, and return the radius that represents the largest size.

    One without text keeps within its `room`. The sides of a K3,3 differ in shape and in colour.
    """
    graph, found, outlines = scene.graph, options.kuratowski, scale.outlines
    sides = [] if found is None else list(found.sides or [found.branch_nodes])
    side_of = {graph.index(label): i for i, side in enumerate(sides) for label in side}
    radii, fitting, largest = _radii(options, scale, room)
    looks, shapes = options.looks.nodes, options.shapes
    scene.first_node = len(scene.discs)
    plain = PAPER if outlines or found else INK
    for v, (centre, radius) in enumerate(zip(z.tolist(), radii.tolist(), strict=True)):
        shape = outlines.shapes[v] if outlines else shapes.get(v, "box" if v in boxes else "disc")
        look = looks[v] if looks else _PLAIN
        blank = INK if shape == "point" else PAPER if v in boxes or shape == "double" else plain
        fill = options.colors.get(v) or look.fill or blank
        if v in side_of:
            fill, is_square = (BLUE, YELLOW)[side_of[v]], side_of[v] and shape == "disc"
            most = np.inf if graph.n > _MOST_FITTED else fitting[v] / (2**0.5 if is_square else 1)
            radius, shape = max(radius, min(6.0, most)), "box" if is_square else shape
        half = boxes.get(v) or (complex(outlines.halves[v]) if outlines else radius * (1 + 1j))
        if v in boxes and shape in ("disc", "double", "point"):
            half = half if outlines is None or shape != "point" else complex(outlines.halves[v])
            shape = shape if abs(half.real - half.imag) < 0.01 else "ellipse"
        elif shape == "ellipse" and not outlines and v not in boxes:
            half = complex(radius, 0.7 * radius)
        rim = scale.width if outlines or v in boxes else min(1.4, _RIM * radius)
        has_no_outline = look.hidden or (shape == "plain" and outlines is not None)
        stroke = Stroke(look.color or INK, 0 if has_no_outline else rim * look.width, look.dash)
        is_clear = look.hidden or (has_no_outline and fill == PAPER)
        link = link_of(look) if looks else None
        mark = Mark(
            centre, half, None if is_clear else fill, stroke, _DRAWN_AS.get(shape, shape), link
        )
        scene.discs.append(mark)
    for v, mark in enumerate(scene.discs[scene.first_node :] if looks or shapes else ()):
        if shapes.get(v) == "double" or (looks and looks[v].double):
            inset = min(SECOND_OUTLINE, 0.35 * mark.half.imag) * (1 + 1j)
            is_point = shapes.get(v) == "point"  # its ink would hide the gap inside the ring
            if is_point and mark.fill:
                scene.discs[scene.first_node + v] = mark._replace(fill=PAPER)
            inside = mark.fill if is_point else None
            scene.discs.append(mark._replace(half=mark.half - inset, fill=inside, link=None))
    return largest


def _radii(
    options: PictureOptions, scale: Scale, room: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """Return each disc's radius, the radius that would just fit, and that of the largest size."""
    largest = options.diameter / 2 if options.diameter else scale.radius
    fitting = np.maximum(0.95 * room / (1 + _RIM / 2), 0.95 * room - 0.7)
    fitting[room < _UNSEEN] = min(largest, 2.0)
    if options.diameter:
        return np.full(len(room), largest), fitting, largest
    parts = np.ones(len(room))
    if options.sizes is not None and len(room):  # all shrink alike, until a few would hide the rest
        parts = np.array([radius_for(amount, 1) for amount in options.sizes.tolist()])
        largest = min(largest, max(largest / 2, float((fitting / parts).min())))
    floor = min(largest, _FLOOR * (scale.side + 100)) if len(room) <= _MOST_WITH_A_FLOOR else 0
    return np.maximum(np.minimum(largest * parts, fitting), floor), fitting, largest


def add_contents(scene: Scene, nodes: list[int], options: PictureOptions) -> None:
    """Set the text of these nodes inside their marks: smaller, where a mark is too small."""
    for v in nodes:
        mark, content = scene.discs[scene.first_node + v], options.contents[v]
        if not (size := extent(content)):
            continue
        color = options.looks.nodes[v].text_color if options.looks.nodes else None
        color = ink_on(mark.fill) if color is None or v in options.colors else color
        part = min(1.0, 2.02 * mark.half.real / size.real, 2.02 * mark.half.imag / size.imag)
        model = Text(0, "", part * FONT, color, link=mark.link)
        if isinstance(content, LabelTable) and mark.shape in ROUND_A_TABLE:
            box = mark._replace(half=part * size / 2, fill=None, shape="box", link=None)
            _add_table(scene, content, box._replace(link=mark.link), model)
            if content.ruled:
                scene.discs.append(box)
        elif isinstance(content, LabelTable):
            _add_table(scene, content, mark, model)
            scene.discs.append(mark._replace(fill=None, link=None))  # over the cells
        else:
            scene.texts += set_lines(content, mark.centre, part * size.real, model, v)


def _add_table(scene: Scene, table: LabelTable, box: Mark, model: Text) -> None:
    rule = box.stroke._replace(width=0.7 * box.stroke.width * table.ruled)
    for cell, centre, half in cell_boxes(table, box.centre, box.half):
        inner = Mark(centre, half, cell.fill, rule._replace(width=0), "box", box.link)
        if cell.fill:
            scene.discs.append(inner)
        if cell.column and rule.width:
            scene.discs.append(Mark(centre - half.real, 1j * half.imag, None, rule, "rule"))
        if cell.row and rule.width:
            scene.discs.append(Mark(centre + 1j * half.imag, half.real + 0j, None, rule, "rule"))
        own = model._replace(color=ink_on(cell.fill)) if cell.fill else model
        if isinstance(cell.content, LabelTable):
            _add_table(scene, cell.content, inner._replace(stroke=box.stroke), own)
        else:
            width = 2 * half.real - CELL_PADDING.real * model.size / FONT
            scene.texts += set_lines(wrapped(cell.content, np.inf), centre, width, own)


def as_label(content: Label | LabelTable) -> Label:
    """Return the lines of some content, for a node that has no room for cells."""
    if isinstance(content, Label):
        return wrapped(content, np.inf)
    return Label(tuple(line for cell in content.cells for line in as_label(cell.content).lines))
