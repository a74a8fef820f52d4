"""Files for a GIS: written whole or not at all, and read as they are."""

import io
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from xml.etree import ElementTree

import geopandas
import networkx as nx
import pandas as pd
import pyogrio
import pytest
import shapely
from shapely import box

import planum
from planum import PlanumWarning, geo

KINDS = ["gpkg", "shp", "geojson"]
UNNAMED = "+proj=laea +lat_0=51.3 +lon_0=7.7 +datum=WGS84 +units=m"
# Tries each limit on the size of a file, as a disk that fills up at that point would.
FULL_DISK = """
import json, pathlib, resource, signal, sys
from planum.cli import main
import geopandas
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
def status(out, *options):
    try:
        main(["city-blocks", sys.argv[1], "-o", str(out), *options])
    except SystemExit as stop:
        return stop.code
for kind in "gpkg", "shp", "geojson":
    (folder := pathlib.Path(sys.argv[2], kind)).mkdir()
    files = lambda: {path.name: path.read_bytes() for path in folder.iterdir()}
    status(out := folder / f"b.{kind}")
    size = max(map(len, files().values()))
    status(out, "--without", "bridge")
    old = files()
    for limit in 0, 120, size // 2, size - 2:
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, -1))
        code = status(out)
        resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
        print(kind, limit, code, files() == old)
"""


@pytest.fixture
def regions():
    data = {
        "name": ["Königstraße", '"quoted"', None, "[1]"],
        "count": pd.array([2**53 + 1, None, 3, 4], "Int64"),
        "area": [0.5, 1.25, float("nan"), 2],
    }
    ring = box(0, 0, 3, 3) - box(1, 1, 2, 2)
    shapes = [ring, box(1, 1, 2, 2), box(3, 0, 4, 1), box(3, 1.001, 4, 3)]
    return geopandas.GeoDataFrame(data, geometry=shapes, crs=32632)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
def test_a_full_disk_leaves_the_old_files(town_file, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", FULL_DISK, town_file, tmp_path], capture_output=True, text=True
    )
    assert [line.split()[2:] for line in done.stdout.splitlines()] == [["2", "True"]] * 12, done


def test_a_geopackage_that_a_gis_holds_open(run, town, town_file, tmp_path):
    town.to_file(path := tmp_path / "streets.gpkg", layer="streets", SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as gis:
        gis.executescript("pragma journal_mode=wal; delete from streets where fid > 3")
        assert planum.read(path).m == 3
        with pytest.warns(PlanumWarning, match="-wal"):
            planum.read(io.BytesIO(path.read_bytes()))
        done = run("city-blocks", town_file, "-o", path)
        assert (done.status, "open in another program" in done.err) == (2, True)
    assert planum.read(path).m == 3
    town.to_file(path, layer="precious")
    assert "other layers, ['precious']" in run("city-blocks", town_file, "-o", path).err


def test_a_shapefile_loses_its_stale_side_files(run, town, tmp_path):
    town.to_file(path := tmp_path / "b.shp", SPATIAL_INDEX="YES")
    for name in ("b.SBN", "b.qml", "other.qix"):
        (tmp_path / name).touch()
    planum.save(planum.layout(planum.generate.cube()), tmp_path / "cube.json")
    assert run("city-blocks", tmp_path / "cube.json", "-o", path).status == 0
    assert sorted(p.suffix for p in tmp_path.glob("b.*")) == [
        ".cpg",
        ".dbf",
        ".qml",
        ".shp",
        ".shx",
    ]
    assert (tmp_path / "other.qix").exists()
    assert len(geopandas.read_file(path, bbox=(-99, -99, 99, 99))) == 5


@pytest.mark.parametrize("name", ["b.geojson", "b.json"])
def test_geojson_in_a_system_without_a_code(run, town, tmp_path, name):
    town.to_crs(UNNAMED).to_file(path := tmp_path / "streets.gpkg")
    assert "written in WGS 84" in run("city-blocks", path, "-o", tmp_path / name).err
    found = geopandas.read_file(tmp_path / name)
    assert found.total_bounds == pytest.approx(geo.city_blocks(town).total_bounds, abs=1e-5)
    planum.save(planum.layout(planum.generate.cube()), path := tmp_path / "cube.json")
    assert "for degrees" in run("city-blocks", path, "-o", tmp_path / name).err


@pytest.mark.parametrize(
    "name", ["a!b/c;d?.shp", "a!b/B.SHP", "a!b/gpkg_blocks.gpkg", "a;b/#1.gpkg"]
)
def test_awkward_names(run, town_file, tmp_path, name):
    (path := tmp_path / name).parent.mkdir()
    done = run("city-blocks", town_file, "-o", path)
    assert (done.status, done.err) == (0, "")
    assert planum.read(path).n == 12


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "LineString", "coordinates": [[0, 0, 1, 9], [1, 0, 1, 9], [1, 1, 2, 9]]},
        {"type": "LineString", "coordinates": [[0, 0], [1, 0, 5], [1, 1]]},
        {"type": "MultiLineString", "coordinates": [[[0, 0, 3], [1, 0], [1, 1, 0, 0]]]},
        {"type": "Polygon", "coordinates": [[[0, 0, 1], [1, 0], [1, 1, 4, 4], [0, 0]]]},
    ],
)
def test_positions_of_any_length(geometry):
    g = planum.read(io.BytesIO(json.dumps(geometry).encode()))
    assert g.n == 1 if geometry["type"] == "Polygon" else g.positions.tolist() == [[0, 0], [1, 1]]


@pytest.mark.parametrize("given", ["gpkg", "shp"])
@pytest.mark.parametrize("kind", KINDS)
def test_color_writes_the_layer_whole(run, regions, tmp_path, given, kind):
    regions.to_file(path := tmp_path / f"regions.{given}")
    done = run("color", path, "-o", out := tmp_path / f"out.{kind}")
    assert (done.status, done.err) == (0, "")
    found = geopandas.read_file(out)
    assert (found.crs, found.geom_equals(regions).all()) == (regions.crs, True)
    assert found["color"].tolist() == geo.color(regions).tolist()
    data = geo.neighbors(out, tolerance=0.01).node_data
    assert data["count"] == [2**53 + 1, None, 3, 4]
    assert data["name"] == ["Königstraße", '"quoted"', None, "[1]"]
    assert data["area"] == [0.5, 1.25, None, 2]
    assert "called 'color_2'" in run("color", out, "-o", tmp_path / f"again.{kind}").err
    assert "is the input" in run("color", out, "-o", out).err


def test_color_draws_the_polygons(run, regions, tmp_path):
    regions.to_file(path := tmp_path / "regions.gpkg")
    for name in ("a.svg", "a.png", "a.html", "a.tikz", "a.json"):
        assert run("color", path, "-o", tmp_path / name).status == 0
    fills = [area.get("fill") for area in ElementTree.parse(tmp_path / "a.svg").findall("{*}path")]
    assert (len(fills), len(set(fills))) == (4, 3)
    assert run("verify", tmp_path / "a.json").status == 0


@pytest.mark.filterwarnings("ignore:The .future")
def test_text_columns_get_no_quotes(run, town_file, tmp_path):
    with pd.option_context("future.infer_string", False):  # as under pandas 2
        assert run("city-blocks", town_file, "--crossings", "-o", tmp_path / "c.gpkg").status == 0
    assert geopandas.read_file(tmp_path / "c.gpkg").kind.tolist() == ["crossing"] * 3


@pytest.mark.parametrize("kind", KINDS)
def test_the_network_and_the_dual_for_a_gis(run, town, town_file, tmp_path, kind):
    path, layer = tmp_path / f"out.{kind}", "edges" if kind == "gpkg" else None
    assert run("city-blocks", town_file, "--network", "-o", path).status == 0
    edges, noded = geopandas.read_file(path, layer=layer), geo.network(town, split=True)
    assert list(zip(edges.source, edges.target, strict=True)) == noded.edges
    assert (edges.crs, edges["name"].tolist()) == (town.crs, noded.edge_data["name"])
    assert len(shapely.get_parts(shapely.polygonize(edges.geometry.array))) == 12
    blocks = geo.city_blocks(town)
    blocks[["geometry"]].to_file(regions := tmp_path / "blocks.gpkg")
    for words in (["city-blocks", town_file, "--dual"], ["dual", town_file], ["dual", regions]):
        assert run(*words, "-o", path).status == 0
        edges = geopandas.read_file(path, layer=layer)
        assert list(zip(edges.source, edges.target, strict=True)) == geo.dual(blocks).edges
        starts = shapely.get_point(edges.geometry.array, 0)
        assert shapely.contains(blocks.geometry.array[edges.source], starts).all()
    if layer:
        assert pyogrio.read_info(path, layer="nodes")["features"] == 12
    with pytest.raises(planum.FormatError, match="needs a 2D position"):
        planum.write([(0, 1)], path)


@pytest.mark.parametrize("kind", [*KINDS, "parquet"])
@pytest.mark.filterwarnings("ignore")
def test_the_dual_of_saved_blocks(run, town_file, osm_town, tmp_path, kind):
    path = tmp_path / f"blocks.{kind}"
    for lines in (town_file, osm_town):
        wanted = geo.dual(blocks := geo.city_blocks(lines))
        if kind == "parquet":
            blocks.to_parquet(path)
        elif lines is town_file:
            run("city-blocks", lines, "-o", path)
        elif kind == "gpkg":
            blocks.to_file(path)
        else:
            continue
        found = geo.dual(path)
        assert (found.edges, found.edge_data["streets"]) == (
            wanted.edges,
            wanted.edge_data["streets"],
        )


def test_a_network_in_graphml_keeps_its_shapes(town, tmp_path):
    for crs in (4326, 4269, UNNAMED):
        g = geo.network(town.to_crs(crs), split=True)
        planum.write(g, path := tmp_path / "town.graphml")
        planum.save(g, before := io.BytesIO())
        planum.save(back := planum.read(path), after := io.BytesIO())
        assert json.loads(after.getvalue()) == json.loads(before.getvalue())
        assert geo.city_blocks(back).geom_equals(geo.city_blocks(g)).all()
    shapes = [shape for *_, shape in nx.read_graphml(path).edges(data="geometry") if shape]
    assert shapely.from_wkt(shapes)[0].geom_type == "LineString"


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_faces_and_pictures_follow_the_shapes_that_osmnx_saves(run, tmp_path, kind, write):
    streets = nx.Graph([(1, 4), (2, 4), (3, 4)])
    streets.add_edge(1, 2, geometry="LINESTRING (0 0, 5 6, 10 0)")
    for v, (x, y) in {1: (0, 0), 2: (10, 0), 3: (5, 1), 4: (5, -3)}.items():
        streets.add_node(
            v, x=x, y=y, **({"graphics": {"x": x, "y": y}} if write is nx.write_gml else {})
        )
    write(kind(streets), path := tmp_path / ("s.gml" if write is nx.write_gml else "s.graphml"))
    for options in ([], ["--from-positions"]):
        done = run("faces", path, *options)
        assert done.out.startswith("2 face cycles, genus 0")
        assert "cross" not in done.err
    drawn = planum.draw(planum.read(path))
    assert {tuple(map(tuple, route)) for route in drawn.bends.values()} == {((5, 6),)}
    assert run("draw", path, "--style", "grid", "-o", tmp_path / "moved.graphml").status == 0
    assert not planum.Drawing(planum.read(tmp_path / "moved.graphml")).bends


def test_no_scratch_folder_is_left(run, town_file, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert run("city-blocks", town_file, "-o", tmp_path / "b.gpkg").status == 0
    assert os.listdir(tmp_path) == ["b.gpkg"]
