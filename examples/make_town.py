"""Writes town.osm, a made-up town in OpenStreetMap's format, and town.geojson with its streets.

It has two-way streets, a crescent, a roundabout, a dead end, an island in a park, and a flyover.
"""

import json
from pathlib import Path

import numpy as np

LONGITUDE, LATITUDE = 11.0, 59.0
METRE = np.array([1 / np.cos(np.radians(LATITUDE)), 1]) / 111_320


def arc(x, y, radius, first, last, steps):
    angles = np.radians(np.linspace(first, last, steps + 1))
    return [(x + radius * np.cos(a), y + radius * np.sin(a)) for a in angles]


ROUND = {"junction": "roundabout", "oneway": "yes"}
WAYS = [
    ("South Road", [(0, 0), (200, 0), (400, 0), (600, 0)], {}),
    ("North Road", [(0, 400), (200, 400), (400, 400), (600, 400)], {}),
    ("West Road", [(0, 0), (0, 200), (0, 400)], {}),
    ("East Road", [(600, 0), (600, 200), (600, 400)], {}),
    ("Church Street", [(200, 0), (200, 160)], {}),
    ("Church Street", [(200, 240), (200, 400)], {}),
    ("High Street", [(0, 200), (160, 200)], {}),
    ("High Street", [(240, 200), (400, 200), (500, 200), (600, 200)], {}),
    ("Mill Street", [(400, 0), (400, 200), (400, 400)], {}),
    ("The Circus", arc(200, 200, 40, 0, 360, 16), ROUND),
    ("The Crescent", arc(300, 400, 100, 180, 0, 12), {}),
    ("Well Close", [(500, 200), (500, 120), (540, 90)], {}),
    ("Island Walk", arc(90, 310, 45, 0, 360, 12), {}),
    ("The Jetty", [(135, 310), (165, 310)], {}),
    ("The Flyover", [(200, 0), (310, 130), (380, 280), (600, 400)], {"bridge": "yes"}),
]


def place(point):
    return tuple(((LONGITUDE, LATITUDE) + np.round(point, 2) * METRE).round(7).tolist())


def osm():
    ids = {}
    ways = []
    for number, (name, points, tags) in enumerate(WAYS, 1):
        nodes = "".join(f'<nd ref="{ids.setdefault(place(p), len(ids) + 1)}"/>' for p in points)
        tags = {"highway": "residential", "name": name, **tags}
        listed = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        ways.append(f'<way id="{number}">{nodes}{listed}</way>')
    nodes = [f'<node id="{i}" lon="{x}" lat="{y}"/>' for (x, y), i in ids.items()]
    return "\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>\n"])


def geojson():
    features = (
        {
            "type": "Feature",
            "properties": {"name": name, "bridge": tags.get("bridge")},
            "geometry": {"type": "LineString", "coordinates": list(map(place, points))},
        }
        for name, points, tags in WAYS
    )
    rows = ",\n".join(map(json.dumps, features))
    return f'{{"type": "FeatureCollection", "features": [\n{rows}\n]}}\n'


if __name__ == "__main__":
    Path(__file__).with_name("town.osm").write_text(osm(), encoding="utf-8")
    Path(__file__).with_name("town.geojson").write_text(geojson(), encoding="utf-8")
