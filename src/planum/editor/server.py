"""The local server: the page's files, and one POST route for each kind of request.

Every path starts with the token of this run, so the page's relative addresses all carry it.
"""

import errno
import json
import os
import re
import secrets
from collections.abc import Callable
from contextlib import nullcontext
from importlib.resources import files
from socketserver import TCPServer, ThreadingMixIn
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

import bottle  # type: ignore[import-untyped]

from planum.core.advice import advising
from planum.editor import _actions, _analysis, _examples, _genus, _layouts
from planum.editor._findings import USUAL_KEYS
from planum.editor._jobs import Jobs
from planum.editor._pasted import starts_with_tags
from planum.editor._questions import preview, settings_of
from planum.editor._work import MOST_EDGES, MOST_NODES, Json, Work, malformed
from planum.editor.files import MOST_BYTES, NamedFile, SaveConflictError, Upload, opened, saved
from planum.graph import InputError, PlanumError

# The browser keeps unsaved work by port, so the next run finds it only on the same one.
USUAL_PORT = 7526

_READING = ("open", "preview")
_LOCAL = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?", re.IGNORECASE)
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' blob:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class _RequestHandler(WSGIRequestHandler):
    disable_nagle_algorithm = True
    timeout = 60

    def get_environ(self) -> Any:
        return super().get_environ() | {"planum.connection": self.connection}

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, because the paths hold the token."""


class Server(ThreadingMixIn, WSGIServer):
    """The server, which listens at once. By default it takes the first free port from 7526."""

    daemon_threads = True
    request_queue_size = 64
    allow_reuse_address = os.name != "nt"  # Windows would let two servers share the port

    def __init__(self, file: NamedFile | None = None, port: int | None = None) -> None:
        self._ports = [*range(USUAL_PORT, USUAL_PORT + 20), 0] if port is None else [port]
        super().__init__(("127.0.0.1", 0), _RequestHandler)
        token = secrets.token_urlsafe(24)
        self.url = f"http://127.0.0.1:{self.server_port}/{token}/"
        self.set_app(_Editor(file, token).app)

    def server_bind(self) -> None:
        """Bind to the first free port, without the DNS lookup that the inherited method makes."""
        for port in self._ports:
            self.server_address = ("127.0.0.1", port)
            try:
                TCPServer.server_bind(self)
                break
            except OSError as error:
                if port == self._ports[-1]:
                    cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
                    raise InputError(f"cannot listen on port {port}: {cause}") from None
        self.server_name, self.server_port = self.socket.getsockname()
        self.setup_environ()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Ignore the error: only a browser's idle or dropped connection gets here."""


class _Editor:
    def __init__(self, file: NamedFile | None, token: str) -> None:
        self._file, self._token = file, token.encode()
        self._page = {entry.name: entry for entry in (files(__package__) / "static").iterdir()}
        self._jobs = Jobs()
        self._questions: dict[str, Callable[[Json], Json]] = {
            "ping": lambda request: {},
            "start": self._start,
            "save": self._save,
            "document": lambda request: saved(Work(request.get("work"))),
            "analyse": _analysis.analyse,
            "overlay": _analysis.overlay,
            "progress": lambda request: self._jobs.status(request.get("job")),
            "arrange": _layouts.arrange,
            "uncross": _layouts.uncross,
            "genus": _genus.genus,
            "embedding": _layouts.embedding,
            "triangulate": _actions.triangulate,
            "export": _actions.export,
            "example": _examples.example,
        }
        self.app = bottle.Bottle()
        self.app.add_hook("before_request", self._admit)
        self.app.route("/<:re:[^/]+>/<name:re:[^/]*>", "GET", self._send_file)
        self.app.route("/<:re:[^/]+>/api/<name>", "POST", self._answer)
        self.app.default_error_handler = lambda error: _refusal(error.status_code, error.body)

    def _admit(self) -> None:
        environ = bottle.request.environ
        if not _LOCAL.fullmatch(environ.get("HTTP_HOST", "")):
            raise _refusal(403, "the editor answers only at localhost or 127.0.0.1")
        given = environ["PATH_INFO"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self._token):
            raise _refusal(403, "wrong token: open the address that `planum edit` printed")

    def _send_file(self, name: str) -> Any:
        name = name or "index.html"
        kind = _TYPES.get(name.rpartition(".")[2])
        if kind is None or name not in self._page:
            return _refusal(404, "the page has no such file")
        return _response(200, self._page[name].read_bytes(), kind)

    def _answer(self, name: str) -> Any:
        body, job = _body(), bottle.request.query.get("job")
        if name not in _READING and name not in self._questions:
            return _refusal(404, f"there is no question {name!r}")
        connection = bottle.request.environ["planum.connection"]
        try:
            with self._jobs.running(job, connection) if job else nullcontext():
                if name in _READING:
                    answer = _read(name, body)
                else:
                    with malformed("request"):
                        request = {**json.loads(body)}
                    answer = self._questions[name](request)
        except PlanumError as error:
            return _refusal(409 if isinstance(error, SaveConflictError) else 400, str(error))
        except OSError as error:
            return _refusal(409, f"{error.filename or 'the file'}: {error.strerror}")
        return _response(200, json.dumps(answer, separators=(",", ":")).encode())

    def _start(self, request: Json) -> Json:
        file = None
        if self._file is not None:
            file = {"name": self._file.name, "id": self._file.id}
            try:
                file |= self._file.content()
            except (PlanumError, OSError) as error:  # the page may still hold work to recover
                file |= {"problem": str(error)}
        rules = {"nodes": MOST_NODES, "edges": MOST_EDGES, "findings": USUAL_KEYS}
        return {"file": file, "menu": _examples.MENU, "mostBytes": MOST_BYTES, "rules": rules}

    def _save(self, request: Json) -> Json:
        if self._file is None:
            raise SaveConflictError("no file was named on the command line")
        made = saved(Work(request.get("work")))
        version = self._file.save(made["text"], request.get("version"))
        return {"version": version, "notes": made["notes"]}


def _read(question: str, data: bytes) -> Json:
    """Answer "open" or "preview", whose body is a file."""
    query = bottle.request.query
    name, settings = query.getunicode("name") or "the file", query.getunicode("settings")
    upload = Upload(data, name, *settings_of(settings), "pasted" in query)
    if upload.is_pasted and starts_with_tags(data):  # in their quotes, they look like a header
        upload.options.setdefault("header", False)
    with advising("editor"):
        if question == "open":
            return opened(upload, "ask" in query)
        return preview(upload.plain()[0], name, upload.format, upload.options)


def _body() -> bytes:
    """Return the body from the socket: Bottle would put a large one in a temporary file."""
    stream, stated = bottle.request.environ["wsgi.input"], bottle.request.get("CONTENT_LENGTH", "")
    if not re.fullmatch(r"[0-9]{1,18}", stated):
        raise _refusal(411, "a request must state its Content-Length")
    size = int(stated)
    if size > MOST_BYTES:
        # A client that is still sending would see a broken connection, and not the refusal.
        left = size if size <= 4 * MOST_BYTES else 0
        while left and (chunk := stream.read(min(left, 2**20))):
            left -= len(chunk)
        raise _refusal(413, f"a request may hold up to {MOST_BYTES >> 20} MiB")
    body: bytes = stream.read(size)
    if len(body) < size:
        raise _refusal(400, "the request ends before its stated length")
    return body


def _response(status: int, body: bytes, kind: str = "application/json") -> Any:
    headers = _HEADERS | {"Content-Type": f"{kind}; charset=utf-8"}
    return bottle.HTTPResponse(body, status, headers)


def _refusal(status: int, reason: str) -> Any:
    return _response(status, json.dumps({"error": reason}).encode())
