"""crossings: where lines meet without a junction."""

from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.core.sorting import pairs_within
from planum.geo._noding import noded
from planum.geo._snapping import checked_tolerance, joined
from planum.geo._sources import streets_of


def crossings(lines: Any, *, tolerance: float = 0, touching: bool = False) -> Any:
    """Return a GeoDataFrame of the points where lines cross without a junction.

    These are bridges, tunnels or errors. The columns "first" and "second" hold the labels of the
    two rows; a line may cross itself. Lines of the same shape count once, as in `network`, which
    also explains `lines` and `tolerance`.

    With `touching`, it also lists where a line ends in the middle of another, and where two begin
    or cease to run together. The column "kind" says "crossing", "touch" or "overlap".
    """
    tolerance, streets = checked_tolerance(tolerance), streets_of(lines)
    edges = joined(streets.lines, tolerance, onto_lines=False)[0]
    edges = noded(edges.only(edges.first_of_shape() == np.arange(len(edges.row))))[0]
    path = edges.path
    around = np.column_stack((np.roll(path, 1), np.roll(path, -1)))  # -1 beyond an end
    around[edges.tips, (0, 1)] = -1
    visits = pairs_within(path, len(edges.points))
    one, other = around[visits[:, 0], :, None], around[visits[:, 1], None, :]
    shared = ((one == other) & (one >= 0)).sum(axis=(1, 2))
    ends = (around[visits] < 0).sum(axis=(1, 2))
    kind = np.select([shared > 0, ends > 0], ["overlap", "touch"], "crossing")
    wanted = (shared == 1) | ((shared == 0) & (ends < 2)) if touching else kind == "crossing"
    rows, point = edges.row[edges.line[visits[wanted]]], path[visits[wanted, 0]]
    order = np.lexsort((point, rows[:, 1], rows[:, 0]))
    first, second = (streets.index.to_flat_index()[row].to_numpy() for row in rows[order].T)
    return import_extra("geopandas", "geo").GeoDataFrame(
        {"first": first, "second": second, "kind": kind[wanted][order]},
        geometry=import_extra("shapely", "geo").points(edges.points[point[order]]),
        crs=streets.crs,
    )
