"""Real maps are not clean: gaps, overlaps, stray points, and the edge of the world."""

import warnings
from pathlib import Path

import geopandas
import libpysal
import numpy as np
import pytest
import shapely
from shapely import LineString, Polygon, box

import planum
from planum import InputError, PlanumWarning, geo

HAIRLINE = [
    Polygon([(0, 0), (1, 0.3), (1, 1), (0, 1)]),
    Polygon([(0, 0), (0, -1), (0.333333, -1), (0.333333, 0.099999)]),
    Polygon([(0.333333, 0.099999), (0.333333, -1), (1, -1), (1, 0.3)]),
]
SLIVER = [
    Polygon([(0, 0), (1, -0.1), (1.001, 0.3), (0.999, 0.7), (1, 1.1), (0, 1)]),
    Polygon([(1, -0.1), (2, 0), (2, 1), (1, 1.1)]),
]
pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")


@pytest.mark.parametrize(
    "shapes",
    [
        HAIRLINE,
        SLIVER,
        [box(0, 0, 9, 9), box(4, 4, 5, 5)],
        [box(0, 0, 9, 9) - box(3, 3, 6, 6), box(3.01, 3.01, 5.99, 5.99)],
        [box(0, 0, 1, 1), box(1.00001, 0.98, 2, 2)],
        [box(0, 0, 1, 1), Polygon([(0.9, 0), (2, 1), (2, 0), (0.9, 1)])],
    ],
    ids=["hairline", "sliver", "inside", "loose enclave", "short contact", "bow tie"],
)
@pytest.mark.parametrize("clockwise", [False, True])
def test_regions_side_by_side_differ(shapes, clockwise):
    assert geo.color(shapely.reverse(shapes) if clockwise else shapes).is_unique


@pytest.mark.parametrize("name", ["georgia/G_utm", "sids2/sids2", "columbus/columbus"])
def test_regions_that_were_simplified_one_by_one(name):
    regions = geopandas.read_file(Path(libpysal.examples.__file__).parent / f"{name}.shp")
    size = np.median(np.sqrt(shapely.area(regions.geometry.array)))
    true = geo.neighbors(regions)
    one, other = true.ends[true.weights > size / 5].T
    with warnings.catch_warnings(action="ignore"):
        colors = geo.color(regions.simplify(size / 30)).to_numpy()
    assert (colors[one] != colors[other]).all()
    assert colors.max() < 5


@pytest.mark.parametrize("gap", [0, 1e-6])
def test_corners_count_only_on_request(gap):
    x, y = np.mgrid[:4, :4].reshape(2, -1)
    squares = shapely.box(x, y, x + 1 - gap, y + 1 - gap)
    assert geo.color(squares).nunique() == 2
    colors = geo.color(squares, corners=True).to_numpy().reshape(4, 4)
    assert all(len(set(colors[i : i + 2, j : j + 2].flat)) == 4 for i, j in np.ndindex(3, 3))


def test_a_tolerance_widens_what_is_near():
    apart = [box(0, 0, 1, 1), box(1.3, 0, 2, 1)]
    assert (geo.color(apart).nunique(), geo.color(apart, tolerance=0.4).nunique()) == (1, 2)


@pytest.mark.parametrize(
    ("shapes", "fault"), [(HAIRLINE, "a hairline gap"), (SLIVER, "outlines cross")]
)
def test_every_command_takes_the_advised_tolerance(run, tmp_path, shapes, fault):
    geopandas.GeoSeries(shapes, crs=4326).to_file(path := tmp_path / "map.geojson")
    with pytest.warns(PlanumWarning, match=rf"{fault}.*--tolerance"):
        assert planum.read(path).m == len(shapes) - 2
    edges = len(shapes) * (len(shapes) - 1) // 2
    assert planum.read(path, tolerance=0.01).m == edges
    assert f"{edges} edge" in run("check", path, "--tolerance", 0.01).out
    for name in ("color", "info", "convert", "draw", "faces", "dual", "spqr"):
        done = run(name, path, "--tolerance", 0.01)
        assert (done.status, done.err) == (0, "")
    assert run("color", path).out.startswith(f"{len(shapes)} colours")
    for name in ("check", "color"):
        assert "is for GeoJSON" in run(name, "--tolerance", 1, stdin="a b\n").err


def test_one_far_point_leaves_the_other_borders():
    shapes = [box(i, 0, i + 1, 1) for i in range(3)] + [Polygon([(0, 0), (0, 1), (-3.4e38, 0.5)])]
    with pytest.warns(PlanumWarning, match="row 3 .*far from the rest"):
        g = geo.neighbors(shapes)
    assert dict(zip(g.edges, g.weights, strict=True)) == {(0, 1): 1, (0, 3): 1, (1, 2): 1}


def test_coordinates_too_small_to_multiply():
    tiny = box(0, 0, 1e-165, 1e-165)
    with pytest.raises(InputError, match="scale them up"):
        geo.city_blocks([tiny.exterior])
    with pytest.warns(PlanumWarning, match="row 0 .*can vanish"):
        geo.city_blocks([tiny.exterior, box(1, 1, 2, 2).exterior])
    cross = [box(0, 0, 2, 2).exterior, LineString([(0, 0), (2, 2)]), LineString([(0, 2), (2, 0)])]
    assert len(geo.city_blocks(shapely.transform(cross, lambda x: x * 1e-99))) == 4


@pytest.mark.parametrize(("west", "crs"), [(-180, 4326), (-180, None), (0, 4326)])
def test_regions_meet_at_the_antimeridian(west, crs):
    east = west + 360
    shapes = [box(east - 9, 0, east, 10), box(west, 4, west + 9, 20), box(west, -9, west + 9, 0)]
    g = geo.neighbors(world := geopandas.GeoSeries(shapes, crs=crs))
    assert (g.edges, g.weights.tolist()) == ([(0, 1)], [6])
    assert geo.color(world, corners=True).tolist() == [0, 1, 1]
    assert geo.neighbors(world.set_crs(3857, allow_override=True)).m == 0


def test_crossings_within_the_tolerance_are_one_junction():
    ends = [[(0.1, 0.1), (0.3, 0.3)], [(0.1, 0.3), (0.3, 0.1)], [(0, 0.1), (0.4, 0.3)]]
    assert len(geo.city_blocks(shapely.linestrings(ends), tolerance=1e-6)) == 0
    rng = np.random.default_rng(0)
    for count in range(3, 12):
        rays = np.exp(1j * np.pi * (np.arange(count) + rng.random(count) / 2) / count)
        ends = rng.random(2) + np.outer(rays, (-1, 0.7)).view(float).reshape(-1, 2, 2)
        star = geo.network(shapely.linestrings(ends), tolerance=1e-6, split=True)
        assert (star.n, star.degrees().max()) == (2 * count + 1, 2 * count)


def test_a_limit_polygon_bounds_blocks():
    streets = [LineString([(-1, 1), (3, 1)]), box(0, 0, 2, 2), LineString([(1, -1), (1, 3)])]
    blocks = geo.city_blocks(streets)
    assert (blocks.area.tolist(), [*map(sorted, blocks.streets)]) == ([1] * 4, [[0, 1, 2]] * 4)
