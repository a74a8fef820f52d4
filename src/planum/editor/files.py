"""Opening and saving, and the one file on disk that the editor may touch."""

import gzip
import hashlib
import io
import json
import os
import sys
import threading
import zlib
from pathlib import Path
from typing import NamedTuple

from planum.core.advice import advising
from planum.core.files import open_output
from planum.drawing import Drawing, is_partly_placed, layout
from planum.editor import _mesh
from planum.editor._boxes import boxed, is_square, saved_halves
from planum.editor._diagrams import is_diagram, saved_diagram
from planum.editor._findings import findings_of, holds, without_stale
from planum.editor._jobs import stage
from planum.editor._pasted import amended, with_nodes, with_tags_quoted, without_lone_nodes
from planum.editor._questions import questions_in
from planum.editor._work import (
    Json,
    Work,
    checked_bends,
    collecting_warnings,
    drawing_of,
    drawn_map,
    malformed,
    require_room,
    smoothed,
    to_page,
)
from planum.formats.catalog import TABLES
from planum.formats.readers import naming, read_stored, read_text
from planum.formats.reading import ReadOptions
from planum.formats.saved.document import (
    GRAPH_KEYS,
    PROOF_KEYS,
    loads,
    to_document,
)
from planum.graph import (
    FormatError,
    Graph,
    InputError,
    as_graph,
    parts_of,
)
from planum.maps import Map, rotation_lists, trusted_map
from planum.planarity import check

MOST_BYTES = 32 * 2**20
_GZIP = b"\x1f\x8b"


class SaveConflictError(InputError):
    """Saving would destroy what the editor has not seen, or could not write back."""


class Upload(NamedTuple):
    """A file's bytes, and how they are to be read."""

    data: bytes
    name: str
    format: str | None = None
    options: ReadOptions = ReadOptions()
    is_pasted: bool = False
    path: Path | None = None  # of one that has other files beside it

    def plain(self) -> tuple[bytes, list[str]]:
        """Return what the reader gets, and the names of any further nodes."""
        with naming(self.name):
            plain = _unpacked(self.data)
        return without_lone_nodes(with_tags_quoted(plain)) if self.is_pasted else (plain, [])


def opened(upload: Upload, asking: bool = False) -> Json:
    """Return the `work` in a file, the reader's `notes`, and whether it is `own`: our JSON.

    With `asking`, a file that a setting would change gives only `{"asks": True}`.
    """
    stage("Reading")
    data, name, format, options, *_ = upload
    plain, lone = upload.plain()
    thing: Graph | Map = Graph()
    try:
        with collecting_warnings() as caught:
            if plain or not lone:
                file = upload.path or io.BytesIO(plain)
                thing, format = read_stored(file, format, None if upload.path else name, **options)
    except FormatError as error:
        if asking and (questions_in([error]) or 'the setting "' in str(error)):
            return {"asks": True}
        raise
    if asking and questions_in(caught):
        return {"asks": True}
    notes = list(map(str, caught))
    if upload.is_pasted and format in TABLES:
        thing, more = amended(as_graph(thing), plain)
        notes += more * (not any("comment" in note for note in notes))
    thing = with_nodes(as_graph(thing), lone) if lone else thing
    encoding = options.get("encoding")
    text = plain.decode(encoding).encode() if encoding and format == "json" else plain
    with collecting_warnings():  # they are those above
        document = loads(read_text(io.BytesIO(text))) if format == "json" else {}
    own = "planum" in document
    with naming(name):
        work = _placed(thing, document if own else {})
    work |= findings_of(as_graph(thing), document) if own else {}
    if (column := _weight_column(as_graph(thing))) is not None:
        work["weighs"] = column
    is_proof = own and document.get("result") != "Map"  # which is no choice of the user's
    if isinstance(thing, Map) and not thing.genus and not is_proof:
        work["chosen"] = {"rotation": rotation_lists(thing), "outer": document.get("outer_dart")}
    if "mesh" in work:
        notes.append(
            "Seen from above, this graph in space hides parts of itself, so it is laid out flat. "
            f'Each node keeps its coordinates as "{work["mesh"]["column"]}".'
        )
    return {"work": work, "notes": notes, "own": own and plain is data}


def _weight_column(graph: Graph) -> str | None:
    """Return the column that the weights were read from. None in it means 1."""
    weights = [] if graph.weights is None else graph.weights.tolist()
    for name, cells in graph.edge_data.items() if weights else ():
        numbers = {type(cell) for cell in cells} - {type(None)}
        is_numeric = isinstance(name, str) and numbers and numbers <= {int, float}
        if is_numeric and [1 if cell is None else cell for cell in cells] == weights:
            return str(name)
    return None


def _unpacked(data: bytes) -> bytes:
    while data.startswith(_GZIP) and len(data) <= MOST_BYTES:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
        except (EOFError, OSError, zlib.error) as error:
            raise FormatError(f"the gzip data is damaged: {error}") from None
    if len(data) > MOST_BYTES:
        raise FormatError(f"the editor opens files of up to {MOST_BYTES >> 20} MiB, unpacked")
    return data


def _placed(thing: Graph | Map, document: Json) -> Json:
    """Return the work, with the file's positions or else those of the default layout."""
    graph, stored = as_graph(thing), thing if isinstance(thing, Map) else None
    require_room(graph.n, graph.m)
    thing = graph if stored is not None and stored.genus else thing  # the page glues no sides
    keys = {key: value for key, value in document.items() if key not in GRAPH_KEYS + PROOF_KEYS}
    bends = parts_of(graph).bends
    if ground := parts_of(graph).ground:
        keys["ground"] = ground._asdict()
    if markup := parts_of(graph).markup:
        keys["markup"] = markup.saved()
    if not bends and _mesh.hides_itself(graph, own=bool(document)):
        drawing = smoothed(layout(thing, progress=stage("Placing the nodes")))
        flat, mesh = _mesh.flattened(graph, drawing)
        return to_page(flat, drawing, stored, json.dumps(keys)) | {"mesh": mesh}
    points = None if graph.positions is None else graph.positions[:, :2]
    if points is None and is_partly_placed(graph):
        points = Drawing(graph).coordinates
    if points is None or (graph.n > 1 and (points == points[0]).all()):
        drawing = smoothed(layout(thing, progress=stage("Placing the nodes")))
    elif bends:
        drawing = drawing_of(
            graph, points, checked_bends({e: r.tolist() for e, r in bends.items()})
        )
    else:
        drawing = smoothed(drawing_of(graph, points, {}))
    if (boxes := saved_halves(keys.get("boxes"), drawing.coordinates)) is None:
        return to_page(graph, drawing, stored, json.dumps(keys))
    del keys["boxes"]
    style = "layered" if is_diagram(document) else "orthogonal"
    return to_page(graph, drawing, stored, json.dumps(keys), boxes) | {"style": style}


def saved(work: Work) -> Json:
    """Return planum's JSON as `text`, and `notes`. Its proof is the map as drawn, if plane."""
    graph, kept = work.labelled(), work.stored
    if kept is None and (drawn := drawn_map(work.drawing)) is not None and drawn.genus == 0:
        kept = drawn
    kept = work.chosen if kept is None else kept
    with malformed("mesh"):
        in_space = _mesh.restored(graph, work.drawing, work.mesh)
    graph = graph if in_space is None else in_space
    document = to_document(check(graph) if kept is None else trusted_map(graph, kept.succ))
    drawing = boxed(work.graph, work.drawing, work.boxes)
    if drawing.bends and in_space is None:
        document["bends"] = {str(e): route.tolist() for e, route in drawing.bends.items()}
    with malformed("keys"):
        for key, value in json.loads(work.keys).items():
            if key not in GRAPH_KEYS + PROOF_KEYS:
                document[key] = value
    diagram = saved_diagram(work, document.pop("diagram") if is_diagram(document) else None)
    document, notes = without_stale(document, work)
    if work.boxes or is_square(drawing):
        document = _with_boxes(document, drawing)
    if diagram is not None and document.get("result") == "Drawing":
        whole = {**document, "diagram": document.get("diagram", diagram)}
        document = whole if holds(whole) else document
    return {"text": json.dumps(document) + "\n", "notes": notes}


def _with_boxes(document: Json, drawing: Drawing) -> Json:
    """Return the document with boxes; as a Drawing, unless it is another kind of result."""
    document = document | {"boxes": {str(v): list(box) for v, box in drawing.boxes.items()}}
    whole = document | {"result": "Drawing"}
    is_other = document.keys() & {"result", "kept", "layers", "colors"}
    return whole if not is_other and holds(whole) else document


class NamedFile:
    """The file named on the command line. A version is the digest of its bytes, or ""."""

    def __init__(
        self, path: str, format: str | None = None, options: ReadOptions | None = None
    ) -> None:
        self._path = Path(path).absolute()
        self._how = format, options or ReadOptions()
        self._lock = threading.Lock()
        self._stream = path == "-" or (self._path.exists() and not self._path.is_file())
        self.name = "standard input" if path == "-" else self._path.name
        self.id = _digest(os.fsencode(self._path))
        if path != "-" and not self._may_be_new():
            os.stat(path)
        data = sys.stdin.buffer.read(MOST_BYTES + 1) if path == "-" else self._bytes()
        self._content = self._read(data)

    def content(self) -> Json:
        """Return the file's current `work`, `notes` and `version`, and whether it is `writable`."""
        with self._lock:
            if not self._stream and _digest(data := self._bytes()) != self._content["version"]:
                self._content = self._read(data)
            return self._content

    def save(self, text: str, version: object) -> str:
        """Replace the `version` that the page has seen, and return the new one."""
        with self._lock:
            if not self._content["writable"]:
                raise SaveConflictError(f"{self.name} is not in planum's JSON: it stays as it is")
            if (data := self._bytes()) and _digest(data) != version:
                raise SaveConflictError(f"{self.name} has changed on disk since this page read it")
            if data and version != self._content["version"] and not self._read(data)["writable"]:
                raise SaveConflictError(f"{self.name} is no longer in planum's JSON")
            if data and not os.access(self._path, os.W_OK):
                raise SaveConflictError(f"{self.name} is read-only")
            with open_output(self._path) as stream:
                stream.write(text.encode())
            return _digest(text.encode())

    def _may_be_new(self) -> bool:
        return self._path.suffix.lower() == ".json" and self._path.parent.is_dir()

    def _bytes(self) -> bytes:
        try:
            with open(self._path, "rb") as stream:
                return stream.read(MOST_BYTES + 1)
        except FileNotFoundError:
            return b""

    def _read(self, data: bytes) -> Json:
        if not data and self._may_be_new():
            found = {"work": _placed(Graph(), {}), "notes": [], "own": True}
        else:
            path = self._path if self._path.suffix.lower() in (".shp", ".gpkg") else None
            with advising("command"):  # where the options for this file are given
                found = opened(Upload(data, self.name, *self._how, path=path))
        return found | {"version": _digest(data), "writable": found["own"] and not self._stream}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32] if data else ""
