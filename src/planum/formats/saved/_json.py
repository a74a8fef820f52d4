"""Converting documents to JSON and back. The standard library does all but long rows of ids."""

import json
import re
from typing import Any

import numpy as np

from planum.formats.saved._rows import rows_text, scan_rows
from planum.graph import Document, FormatError, IdRows

_ROW_KEYS = ("edges", "rotation", "kept_rotation")
_BLANKS = r"[ \t\n\r]*+"
_OPENING, _COLON, _COMMA = (re.compile(f"{_BLANKS}{mark}{_BLANKS}") for mark in (r"\{", ":", ","))
_CLOSING = re.compile(rf"{_BLANKS}\}}{_BLANKS}")
_decode = json.JSONDecoder().raw_decode
_encode = json.JSONEncoder(allow_nan=False).encode


def dumps(document: Document) -> bytes:
    """Return the bytes that `json.dumps` would give, and a line feed."""
    pieces: list[Any] = [b"{"]
    for key, value in document.items():
        pieces.append(f"{', ' if len(pieces) > 1 else ''}{_encode(key)}: ".encode())
        if isinstance(value, IdRows):
            pieces.append(rows_text(value.values, value.start).data)
        else:
            pieces.append(_encode(value).encode())
    return b"".join([*pieces, b"}\n"])


def loads(text: str) -> Document:
    try:
        document: Document = json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise FormatError("the JSON is nested too deeply, or has too long a number") from None
    return document


def loads_with_rows(text: str) -> Document:
    """Return the document as `loads` does, but planum's edges and rotations perhaps as IdRows."""
    try:
        document = _members(text) if '"planum"' in text else None
    except (RecursionError, ValueError):
        document = None  # `loads` reports the error
    return document if document and "planum" in document else loads(text)


def _members(text: str) -> Document | None:
    # One byte for each character, so that offsets in the text and in the bytes agree.
    data = np.frombuffer(text.encode("ascii", "replace"), np.uint8)[: text.rfind("}") + 1]
    document, at = {}, 0
    mark = _OPENING.match(text)
    while mark:
        key, at = _decode(text, mark.end())
        if type(key) is not str or not (mark := _COLON.match(text, at)):
            return None
        scanned = scan_rows(data, mark.end()) if key in _ROW_KEYS and key not in document else None
        document[key], at = scanned or _decode(text, mark.end())
        mark = _COMMA.match(text, at)
    return document if _CLOSING.fullmatch(text, at) else None
