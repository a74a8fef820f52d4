"""Writing layers for a GIS: GeoPackage, GeoJSON and shapefiles.

GDAL does not report every failed write. So it never sees the user's path: it writes a temporary
copy in memory or in a scratch folder, and that is read back before it replaces anything.
"""

import datetime
import io
import json
import math
import os
import re
import sqlite3
import struct
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.files import replace_together, scratch_folder
from planum.formats.gis._gdal import gdal_errors, journals_of, side_files
from planum.formats.gis.frames import frames_of, unused_name
from planum.formats.input import File, name_of
from planum.formats.reading import shown
from planum.formats.writers import opened
from planum.graph import FormatError, Graph, values_of

_LONGEST_IN_SHAPEFILE = 254  # bytes of text
# A shapefile's parts, and the indices that GIS programs add. Styles and metadata stay.
_SIDE_FILES = "shx dbf prj cpg qpj qix sbn sbx fbn fbx ain aih ixs mxs idm ind"
_RESERVED_LAYER = re.compile(r"(?i)gpkg|sqlite_|rtree_|\W|$")


def write_graph(graph: Graph, path: File, format: str) -> None:
    """Write the layers "nodes" and "edges" to a GeoPackage, or the edges to another format."""
    nodes, edges = frames_of(graph)
    if format == "geopackage":
        _write_geopackage({"nodes": nodes, "edges": edges}, path)
        return
    write_frame(edges, path, format)
    lost = ["node data"] * bool(graph.node_data) + ["isolated nodes"] * (0 in graph.degrees())
    if lost:
        warn(f"{format} gets the edges, without the {' or '.join(lost)}: a .gpkg holds those too")


def write_frame(frame: Any, path: File, format: str) -> None:
    """Write a GeoDataFrame as "geopackage", "geojson" or "shapefile", whole or not at all."""
    layer = Path(name_of(path, "write").removesuffix(".gz")).stem
    if format == "geopackage":
        _write_geopackage({"layer_" * bool(_RESERVED_LAYER.match(layer)) + layer: frame}, path)
    elif format == "shapefile":
        _write_shapefile(frame, path)
    else:
        data = _geojson(frame, layer)
        with opened(path) as stream:
            stream.write(data)


def with_named_crs(frame: Any) -> Any:
    """Return the frame in a system that GeoJSON can name, since no name means WGS 84."""
    if frame.crs is not None and frame.crs.to_epsg() is not None:
        return frame
    pyproj, shapely = import_extra("pyproj", "geo"), import_extra("shapely", "geo")
    with suppress(pyproj.exceptions.ProjError):
        moved = None if frame.crs is None else frame.to_crs(4326)
        if moved is not None and np.isfinite(shapely.get_coordinates(moved.geometry.array)).all():
            warn("GeoJSON cannot name a system without an EPSG code, so it is written in WGS 84")
            return moved
    if len(frame):
        warn(
            "the coordinates are in no system that GeoJSON can name, so other programs will take "
            "them for degrees: a .gpkg does not assume that"
        )
    return frame.set_crs(None, allow_override=True)


def _geojson(frame: Any, layer: str) -> bytes:
    frame, shapely = with_named_crs(frame), import_extra("shapely", "geo")
    head: dict[str, Any] = {"type": "FeatureCollection", "name": layer}
    if frame.crs is not None and (code := frame.crs.to_epsg()) != 4326:
        head["crs"] = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    columns = _columns(frame)
    shapes = shapely.to_geojson(np.asarray(frame.geometry.array)).tolist()
    features = (
        f'{{"type": "Feature", "properties": {_json(dict(zip(columns, row, strict=True)))}, '
        f'"geometry": {shape or "null"}}}'
        for shape, *row in zip(shapes, *columns.values(), strict=True)
    )
    text = _json(head)[:-1] + ', "features": [\n' + ",\n".join(features) + "\n]}\n"
    return text.encode(errors="backslashreplace")


def _write_geopackage(layers: Mapping[str, Any], path: File) -> None:
    name, pyogrio = name_of(path, "write"), import_extra("pyogrio", "geo")
    is_file = isinstance(path, str | os.PathLike) and name != "-"
    if is_file:
        _require_closed(name)
    failure = f"{name}: the GeoPackage could not be written whole, so nothing is changed"
    with scratch_folder() as folder, gdal_errors(failure, warn):
        draft = folder / "draft.gpkg"
        for layer, frame in layers.items():
            table = _table(frame)
            own = {"FID": "fid", "GEOMETRY_NAME": "geom"}
            options = {key: unused_name(wish, table.columns) for key, wish in own.items()}
            pyogrio.write_dataframe(table, draft, layer, "GPKG", layer_options=options)
        data = draft.read_bytes()
        _require_sound(draft, len(layers))
        for layer, frame in layers.items():
            _require_same(frame, pyogrio.read_dataframe(io.BytesIO(data), layer=layer))
    lost = [layer for layer in _layers_in(name) if layer not in layers] if is_file else []
    with opened(path) as stream:
        stream.write(data)
        if lost:
            warn(f"{name} is replaced, and with it its other layers, {shown(lost)}")
        if is_file:
            _require_closed(name)


def _require_sound(draft: Path, layers: int) -> None:
    """Raise unless the file is complete. GDAL makes the spatial index last, which shows that."""
    indices = "select count(*) from gpkg_extensions where extension_name = 'gpkg_rtree_index'"
    with suppress(sqlite3.Error), closing(sqlite3.connect(draft)) as database:
        found = [database.execute(query).fetchall() for query in ("pragma quick_check", indices)]
        if found == [[("ok",)], [(layers,)]]:
            return
    raise RuntimeError("the temporary file is damaged. Is a disk full?")


def _require_closed(name: str) -> None:
    """Raise FormatError if the file has a journal, which SQLite would apply to the new one."""
    for journal in journals_of(name):
        if journal.name.endswith("-wal") or journal.stat().st_size:
            raise FormatError(
                f"{name} is open in another program, or was not closed: {journal.name} lies "
                "beside it. Close it there, or name another file"
            )


def _layers_in(name: str) -> list[str]:
    if os.path.isfile(name):
        address = Path(name).absolute().as_uri() + "?immutable=1"
        with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True)) as database:
            return [row[0] for row in database.execute("select table_name from gpkg_contents")]
    return []


def _write_shapefile(frame: Any, file: File) -> None:
    name, pyogrio = name_of(file, "write"), import_extra("pyogrio", "geo")
    if not isinstance(file, str | os.PathLike) or not name.lower().endswith(".shp"):
        raise FormatError("a shapefile is several files: give a path that ends in .shp")
    path, table = Path(name), _table(frame)
    for column, cells in _columns(table).items():
        sizes = (len(cell.encode(errors="replace")) for cell in cells if isinstance(cell, str))
        if max(sizes, default=0) > _LONGEST_IN_SHAPEFILE:
            raise FormatError(f"a shapefile would cut the column {column!r} short: write a .gpkg")
    failure = f"{name}: the shapefile could not be written whole, so nothing is changed"
    with scratch_folder() as folder, gdal_errors(failure, warn):
        pyogrio.write_dataframe(table, folder / "draft.shp", None, "ESRI Shapefile")
        parts = {part.suffix: part.read_bytes() for part in sorted(folder.iterdir())}
        _require_full_length(parts, len(table))
        _require_same(table, back := pyogrio.read_dataframe(folder / "draft.shp"))
    for (column, cells), read in zip(_columns(table).items(), _columns(back).values(), strict=True):
        if table[column].dtype.kind == "f" and not np.allclose(
            np.array(cells, float), np.array(read, float), 1e-6, 0, equal_nan=True
        ):
            warn(f"a shapefile rounds the numbers of the column {column!r}: a .gpkg does not")
    spell = str.upper if path.suffix.isupper() else str.lower
    contents = {path.with_suffix(spell(suffix)): data for suffix, data in parts.items()}
    contents[path] = contents.pop(path.with_suffix(spell(".shp")))
    kept = [part for part in contents if part.exists()]
    old = side_files(path, _SIDE_FILES)
    replace_together(contents, [part for part in old if not any(map(part.samefile, kept))])


def _require_full_length(parts: Mapping[str, bytes], rows: int) -> None:
    """Raise unless the files are as long as their headers say. GDAL ignores truncation."""
    try:
        lengths = {e: 2 * struct.unpack_from(">i", parts[e], 24)[0] for e in (".shp", ".shx")}
        count, header, record = struct.unpack_from("<IHH", parts[".dbf"], 4)
        lengths[".dbf"] = header + rows * record
        is_whole = count == rows and all(len(parts[e]) >= size for e, size in lengths.items())
    except (KeyError, struct.error):
        is_whole = False
    if not is_whole or not all(parts.values()):
        raise RuntimeError("the temporary file is truncated. Is a disk full?")


def _require_same(frame: Any, back: Any) -> None:
    count = import_extra("shapely", "geo").get_num_coordinates
    if (
        frame.shape[0] != back.shape[0]
        or frame.shape[1] > back.shape[1]
        or (frame.crs is not None and back.crs is None)
        or (count(back.geometry.array) < count(frame.geometry.array)).any()
    ):
        raise RuntimeError("the temporary file does not read back as written. Is a disk full?")


def _columns(frame: Any) -> dict[str, list[Any]]:
    """Return the cells of each column but the geometry. A missing value is None."""
    geometry, columns = frame.active_geometry_name, dict[str, list[Any]]()
    for name, cells in frame.items():
        if name != geometry:
            columns[unused_name(str(name), columns, exact=True)] = list(values_of(cells))
    return columns


def _table(frame: Any) -> Any:
    """Return the frame with names and types that GDAL can hold. Lists become JSON."""
    pandas, table = import_extra("pandas", "geo"), dict[str, Any]()
    for name, cells in frame.reset_index(drop=True).items():
        if name != frame.active_geometry_name:
            if (key := unused_name(str(name), table)) != str(name):
                warn(f"the column {name!r} is written as {key!r}, since case does not count there")
            is_mixed = cells.dtype.kind == "O"
            table[key] = pandas.Series(*_typed(list(values_of(cells)))) if is_mixed else cells
    geometry = unused_name("geometry", table)
    table[geometry] = frame.geometry.array
    return import_extra("geopandas", "geo").GeoDataFrame(table, geometry=geometry)


def _typed(cells: list[Any]) -> tuple[Iterable[Any], None, Any]:
    """Return the arguments of a Series that holds these cells."""
    present = [cell for cell in cells if cell is not None]

    def are(kind: Any) -> bool:
        return all(isinstance(cell, kind) for cell in present)

    if are(str) or are(bytes):
        return cells, None, object
    if are(bool | np.bool_):
        return cells, None, "boolean"
    if are(Integral) and all(-(2**63) <= cell < 2**63 for cell in present):
        return cells, None, "Int64"
    if are(Real) and all(isinstance(cell, float) or abs(cell) <= 2**53 for cell in present):
        return cells, None, float
    spell = str if are(datetime.date | datetime.time) else _json
    return [None if cell is None else spell(cell) for cell in cells], None, object


def _json(value: Any) -> str:
    return json.dumps(_plain(value), ensure_ascii=False, default=str)


def _plain(value: Any) -> Any:
    """Return the value in types that JSON has, with None for NaN and infinity."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, dict):
        return {str(key): _plain(cell) for key, cell in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
