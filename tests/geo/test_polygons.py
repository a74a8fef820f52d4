"""neighbors and color, on maps whose answers are known."""

import warnings
from itertools import combinations

import geopandas
import numpy as np
import pytest
import shapely
from shapely import MultiPolygon, Polygon, box

from planum import InputError, PlanumWarning, geo


def borders(polygons, **options):
    g = geo.neighbors(polygons, **options)
    assert g.edge_data["length"] == g.weights.tolist()
    return dict(zip(g.edges, g.weights.tolist(), strict=True))


def test_corners_enclaves_islands_and_gaps():
    shapes = {
        "ring": box(0, 0, 3, 3) - box(1, 1, 2, 2),
        "enclave": box(1, 1, 2, 2),
        "corner": box(3, 3, 4, 4),
        "parts": MultiPolygon([box(3, 0, 4, 1), box(-1, 1, 0, 3), box(4, 3.5, 5, 9)]),
        "island": box(9, 9, 10, 10),
        "missing": None,
        "empty": Polygon(),
    }
    frame = geopandas.GeoDataFrame({"size": range(7)}, list(shapes), geometry=list(shapes.values()))
    assert borders(frame) == {
        ("ring", "enclave"): 4,
        ("ring", "parts"): 3,
        ("corner", "parts"): 0.5,
    }
    g = geo.neighbors(frame)
    assert (list(g.nodes), g.node_data["size"]) == (list(shapes), list(range(7)))
    assert shapely.contains_xy(frame.geometry[:5], geo.neighbors(frame[:5]).positions).all()
    colors = geo.color(frame)
    assert (colors.index.tolist(), colors.dtype.kind, colors.max()) == (list(shapes), "i", 1)


@pytest.mark.parametrize("seed", range(15))
def test_regions_of_cells_against_shapely(seed):
    rng = np.random.default_rng(seed)
    x, y = np.mgrid[:7, :7].reshape(2, -1)
    cells, owner = shapely.box(x, y, x + 1, y + 1), rng.integers(0, 4 + seed, 49)
    regions = [shapely.union_all(cells[owner == k]).simplify(0) for k in range(3 + seed)]
    pairs = combinations(enumerate(regions), 2)
    wanted = {(i, j): a.intersection(b).length for (i, a), (j, b) in pairs}
    wanted = {pair: length for pair, length in wanted.items() if length}
    assert borders(regions) == wanted
    # Turned, a corner in the middle of a side is off it by a rounding error.
    turned = geopandas.GeoSeries(regions).rotate(seed + 1, (-300, 70))
    with warnings.catch_warnings(action="error"):
        assert borders(turned) == pytest.approx(wanted)
    with warnings.catch_warnings(action="ignore"):
        colors = geo.color(turned)
    assert all(colors[i] != colors[j] for i, j in wanted)


def test_a_map_that_is_not_planar_is_coloured_and_says_so():
    parts = [[] for _ in range(5)]
    for k, (i, j) in enumerate(combinations(range(5), 2)):
        parts[i].append(box(3 * k, 0, 3 * k + 1, 1))
        parts[j].append(box(3 * k + 1, 0, 3 * k + 2, 1))
    with pytest.warns(PlanumWarning, match=r"not planar.*used 5"):
        assert sorted(geo.color(map(MultiPolygon, parts))) == [0, 1, 2, 3, 4]


def test_slivers():
    gap, overlap = box(1.001, 0.2, 2, 0.7), box(-1, 0.5, 0.001, 1.5)
    assert borders([box(0, 0, 1, 1), gap]) == {}
    with pytest.warns(PlanumWarning, match="cross in 1 pair of rows, such as 0 and 2"):
        assert borders([box(0, 0, 1, 1), gap, overlap]) == {}
    found = borders([box(0, 0, 1, 1), gap, overlap], tolerance=0.01)
    assert found == pytest.approx({(0, 1): 0.5, (0, 2): 0.5}, 0.01)
    fine = shapely.segmentize([box(0, 0, 1, 1), gap], 0.003)
    assert borders(fine, tolerance=0.01) == pytest.approx({(0, 1): 0.5}, 0.05)


def test_labels_that_repeat():
    twins = geopandas.GeoSeries([box(0, 0, 1, 1), box(1, 0, 2, 1)], ["a", "a"])
    with pytest.warns(PlanumWarning, match="repeat"):
        assert borders(twins) == {(0, 1): 1}
    assert geo.color(twins).tolist() == [0, 1]


def test_nothing_and_no_polygons(town):
    assert geo.neighbors([]).n == len(geo.color([])) == 0
    with pytest.raises(InputError, match=r"expected polygons.*row 0 has a LineString"):
        geo.color(town)
