"""GeoJSON, GeoPackage and shapefiles, as GeoDataFrames.

GDAL, behind pyogrio, follows URLs in file names and in GeoJSON. So it gets only bytes and the
paths of local files, and GeoJSON is read here.
"""

import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from planum.core.advice import doubt, way
from planum.core.extras import import_extra
from planum.core.files import scratch_folder
from planum.core.spelling import did_you_mean
from planum.formats.catalog import FORMATS
from planum.formats.gis._gdal import gdal_errors, journals_of, side_files
from planum.formats.input import Input
from planum.formats.reading import Reading, Stored, shown
from planum.formats.saved.document import loads
from planum.graph import FormatError, Graph, entries_of_rows

_WRITE_AHEAD = b"\2\2"  # at byte 18 of a database whose journal is a -wal file
_FAULTS = (
    AttributeError,
    IndexError,
    KeyError,
    OverflowError,
    RecursionError,
    TypeError,
    ValueError,
)


def parse_geojson(text: str, reading: Reading) -> Iterator[Stored]:
    return geojson(loads(text), reading)


def geojson(document: Any, reading: Reading) -> Iterator[Stored]:
    geopandas, shapely = import_extra("geopandas", "geo"), import_extra("shapely", "geo")
    if not isinstance(document, dict) or "type" not in document:
        raise FormatError('this is not GeoJSON: it has no "type"')
    features = [document if document["type"] == "Feature" else {"geometry": document}]
    if document["type"] == "FeatureCollection":
        features = document.get("features")  # type: ignore[assignment]
    if not isinstance(features, list):
        raise FormatError('"features" must be a list')
    shapes, rows = np.full(len(features), None), []
    for i, feature in enumerate(features):
        try:
            if feature["geometry"] is not None:
                shapes[i] = _shape(feature["geometry"], shapely, reading)
            rows.append({**_id_of(feature), **(feature.get("properties") or {})})
        except (*_FAULTS, shapely.errors.ShapelyError) as error:
            cause = f"it has no {error}" if isinstance(error, KeyError) else str(error).strip()
            raise FormatError(f"feature {i + 1} is malformed: {cause}") from None
    columns = _properties(rows)
    name = "geometry"
    while name in columns:
        name += "_"
    columns[name] = geopandas.GeoSeries(shapes, crs=_crs(document, shapes, reading))
    yield _stored(geopandas.GeoDataFrame(columns, geometry=name), reading)


def _shape(geometry: Any, shapely: Any, reading: Reading) -> Any:
    with suppress(*_FAULTS, shapely.errors.ShapelyError):
        if not shapely.has_z(shape := shapely.geometry.shape(geometry)):
            return shape
    widths = set(map(len, _positions(geometry)))
    if widths != {3}:
        reading.guess("heights are kept only if all positions of a feature have one")
    for position in _positions(geometry):
        del position[3 if min(widths) >= 3 else 2 :]
    return shapely.geometry.shape(geometry)


def _positions(part: Any) -> Iterator[list[Any]]:
    if isinstance(part, dict):
        yield from _positions(part.get("coordinates", part.get("geometries")))
    elif isinstance(part, list) and part and not isinstance(part[0], list | dict):
        yield part
    elif isinstance(part, list):
        for member in part:
            yield from _positions(member)


def _properties(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the columns. Among very many, as OpenStreetMap's tags are, rare ones are sparse."""
    entries, columns = entries_of_rows(rows), {}
    is_wide = len(entries) * len(rows) > 2**20 + 8 * sum(map(len, rows))
    for name, cells in entries.items():
        columns[name] = values = np.full(len(rows), None)
        values[list(cells)] = np.fromiter(cells.values(), object)
        if is_wide and 8 * len(cells) < len(rows):
            columns[name] = import_extra("pandas", "geo").arrays.SparseArray(values, dtype=object)
    return columns


def _id_of(feature: dict[str, Any]) -> dict[str, Any]:
    return {"id": feature["id"]} if "id" in feature else {}


def _crs(document: dict[str, Any], shapes: np.ndarray, reading: Reading) -> Any:
    """Return the coordinate system: WGS 84, unless the file names one as GeoJSON 2008 allowed."""
    pyproj = import_extra("pyproj", "geo")
    match document.get("crs"):
        case None:
            if (np.abs(import_extra("shapely", "geo").get_coordinates(shapes)) <= (360, 90)).all():
                return "EPSG:4326"
            reading.guess("the coordinates are not degrees, since they are too large")
            return None
        case {"properties": {"name": str(name)}}:
            try:
                return pyproj.CRS("EPSG:4326" if name.endswith("CRS84") else name)
            except pyproj.exceptions.CRSError:
                pass
    reading.warn(f'its "crs" is not known, and is left out: {shown(document["crs"])}')
    return None


def geopackage(source: Input, reading: Reading) -> Iterator[Stored]:
    pyogrio = _pyogrio(source, "geopackage")
    data = _committed(source, reading)
    with gdal_errors("this is not a readable GeoPackage", reading.warn):
        layers = dict(pyogrio.list_layers(data).tolist())
        reading.facts["layer"] = layer = _chosen(layers, reading)
        frame = _layer(pyogrio, data, layer=layer)
    yield _stored(frame, reading)


def _committed(source: Input, reading: Reading) -> bytes:
    """Return the database with the edits that a GIS has committed to the journal beside it."""
    data = bytes(source.data(reading))
    if not source.is_file(reading.name):
        if data[18:20] == _WRITE_AHEAD:
            reading.warn("a GIS may hold it open, with edits in a -wal file: give its path")
    elif journals_of(reading.name):
        address = Path(os.path.realpath(reading.name)).as_uri() + "?mode=ro"
        try:
            with closing(sqlite3.connect(address, uri=True)) as database:
                database.executescript("begin; select count(*) from sqlite_master")
                data = database.serialize()
        except sqlite3.Error as error:
            raise FormatError(
                f"another program holds it open, or did not close it ({error}): close it there"
            ) from None
    return data[:18] + b"\1\1" + data[20:] if data[18:20] == _WRITE_AHEAD else data


def _layer(pyogrio: Any, source: bytes | Path, **options: Any) -> Any:
    """Return the frame, with exact values where pyogrio makes floats to hold missing values."""
    frame = pyogrio.read_dataframe(source, fid_as_index=True, **options)
    info, pandas = pyogrio.read_info(source, **options), import_extra("pandas", "geo")
    for name, kind in zip(info["fields"], info["dtypes"], strict=True):
        if kind.startswith(("int", "bool")) and name in frame and frame[name].dtype.kind == "f":
            cells = frame[name].dropna()
            if (cells.abs() >= 2**53).any():
                only = {"columns": [name], "fids": cells.index, "read_geometry": False}
                cells = pyogrio.read_dataframe(source, fid_as_index=True, **only, **options)[name]
            frame[name] = cells.astype("boolean" if kind == "bool" else "Int64")
    frame.index = pandas.RangeIndex(len(frame))
    return frame


def shapefile(source: Input, reading: Reading) -> Iterator[Stored]:
    pyogrio = _pyogrio(source, "shapefile")
    path = Path(os.path.abspath(reading.name))
    if not source.is_file(reading.name):
        raise FormatError("a shapefile is several files: give the path of its unpacked .shp")
    beside = {
        e: any(path.with_suffix(s).is_file() for s in (e, e.upper())) for e in (".shx", ".dbf")
    }
    if not beside[".shx"]:
        raise FormatError(f"a shapefile needs {path.with_suffix('.shx').name} beside it")
    if not beside[".dbf"]:
        reading.warn(f"{path.with_suffix('.dbf').name} is missing, so there are no columns")
    with (
        _plainly_named(path) as plain,
        gdal_errors("this is not a readable shapefile", reading.warn),
    ):
        frame = _layer(pyogrio, plain, encoding=reading.encoding)
        if int.from_bytes(source.head[24:28]) * 2 > path.stat().st_size:  # GDAL would give gaps
            raise FormatError("it is shorter than its header says")
    yield _stored(frame, reading)


def _pyogrio(source: Input, format: str) -> Any:
    if not source.head.startswith(FORMATS[format].magic):
        raise FormatError(f"it does not begin as a {format} does")
    import_extra("geopandas", "geo")
    return import_extra("pyogrio", "geo")


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """Yield a shapefile, or a copy if pyogrio would take its path for a URL."""
    if not re.search(r"[!;?\t\r\n]|^/vsi|^//", path.as_posix()):
        yield path
        return
    with scratch_folder() as folder:
        shutil.copyfile(path, folder / "layer.shp")
        for part in side_files(path, "shx dbf prj cpg"):
            shutil.copyfile(part, folder / f"layer{part.suffix.lower()}")
        yield folder / "layer.shp"


def _chosen(layers: dict[str, str | None], reading: Reading) -> str:
    """Return the name of the layer to read. OSMnx saves the layers "nodes" and "edges"."""
    names = [name for name, kind in layers.items() if kind is not None]
    if reading.layer is not None:
        if reading.layer not in names:
            listed = shown(names) + did_you_mean(reading.layer, names)
            raise FormatError(f"there is no layer {reading.layer!r}: it has {listed}")
        return reading.layer
    likely = [name for name in names if "Point" not in str(layers[name])] or names
    if not likely:
        raise FormatError("it has no layer with geometry")
    if len(likely) > 1:
        ways = (way(f"the layer {name!r}", layer=name) for name in likely[:5])
        raise doubt(f"choose one of the layers {shown(likely)}", *ways).refusal()
    if len(names) > 1:
        reading.guess(f"the layer {likely[0]!r} holds the graph, since the others hold points")
    return likely[0]


def _stored(frame: Any, reading: Reading) -> Stored:
    reading.facts |= {"rows": len(frame), "crs": frame.crs and frame.crs.name}
    return Stored(Graph(), features=frame)
