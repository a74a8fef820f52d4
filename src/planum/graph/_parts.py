"""The fields of a Graph, and deriving one graph's fields from another's."""

from typing import Any, NamedTuple

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.graph._bends import EdgeBends
from planum.graph._columns import NO_COLUMNS, Columns, sealed
from planum.graph._labels import Labels
from planum.graph._markup import Markup


class Notice:
    """Whether the user has been warned of opposite arcs. Derived graphs share their origin's."""

    given = False


class Ground(NamedTuple):
    """Marks the positions as geographic coordinates."""

    crs: str | None  # as GeoPandas takes it
    degrees: bool  # whether x and y are longitude and latitude
    traced: bool  # whether the edges, with their bends, are geographic lines too


class Parts(NamedTuple):
    """The validated fields of a Graph. `bends` and `ground` belong to the positions."""

    ends: Ints
    nodes: Labels
    weights: Floats | None = None
    positions: Floats | None = None
    node_data: Columns = NO_COLUMNS
    edge_data: Columns = NO_COLUMNS
    directed: bool = False
    bends: EdgeBends | None = None
    notice: Notice | None = None  # None in a graph that planum made, which needs no warning
    ground: Ground | None = None
    markup: Markup | None = None


def derived_parts(
    old: Parts, edges: np.ndarray, nodes: np.ndarray | None = None, **given: Any
) -> Parts:
    """Return the parts of a derived graph; see `derive`."""
    if old.ground is not None:
        given["ground"] = _carried_ground(old, old.ground, given)
    if is_relabelled := "labels" in given:
        given["nodes"] = given.pop("labels")
    if "ends" not in given:
        given["ends"] = old.ends[edges]
        if nodes is not None:
            number = np.full(len(old.nodes) + 1, -1, np.int32)  # the last takes the writes for -1
            number[nodes] = np.arange(len(nodes))
            given["ends"] = number[given["ends"]]
    if old.weights is not None and "weights" not in given:
        given["weights"] = np.append(old.weights, 1.0)[edges]
    if old.edge_data:
        given["edge_data"] = _taken(old.edge_data, edges)
    if nodes is not None:
        if "nodes" not in given:
            given["nodes"] = tuple(map(old.nodes.__getitem__, nodes.tolist()))
        if old.positions is not None and "positions" not in given:
            given["positions"] = old.positions[nodes] if (nodes >= 0).all() else None
        given["node_data"] = _taken(old.node_data, nodes)
    new = old._replace(**given)
    if old.markup is not None and is_relabelled:
        new = new._replace(markup=_renamed(old.markup, old.nodes, new.nodes, nodes))
    if new.positions is None:
        new = new._replace(ground=None)
    return new._replace(bends=_carried_bends(old, new, edges)) if old.bends else new


def _taken(columns: Columns, origin: np.ndarray) -> Columns:
    return sealed({name: column.take(origin) for name, column in columns.items()})


def _renamed(markup: Markup, old: Labels, new: Labels, origin: np.ndarray | None) -> Markup:
    if not markup.ranks and not markup.labels:
        return markup
    pairs = zip(range(len(old)) if origin is None else origin.tolist(), new, strict=False)
    name = {str(old[v]): str(label) for v, label in pairs if v >= 0}
    return markup._replace(
        ranks=tuple((kind, *(name[x] for x in rank if x in name)) for kind, *rank in markup.ranks),
        labels={name[x]: text for x, text in markup.labels.items() if x in name},
    )


def _carried_ground(old: Parts, ground: Ground, given: dict[str, Any]) -> Ground | None:
    if "positions" in given and not np.array_equal(given["positions"], old.positions):  # type: ignore[arg-type]
        return None
    return ground._replace(traced=ground.traced and "ends" not in given)


def _carried_bends(old: Parts, new: Parts, edges: np.ndarray) -> EdgeBends | None:
    """Return the bends of the edges whose ends have not moved."""
    if old.bends is None or old.positions is None or new.positions is None:
        return None
    before = old.positions[old.ends[edges], :2]
    after = new.positions[new.ends.reshape(-1, 2), :2]
    same, swapped = ((before == ends).all(axis=(1, 2)) for ends in (after, after[:, ::-1]))
    return old.bends.take(np.where(same | swapped, edges, -1), ~same) or None
