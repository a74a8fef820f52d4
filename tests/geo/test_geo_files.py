"""Reading maps' files, and `planum city-blocks`."""

import gzip
import io
import json
import warnings
from xml.etree import ElementTree

import geopandas
import pytest

import planum
from planum import FormatError, PlanumWarning, geo


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson"])
@pytest.mark.parametrize("crs", [4326, 32632])
def test_files_that_gdal_wrote(town, tmp_path, extension, crs):
    town = town.to_crs(crs).assign(name=town.name + " ø", lanes=2)
    town.to_file(path := tmp_path / f"streets.{extension}")
    wanted = geo.network(town)
    sources = [path] if extension == "shp" else [path, io.BytesIO(gzip.compress(path.read_bytes()))]
    for source in sources:
        with warnings.catch_warnings(action="error"):
            g = planum.read(source)
        assert (g.edges, g.edge_data) == (wanted.edges, wanted.edge_data)
        assert g.positions == pytest.approx(wanted.positions, 1e-14)
        assert geo.city_blocks(g).crs == town.crs
    assert planum.read(io.BytesIO(geo.city_blocks(path).to_json().encode())).n == 12


def test_layers(town, osm_town, tmp_path):
    import osmnx

    osmnx.save_graph_geopackage(osm_town, path := tmp_path / "town.gpkg")
    assert planum.read(path).m == geo.network(osm_town).m
    town.to_file(path, layer="ways")
    with pytest.raises(FormatError, match=r"choose one of the layers \['edges', 'ways'\]"):
        planum.read(path)
    assert planum.read(path, layer="ways").m == len(town)
    with pytest.raises(FormatError, match="no layer 'roads'"):
        planum.read(path, layer="roads")
    with pytest.raises(FormatError, match=r"not a (readable )?GeoPackage"):
        planum.read(io.BytesIO(b"a b"), layer="ways")


LINE = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}


def read_json(document):
    return planum.read(io.BytesIO(json.dumps(document).encode()))


def test_geojson_of_every_shape():
    feature = {
        "type": "Feature",
        "id": "way/1",
        "geometry": LINE,
        "properties": {"n": 2**60, "geometry": "x"},
    }
    bare = {
        "type": "Feature",
        "geometry": LINE | {"coordinates": [[1, 1], [2, 0]]},
        "properties": None,
    }
    g = read_json(
        {"type": "FeatureCollection", "features": [feature, bare, bare | {"geometry": None}]}
    )
    assert [g.edge_data[name] for name in ("id", "n", "geometry")] == [
        ["way/1", None],
        [2**60, None],
        ["x", None],
    ]
    assert read_json(feature).m == read_json(LINE).m == 1
    assert read_json({"type": "FeatureCollection", "features": []}).n == 0
    with pytest.warns(PlanumWarning, match='"crs" is not known'):
        read_json(LINE | {"crs": {"type": "link", "properties": {"href": "town.prj"}}})


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"type": "FeatureCollection", "features": 3}, "must be a list"),
        ({"type": "FeatureCollection", "features": [{"geometry": LINE}, 3]}, "feature 2 is mal"),
        ({"type": "FeatureCollection", "features": [{}]}, "it has no 'geometry'"),
        (LINE | {"coordinates": [[0, 0]]}, "feature 1 is malformed"),
        (LINE | {"coordinates": [[0, "a"], [1, 1]]}, "feature 1 is malformed"),
        (LINE | {"type": "Arc"}, "feature 1 is malformed"),
        ({"type": "Point", "coordinates": [0, 0]}, "row 0 has a Point"),
    ],
)
def test_malformed_geojson(document, message):
    with pytest.raises(FormatError, match=message):
        read_json(document)


def test_damaged_files(town, tmp_path):
    for extension in ("gpkg", "shp"):
        town.to_file(path := tmp_path / f"streets.{extension}")
        whole = path.read_bytes()
        path.write_bytes(whole[: len(whole) // 2])
        with pytest.raises(FormatError, match=path.name):
            planum.read(path)
        path.write_text("a b\nb c\n")
        with pytest.raises(FormatError, match="does not begin as"):
            planum.read(path)
        path.write_bytes(whole)
    with pytest.raises(FormatError, match="several files"):
        planum.read(io.BytesIO(whole))
    path.with_suffix(".dbf").unlink()
    with pytest.warns(PlanumWarning, match="streets.dbf is missing"):
        planum.read(path)
    path.with_suffix(".shx").unlink()
    with pytest.raises(FormatError, match=r"needs streets\.shx"):
        planum.read(path)


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson", "json"])
def test_the_command_writes_blocks(run, town, town_file, tmp_path, extension):
    done = run(
        "city-blocks", town_file, "--without", "bridge", "-o", path := tmp_path / f"b.{extension}"
    )
    assert (done.status, done.err) == (0, "")
    found, wanted = geopandas.read_file(path), geo.city_blocks(town, without="bridge")
    assert found.crs == town.crs
    assert found.normalize().geom_equals_exact(wanted.normalize(), 1e-12).all()
    listed = [json.loads(x) if isinstance(x, str) else list(x) for x in found.streets]
    assert listed == wanted.streets.tolist()


def test_the_other_forms_of_the_command(run, town_file, tmp_path):
    assert run("city-blocks", town_file).out.startswith("12 blocks\n0: streets [")
    assert run("city-blocks", "-", "--crossings", stdin=town_file.read_bytes()).out.startswith(
        "3 crossings"
    )
    assert run("city-blocks", town_file, "--crossings", "-o", tmp_path / "c.gpkg").status == 0
    assert geopandas.read_file(tmp_path / "c.gpkg").kind.tolist() == ["crossing"] * 3
    for name in ("b.svg", "b.html", "b.png", "b.tikz", "b.graphml"):
        assert run("city-blocks", town_file, "-o", tmp_path / name).status == 0
    assert planum.read(tmp_path / "b.graphml").n == 12
    areas = ElementTree.parse(tmp_path / "b.svg").findall("{*}path")
    assert len(areas) == 12
    assert len({area.get("fill") for area in areas}) <= 4


def test_the_command_spares_its_input(run, town, tmp_path):
    town.to_file(path := tmp_path / "streets.gpkg")
    assert "is the input" in run("city-blocks", path, "-o", path).err


def test_other_commands_take_the_streets_as_they_lie(run, town, tmp_path):
    planum.save(g := geo.network(town, split=True), path := tmp_path / "town.json")
    faces = json.loads(run("faces", path, "--json").out)["faces"]
    assert (
        faces
        == planum.Map.from_positions(g).faces.to_lists()
        == planum.read_map(path).faces.to_lists()
    )
    assert run("draw", path).out == planum.draw(g, style="stored").to_svg()
    assert "WGS 84" in run("info", "-", stdin=town.to_json()).out
