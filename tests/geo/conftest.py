from pathlib import Path

import geopandas
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def town_file():
    return EXAMPLES / "town.geojson"


@pytest.fixture
def town(town_file):
    return geopandas.read_file(town_file)


@pytest.fixture(scope="session")
def osm_town():
    """As OSMnx makes it: an arc for each direction, and a geometry only on curved edges."""
    import osmnx

    return osmnx.graph_from_xml(EXAMPLES / "town.osm", retain_all=True)
