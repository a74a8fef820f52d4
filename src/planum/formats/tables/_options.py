"""The user's options for a table, and the wording that the readers of tables share."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from planum.core.advice import Doubt, doubt, way
from planum.formats.reading import Reading
from planum.graph.cells import number

AS_EDGES = way("an edge in each row", format="edgelist")
FORMULA = re.compile(r"'*\s*[=+\-@]")  # written behind an apostrophe, so that it stays text


class TableOptions(NamedTuple):
    format: str = "edgelist"
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    decimal: str | None = None
    skip: int = 0
    forced: bool = False  # the rows are edges, whatever they look like
    verbatim: bool = False  # planum wrote it, so no label needs correcting
    names: Sequence[str] = ()  # those that the format gives to its columns
    indent: int = 0  # the empty columns at the left of a sheet, which its rows leave out

    @classmethod
    def of(cls, reading: Reading, format: str) -> "TableOptions":
        return cls(format, *(getattr(reading, name) for name in cls._fields[1:8]))


def decimal_doubt(cell: str) -> Doubt:
    values = [f"{x:g}" for mark in ".," if (x := number(cell, mark)) is not None]
    return doubt(
        f"{cell} may be {' or '.join(values)}"
        if values[1:]
        else f"{cell} has another decimal mark",
        way("a decimal point", decimal="."),
        way("a decimal comma", decimal=","),
    )


def unguarded(labels: list[str], joined: str = "") -> list[str]:
    """Return the labels without apostrophes that guard formulas, unless two would be equal."""
    if "'" not in (joined or "".join(labels)):
        return labels
    plain = [
        name[1:].strip() if name[0] == "'" and FORMULA.match(name) else name for name in labels
    ]
    return plain if len(set(plain)) == len(plain) else labels
