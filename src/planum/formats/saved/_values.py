"""Labels and column values as JSON. A type that JSON lacks becomes an object with one key."""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from planum.graph import FormatError, Label

# A subclass comes before its base.
_AS_TEXT: dict[str, tuple[type, Callable[[str], Any]]] = {
    "datetime": (datetime, datetime.fromisoformat),
    "date": (date, date.fromisoformat),
    "time": (time, time.fromisoformat),
    "decimal": (Decimal, Decimal),
    "fraction": (Fraction, lambda text: Fraction(*map(int, text.split("/")))),
    "complex": (complex, complex),
}
_COLLECTIONS: dict[str, Any] = {"tuple": tuple, "set": set, "frozenset": frozenset}
_PLAIN = frozenset((str, int, bool, type(None)))


def are_plain(values: Iterable[Any]) -> bool:
    """Return whether each is its own encoding, as a label and as a value."""
    return _PLAIN.issuperset(map(type, values))


def encode_label(label: Label) -> Any:
    """Return a label as JSON, in which a tuple becomes an array."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, float) and not math.isfinite(label):
        return {"float": repr(label)}
    if label is None or isinstance(label, str | int | float):
        return label
    if isinstance(label, tuple):
        return [encode_label(part) for part in label]
    if isinstance(label, frozenset):
        return {"frozenset": sorted(map(encode_label, label), key=repr)}
    if isinstance(label, bytes):
        return {"bytes": label.hex()}
    raise FormatError(
        f"the label {label!r} cannot be saved: JSON holds text, numbers, booleans, None, bytes, "
        "and tuples and frozensets of these"
    )


def decode_label(value: Any) -> Label:
    if isinstance(value, list):
        return tuple(map(decode_label, value))
    if not isinstance(value, dict):
        return value
    try:
        match value:
            case {"frozenset": list(parts)}:
                return frozenset(map(decode_label, parts))
            case {"bytes": str(digits)}:
                return bytes.fromhex(digits)
            case {"float": "inf" | "-inf" as word}:
                return float(word)
    except ValueError:
        pass
    raise FormatError(f"{json.dumps(value)} is not a label")


def encode_value(value: Any, strange: list[Any]) -> Any:
    """Return a value as JSON. One of an unknown type becomes text, and is added to `strange`."""
    if isinstance(value, np.generic) and value.dtype.kind not in "mM":
        value = float(value) if value.dtype.kind == "f" else value.item()
    if value is None or isinstance(value, str | int | float | bytes):
        return encode_label(value)
    if isinstance(value, list):
        return [encode_value(part, strange) for part in value]
    if isinstance(value, Mapping):
        return {"dict": [encode_value(list(pair), strange) for pair in value.items()]}
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return {"array": encode_value(value.tolist(), strange)}
    for word, kind in _COLLECTIONS.items():
        if isinstance(value, kind):
            parts = encode_value(list(value), strange)
            return {word: parts if kind is tuple else sorted(parts, key=repr)}
    for word, (kind, _) in _AS_TEXT.items():
        if isinstance(value, kind) and value == value:  # not pandas.NaT
            return {word: str(value)}
    strange.append(value)
    return str(value)


def decode_value(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(decode_value, value))
    if not isinstance(value, dict):
        return value
    try:
        ((word, content),) = value.items()
        if word in _AS_TEXT and isinstance(content, str):
            return _AS_TEXT[word][1](content)
        if word in _COLLECTIONS and isinstance(content, list):
            return _COLLECTIONS[word](decode_value(content))
        if word in ("dict", "array"):
            return (dict if word == "dict" else np.array)(decode_value(content))
        return math.nan if value == {"float": "nan"} else decode_label(value)
    except (TypeError, ValueError, ArithmeticError):
        raise FormatError(f"{json.dumps(value)[:80]} is not a value") from None
