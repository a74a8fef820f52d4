"""network: what it takes, the map that it gives, and its pictures."""

import pickle
import subprocess
import sys
import warnings
from xml.etree import ElementTree

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure
from shapely import LineString, MultiLineString, Point, box

import planum
from planum import Drawing, InputError, InputTypeError, Map, PlanumWarning, geo


def shapes_of(g):
    drawing = Drawing(g)
    at = drawing.coordinates
    return [
        LineString([at[u], *drawing.bends.get(e, ()), at[v]]) for e, (u, v) in enumerate(g.ends)
    ]


def signed_areas(plane):
    shapes = [np.array(line.coords) @ (1, 1j) for line in shapes_of(plane.graph)]
    for face in plane.faces:
        z = np.concatenate([shapes[d >> 1][:: -1 if d & 1 else 1] for d in face.darts.tolist()])
        yield ((z - z[0]).conjugate() * np.roll(z - z[0], -1)).imag.sum() / 2


def test_a_street_in_both_directions_is_one_edge():
    bent = [(0, 0), (1, 1), (2, 0)]
    lines = [LineString(x) for x in (bent, [(0, 0), (2, 0)], bent[::-1], [(2, 0), (0, 0)], bent)]
    g = geo.network(geopandas.GeoDataFrame({"name": list("abcde")}, list("vwxyz"), geometry=lines))
    assert (g.edges, g.positions.tolist(), g.directed) == ([(0, 1)] * 2, [[0, 0], [2, 0]], False)
    assert dict(g.edge_data) == {
        "name": ["a", "b"],
        "row": ["v", "w"],
        "other_rows": [("x", "z"), ("y",)],
    }
    assert shapes_of(g) == lines[:2]


def test_the_order_at_a_junction_is_that_of_the_lines_as_they_leave():
    hook = [(0, 0), (-1, 1), (0, 5), (5, 1)]  # it starts to the left of the spur, and ends right
    lines = map(LineString, ([(0, 0), (5, 0)], [(0, 0), (0, 1)], hook, [(5, 0), (5, 1)]))
    plane = Map.from_positions(geo.network(list(lines)))
    assert [d >> 1 for d in plane.darts_at(0)] == [0, 1, 2]
    assert sorted(signed_areas(plane)) == [-17.5, 17.5]
    assert list(signed_areas(plane))[plane.outer_face.index] == -17.5


def test_the_map_of_the_town(town):
    level = town[town.bridge.isna()]
    with warnings.catch_warnings(action="error"):
        plane = Map.from_positions(geo.network(level, split=True))
    areas, regions = list(signed_areas(plane)), plane.regions()
    found = [sum(areas[f.index] for f in (r.boundary, *r.holes)) for r in regions[1:]]
    assert np.allclose(
        sorted(found), np.sort(shapely.area(geo.city_blocks(level).geometry.array)), atol=0
    )
    assert regions[0].holes == (plane.outer_face,)


def test_a_flyover_gets_a_warning_that_names_the_way_out(osm_town):
    with pytest.warns(PlanumWarning, match=r"not plane: edge .* crosses .*split=True"):
        Map.from_positions(geo.network(osm_town))
    over = [LineString([(0, 0), (1, 1), (2, 2)]), LineString([(0, 2), (1, 1), (2, 0)])]
    with pytest.warns(PlanumWarning, match=r"a bend of edge \(0, 1\) and a bend .* both at"):
        Map.from_positions(geo.network(over))
    with pytest.warns(PlanumWarning, match="turns back on itself"):
        Map.from_positions(geo.network(LineString([(0, 0), (2, 0), (1, 0), (1, 1)])))
    with pytest.raises(InputError, match=r"overlap: .*split=True"):
        Map.from_positions(geo.network(shapely.linestrings([[(0, 0), (1, 0)], [(0, 0), (2, 0)]])))


def test_a_graph_keeps_its_labels_and_data(osm_town):
    import osmnx

    g = geo.network(osm_town)
    assert list(g.nodes) == list(osm_town)
    assert g.m == osmnx.convert.to_undirected(osm_town).size()
    assert g.positions.tolist() == [[d["x"], d["y"]] for _, d in osm_town.nodes(data=True)]
    assert g.edge_data["name"] == [osm_town.edges[row]["name"] for row in g.edge_data["row"]]
    cut = geo.network(osm_town, split=True)
    assert (cut.n, cut.m, cut.nodes[: g.n]) == (g.n + 2, g.m + 4, g.nodes)


def test_graphs_of_other_makes():
    square = nx.grid_2d_graph(2, 2)  # the labels are points
    square.add_node((7, 7))
    square.edges[(0, 0), (0, 1)]["geometry"] = "LINESTRING (0 1, -1 0.5, 0 0)"
    assert geo.network(square).n == 5
    assert geo.city_blocks(square).area.tolist() == [1.5]
    square.edges[(0, 0), (0, 1)]["geometry"] = "a lane"
    with pytest.raises(InputError, match=r"edge \(\(0, 0\), \(0, 1\)\) is not a single line"):
        geo.network(square)
    with pytest.raises(InputError, match="no coordinates"):
        geo.network(nx.path_graph(3))


@pytest.mark.parametrize("seed", range(30))
def test_split_gives_the_linework_of_shapely(seed):
    points = np.random.default_rng(seed).integers(-2, 3, (8, 4, 2))
    points[:, 1:, seed % 2] = points[:, 1:, 1 - seed % 2] * (np.arange(8)[:, None] % 3 - 1)
    lines = shapely.linestrings(points.cumsum(axis=1))
    g = geo.network(lines, split=True)
    pieces = shapes_of(g)
    assert shapely.union_all(lines).equals(shapely.union_all(pieces))
    assert shapely.length(pieces).sum() == pytest.approx(shapely.union_all(lines).length)
    assert all(
        lines[row].buffer(1e-9).covers(x) for row, x in zip(g.edge_data["row"], pieces, strict=True)
    )
    with warnings.catch_warnings(action="error"):
        assert Map.from_positions(g).genus == 0


def test_tolerance():
    lines = shapely.linestrings(
        [
            [(0, 0), (5, 0)],
            [(5.1, 0), (9, 0)],
            [(5.2, 0), (5, 4)],
            [(2, 0.1), (2, 3)],
            [(9, 0), (9, 0.1)],
        ]
    )
    assert geo.network(lines).n == 9
    near = geo.network(lines, tolerance=0.15)
    assert (near.n, near.edge_data["row"], near.degrees().max()) == (6, [0, 1, 2, 3], 3)
    assert len(planum.components(geo.network(lines, tolerance=0.15, split=True))) == 1
    crowd = shapely.linestrings(np.random.default_rng(0).random((2000, 2, 2)) / 100)
    with pytest.raises(InputError, match="degrees"):
        geo.network(crowd, tolerance=1)
    for odd in (-1, np.nan, np.inf, "1", None, True):
        with pytest.raises(InputError, match="tolerance must"):
            geo.network(lines, tolerance=odd)


def test_ordinary_oddities():
    lines = [
        None,
        LineString(),
        box(0, 0, 1, 1).exterior,
        MultiLineString([[(5, 5, 1), (6, 5, 2)], [(6, 5, 9), (6, 5, 3), (7, 7, 0)]]),
        LineString([(3, 3), (3, 3)]),
        shapely.GeometryCollection([MultiLineString([[(7, 7), (8, 8)]]), LineString()]),
        LineString([(-0.0, 9), (8, 8)]),
        LineString([(0.0, 9), (0, 10)]),
    ]
    for given in (
        lines,
        iter(lines),
        np.array(lines),
        pd.Series(lines),
        geopandas.GeoSeries(lines),
    ):
        g = geo.network(given)
        assert g.edges == [(0, 0), (1, 2), (2, 3), (3, 4), (5, 4), (5, 6)]
        assert g.edge_data["row"] == [2, 3, 3, 5, 6, 7]
    assert geo.city_blocks(lines).streets.tolist() == [[2]]


@pytest.mark.parametrize(
    "nothing", [[], [None], geopandas.GeoDataFrame(geometry=[]), nx.MultiGraph()]
)
def test_nothing(nothing):
    assert geo.network(nothing, tolerance=1, split=True).n == 0
    assert list(geo.city_blocks(nothing).columns) == ["streets", "neighbors", "geometry"]
    assert geo.dual(geo.city_blocks(nothing)).n == len(geo.crossings(nothing)) == 0


def test_what_is_no_line():
    line = LineString([(0, 0), (1, 1)])
    with pytest.warns(PlanumWarning, match="leaves out 1 shape: row 1 has a Point"):
        assert geo.network([line, Point(0, 0)]).m == 1
    with pytest.raises(InputError, match=r"row 0 has a Polygon.*\.boundary"):
        geo.city_blocks([box(0, 0, 1, 1)])
    with pytest.raises(InputError, match=r"row 1 has the point \(inf, 0.0\)"):
        geo.network([line, LineString([(0, 0), (np.inf, 0)])])
    for odd in (3, [[(0, 0), (1, 1)]], pd.DataFrame({"a": [1]}), {"a": line}):
        with pytest.raises(InputTypeError, match="expected lines"):
            geo.network(odd)
    with pytest.raises(InputError, match="no geometry column"):
        geo.network(geopandas.GeoDataFrame({"a": [1]}))


def circus_proportion(svg, g):
    """The width of the roundabout in the picture, over its height."""
    paths = ElementTree.fromstring(svg).findall("{*}g/{*}path")
    assert len(paths) == g.m
    ring = [
        p.get("d")[1:]
        for p, name in zip(paths, g.edge_data["name"], strict=True)
        if name == "The Circus"
    ]
    points = np.array(" ".join(ring).replace("L", " ").split(), float).reshape(-1, 2)
    return np.divide(*np.ptp(points, axis=0))


def test_pictures_follow_the_ground(town, tmp_path):
    g = geo.network(town, split=True)
    planum.save(g, tmp_path / "town.json")
    for same in (
        g,
        planum.load(tmp_path / "town.json"),
        pickle.loads(pickle.dumps(g)),
        g.subgraph(g.nodes),
        geo.network(town.to_crs(32632), split=True),
    ):
        assert circus_proportion(planum.draw(same).to_svg(), same) == pytest.approx(1, abs=0.02)
    axes = planum.draw(g).plot(Figure().add_subplot())
    assert axes.get_aspect() == pytest.approx(1 / np.cos(np.radians(59)), 1e-3)
    assert 59 < np.mean(axes.get_ylim()) < 59.01


def test_other_positions_are_no_places(town, tmp_path):
    g = geo.network(town, split=True)
    planum.save(drawing := planum.draw(g, style="spring"), tmp_path / "drawn.json")
    for moved in (
        drawing,
        Drawing(planum.read(tmp_path / "drawn.json")),
        Drawing(planum.Graph(g, positions=g.positions + 1)),
    ):
        assert moved.plot(Figure().add_subplot()).get_aspect() == 1
    assert not planum.draw(Map.from_positions(g).triangulate()).crossings()


def test_without_the_extra(town_file):
    program = f"""
import sys
sys.modules.update(shapely=None, geopandas=None, pyogrio=None, pandas=None)
from planum import *
for call in (read, geo.network, geo.city_blocks, geo.color):
    try:
        call({str(town_file)!r})
    except MissingDependencyError as error:
        print(error)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.count('pip install "planum[geo]"') == 4, done.stderr
