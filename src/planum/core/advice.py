"""Ambiguities in an input and the options that resolve them, worded for each interface.

The interfaces are Python, the command line and the editor.
"""

import json
import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal, NamedTuple

from planum.core.errors import FormatError

Place = Literal["python", "command", "editor"]
_PLACE = ContextVar[Place]("place", default="python")
_NOTES = ContextVar[list[str] | None]("notes", default=None)


class Way(NamedTuple):
    """One resolution of a doubt: its meaning, as a noun phrase, and the options that select it."""

    meaning: str
    options: Mapping[str, Any]


class Doubt(NamedTuple):
    """An ambiguity in the input, and its possible resolutions. See `doubt_of`."""

    problem: str
    ways: tuple[Way, ...] = ()

    def __str__(self) -> str:
        if not self.ways:
            return self.problem
        if _PLACE.get() == "editor":
            return f"{self.problem}: choose " + ", or ".join(way.meaning for way in self.ways)
        ways = (f"{spelled(**way.options)} for {way.meaning}" for way in self.ways)
        return f"{self.problem}: use " + ", or ".join(ways)

    def at(self, line: int) -> "Doubt":
        return self._replace(problem=f"line {line}: {self.problem}")

    def refusal(self) -> FormatError:
        error = FormatError(str(self))
        vars(error).update(doubt=self)
        return error


def doubt(problem: str, *ways: Way) -> Doubt:
    return Doubt(problem, ways)


def doubt_of(fault: Exception) -> Doubt:
    """Return the doubt of an error or a warning; one without ways if it has none."""
    return getattr(fault, "doubt", None) or Doubt(str(fault))


def way(meaning: str, **options: Any) -> Way:
    return Way(meaning, options)


def spelled(**options: Any) -> str:
    """Return options as the current interface writes them. A value of `...` is left blank."""
    if _PLACE.get() == "editor":
        return " and ".join(f'the setting "{name}"' for name in options)
    if _PLACE.get() == "command":
        return " ".join(map(_flag, options, options.values()))
    return ", ".join(f"{name}={_literal(value)}" for name, value in options.items())


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))})"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False) if value.isprintable() else repr(value)
    return "" if value is ... else repr(value)


def _flag(name: str, value: Any) -> str:
    if value is ... or isinstance(value, bool):
        return f"--{'no-' * (value is False)}{name}"
    text = ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
    return f"--{name} {shlex.quote({' ': 'space', chr(9): 'tab'}.get(text, text))}"


@contextmanager
def advising(place: Place) -> Iterator[None]:
    """Word advice for the interface `place`, in this thread, and collect notes for its report."""
    tokens = _PLACE.set(place), _NOTES.set([])
    try:
        yield
    finally:
        _PLACE.reset(tokens[0])
        _NOTES.reset(tokens[1])


def note(choice: str) -> None:
    """Record a choice that needs no warning, but belongs in a report."""
    if (notes := _NOTES.get()) is not None:
        notes.append(choice)


def take_notes() -> list[str]:
    """Return the notes that no report has shown yet."""
    notes = _NOTES.get() or []
    taken, notes[:] = list(dict.fromkeys(notes)), []
    return taken
