"""city_blocks and crossings, against Shapely."""

from fractions import Fraction
from itertools import combinations

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import LineString, Point, box

import planum
from planum import InputError, InputTypeError, PlanumWarning, geo


def polygonized(lines):
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))


def assert_as_shapely(lines):
    lines = geopandas.GeoSeries(lines)
    blocks, wanted = geo.city_blocks(lines), polygonized(lines.array)
    found = np.asarray(blocks.geometry.array)
    assert len(found) == len(wanted)
    assert shapely.is_valid(found).all()
    areas = np.sort(shapely.area(wanted))
    assert np.allclose(np.sort(shapely.area(found)), areas, 1e-7, 1e-12 * areas.sum())
    holes = (sorted(shapely.get_num_interior_rings(x).tolist()) for x in (found, wanted))
    assert next(holes) == next(holes)
    assert blocks.crs == lines.crs
    return blocks


def assert_streets_and_neighbours(lines, blocks):
    """For lines whose crossings are exact, so that Shapely can measure what they share."""
    for i, outline in enumerate(blocks.boundary):
        along = np.flatnonzero(shapely.length(shapely.intersection(outline, lines)))
        assert sorted(blocks.streets[i]) == along.tolist()
        beyond = np.flatnonzero(
            shapely.length(shapely.intersection(outline, blocks.boundary.array))
        )
        assert sorted([i, *blocks.neighbors[i]]) == beyond.tolist()


def test_the_town(town, osm_town):
    blocks = assert_as_shapely(town.geometry)
    assert len(blocks) == 12
    level = geo.city_blocks(town, without="bridge")
    assert len(level) == 9
    around = [set(town.name[rows]) for rows in level.streets]
    assert {"The Crescent", "North Road"} in around
    assert not any(names & {"Well Close", "The Flyover"} for names in around)
    island = around.index({"Island Walk"})
    (park,) = level.neighbors[island]
    assert level.geometry[park].interiors[0].equals(level.geometry[island].exterior)
    assert len(level.neighbors[around.index({"The Circus"})]) == 4


def test_a_graph_from_osmnx(osm_town):
    import osmnx

    edges = osmnx.graph_to_gdfs(osm_town, nodes=False)
    for graph in (osm_town, osmnx.convert.to_undirected(osm_town), geo.network(osm_town)):
        blocks = geo.city_blocks(graph)
        assert blocks.crs == edges.crs
        assert np.allclose(
            *(
                np.sort(shapely.area(x))
                for x in (blocks.geometry.array, polygonized(edges.geometry))
            ),
            atol=0,
        )
    for rows in geo.city_blocks(osm_town, without="bridge").streets:
        assert edges.loc[rows, "bridge"].isna().all()
    assert (
        geo.city_blocks(edges).streets.map(set).tolist()
        == geo.city_blocks(osm_town).streets.map(set).tolist()
    )


@pytest.mark.parametrize("seed", range(60))
def test_lines_on_a_lattice(seed):
    """They touch, overlap, nest and meet in threes all the time."""
    rng = np.random.default_rng(seed)
    steps = [(1, 0), (0, 1), (1, 1), (1, -1)][: 2 + seed % 3]
    lines = [
        box(*corner, *(corner + rng.integers(1, 9, 2))).exterior
        for corner in rng.integers(0, 12, (seed % 7, 2))
    ]
    for _ in range(rng.integers(1, 25)):
        moves = rng.choice(steps, rng.integers(1, 4)) * rng.integers(-5, 6)
        if moves.any():
            lines.append(LineString(np.cumsum([rng.integers(0, 16, 2), *moves], axis=0)))
    blocks = assert_as_shapely(lines)
    assert_streets_and_neighbours(lines, blocks)
    dual = geo.dual(blocks)
    assert set(dual.edges) == {
        (i, j) for i, beyond in blocks.neighbors.items() for j in beyond if i < j
    }


@pytest.mark.parametrize("seed", range(10))
def test_lines_at_random(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((40, 2 + seed % 3, 2)) * 10.0 ** (seed - 4) + seed % 2 * 500
    assert_as_shapely(shapely.linestrings(points))


def test_many_small_rings_nest():
    rng = np.random.default_rng(0)
    centres = shapely.points(rng.random((300, 2)))
    assert_as_shapely(
        shapely.boundary(shapely.buffer(centres, rng.random(300) ** 8 / 4 + 0.002, quad_segs=2))
    )


def test_lines_through_a_point_that_no_double_holds():
    """All pass through (1/3, 1/3) or (0, 1/3). Rounding must not leave a speck between them."""
    for star in (
        [[(0, 0), (1, 1)], [(0, 1), (1, -1)], [(1, 0), (-1, 1)], [(-1, 0), (3, 1)]],
        [[(-1, 0), (2, 1)], [(1, 0), (-2, 1)], [(-1, 1), (2, -1)], [(0, -2), (0, 2)]],
    ):
        lines = shapely.linestrings(star)
        assert len(geo.city_blocks(lines)) == 0
        assert len(set(geo.crossings(lines).geometry)) == 1


def test_crossings_are_rounded_once():
    points = np.random.default_rng(0).random((20, 2, 2)) * 1000 + 5e6
    found = geo.crossings(shapely.linestrings(points))
    assert len(found) > 20
    for i, j, at in zip(found["first"], found["second"], found.geometry, strict=True):
        a, b, c, d = np.frompyfunc(Fraction, 1, 1)(np.vstack(points[[i, j]]))
        u, v, w = b - a, d - c, c - a
        part = (w[0] * v[1] - w[1] * v[0]) / (u[0] * v[1] - u[1] * v[0])
        assert (at.x, at.y) == tuple(map(float, a + part * u))


@pytest.mark.parametrize("seed", range(20))
def test_lines_that_all_but_coincide(seed):
    """The same streets, cut at other places and turned: each rounding makes new crossings."""
    rng = np.random.default_rng(seed)
    corners = np.exp(1j * rng.random()) * np.array([0, 1, 1 + 1j, 1j, 0]) + seed * 100
    lines = []
    for _ in range(6):
        z = np.interp(np.sort([*range(5), *4 * rng.random(9)]), range(5), corners)
        lines.append(LineString(np.column_stack((z.real, z.imag))))
    blocks = geo.city_blocks(lines)
    assert blocks.is_valid.all()
    assert blocks.area.max() == pytest.approx(1)
    assert geo.city_blocks(lines, tolerance=1e-9).area.tolist() == pytest.approx([1])


def test_a_tolerance_closes_gaps():
    sides = [[(0, 0), (9.99, 0)], [(10, 0.01), (10, 10)], [(10, 10), (0, 10)], [(0, 10), (0, 0)]]
    lines = shapely.linestrings([*sides, [(5, 0.02), (5, 10.02)]])
    assert len(geo.city_blocks(lines)) == 0
    assert geo.city_blocks(lines, tolerance=0.05).area.tolist() == pytest.approx([50, 50], 0.01)


def test_rows_go_by_their_labels(town):
    named = geo.city_blocks(town.set_axis([f"way {i}" for i in town.index]))
    assert named.streets.tolist() == [
        [f"way {i}" for i in rows] for rows in geo.city_blocks(town).streets
    ]


def test_without(town):
    for yes, no in (
        ("viaduct", "no"),
        (True, False),
        (1.0, np.nan),
        (["no", "yes"], ["no"]),
        ("T", "F"),
    ):
        town["mark"] = pd.Series([yes if name == "The Flyover" else no for name in town.name])
        assert len(geo.city_blocks(town, without=["mark"])) == 9
    with pytest.warns(PlanumWarning, match="no column 'tunnel'"):
        assert len(geo.city_blocks(town, without=["bridge", "tunnel"])) == 9
    with pytest.raises(InputError, match="no column 'brige': they have 'name', 'bridge'"):
        geo.city_blocks(town, without="brige")
    with pytest.raises(InputTypeError, match="without must name"):
        geo.city_blocks(town, without=True)


def test_the_dual_of_some_blocks(town):
    blocks = geo.city_blocks(town, without="bridge")
    dual = geo.dual(blocks)
    assert planum.check(dual)
    assert (dual.n, 2 * dual.m) == (9, blocks.neighbors.map(len).sum())
    assert all(dual.edge_data["streets"])
    assert geo.dual(blocks[2:]).edges == dual.subgraph(range(2, 9)).edges
    with pytest.raises(InputError, match="not city blocks"):
        geo.dual(blocks.geometry)


def test_the_flyover(town, osm_town):
    found = geo.crossings(osm_town)
    assert found.crs == "EPSG:4326"
    pairs = zip(found["first"], found["second"], strict=True)
    names = {frozenset(osm_town.edges[edge]["name"] for edge in pair) for pair in pairs}
    assert len(found) == 2
    assert names == {frozenset(("The Flyover", name)) for name in ("High Street", "Mill Street")}
    assert len(geo.crossings(town)) == 3  # High Street and Mill Street are not cut where they meet


@pytest.mark.parametrize("seed", range(20))
def test_crossings_are_those_of_shapely(seed):
    points = np.random.default_rng(seed).integers(0, 7, (25, 2, 2))
    shapes = {frozenset(map(tuple, ends)): LineString(ends) for ends in points.tolist()}
    lines = [line for line in shapes.values() if line.length]
    found = geo.crossings(lines, touching=True)
    wanted = {"crossing": set(), "touch": set(), "overlap": set()}
    for (i, a), (j, b) in combinations(enumerate(lines), 2):
        if a.crosses(b):
            wanted["crossing"].add((i, j))
        elif a.intersection(b).length:
            wanted["overlap"].add((i, j))
        elif a.touches(b) and not a.boundary.intersects(b.boundary):
            wanted["touch"].add((i, j))
    for kind, pairs in wanted.items():
        rows = found[found.kind == kind]
        assert set(zip(rows["first"], rows["second"], strict=True)) == pairs
    for i, j, at in zip(found["first"], found["second"], found.geometry, strict=True):
        assert max(at.distance(lines[i]), at.distance(lines[j])) < 1e-12
    assert len(geo.crossings(lines)) == len(wanted["crossing"])


def test_a_line_crosses_itself():
    found = geo.crossings([None, LineString([(0, 0), (2, 2), (2, 0), (0, 2)])])
    assert found.to_numpy().tolist() == [[1, 1, "crossing", Point(1, 1)]]
