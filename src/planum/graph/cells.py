"""What the cells of a table mean, whether they come from a file, a workbook or a data frame."""

import math
import re
from decimal import Decimal
from itertools import filterfalse
from unicodedata import is_normalized, normalize

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")  # as Python prints it, so that "007" stays text
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]{3,6}[!?])")
TOTALS = re.compile(r"(?i)(?:grand |row |col(?:umn)? )?(?:totals?|sums?|summe|gesamt)|all")
_GROUPED = r"[-+]?(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d*)(?:[{mark}]\d*)?"
_NUMBERS = {
    mark: re.compile(_GROUPED.format(mark=mark, group=group) + r"(?:[eE][-+]?\d+)?")
    for mark, group in (".,", ",.")
}
_REAL = re.compile(r"-?(?:0|[1-9][0-9]{0,15})(?:[.,][0-9]{1,30})?(?:[eE]\+[01]?[0-9])?")
_MISSING = re.compile(r"(?i)nan|n/?a|null|none|inf|-+|\?")


class Numeral(str):
    """The text of a cell that holds a number already, so that no decimal mark applies to it."""


def real(token: str) -> float | None:
    try:
        value = float(token)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in token else None


def number(cell: str, mark: str) -> float | None:
    """Return the value of a cell whose decimal mark is `mark`; thousands may be grouped."""
    if type(cell) is Numeral or (cell.isdigit() and cell.isascii()):
        return real(cell)
    cell = normalize("NFKC", cell).replace("\u2212", "-")
    if not _NUMBERS[mark].fullmatch(cell):
        return None
    return real(re.sub(rf"[^-+\deE{mark}]", "", cell).replace(",", "."))


def any_number(cell: str) -> float | None:
    value = number(cell, ".")
    return number(cell, ",") if value is None else value


def is_number(cell: str) -> bool:
    return not cell[:1].isalpha() and any_number(cell) is not None


def whole_numbers(labels: list[str]) -> list[str] | None:
    """Return plain integers, if all labels are whole numbers and some are spelled like 1.0."""
    if all(map(INTEGER.fullmatch, labels)) or not all(map(_REAL.fullmatch, labels)):
        return None
    if any(re.search(r"[.,][0-9]{3}$", label) for label in labels):  # 1.000 may be a thousand
        return None
    values = [Decimal(label.replace(",", ".")) for label in labels]
    return [str(int(value)) for value in values] if all(v == int(v) for v in values) else None


def accidents(labels: list[str], joined: str = "") -> list[str]:
    """Return warnings about a label that may mean a missing value, and two that look alike.

    `joined` has all the labels with a control character between them, if that is at hand.
    """
    joined, found = joined or "\n".join(labels), []
    words = filterfalse(INTEGER.fullmatch, labels)
    if all(map(_MISSING.fullmatch, words)) and any(map(INTEGER.fullmatch, labels)):
        odd = next(filterfalse(INTEGER.fullmatch, labels), None)
    else:
        odd = next(filter(SPREADSHEET_ERROR.fullmatch, labels), None) if "#" in joined else None
    if odd:
        found.append(f"{odd!r} is read as a node, but may mean a missing value")
    first: dict[str, str] = {}
    for label in () if is_normalized("NFKC", joined) else labels:
        if (other := first.setdefault(normalize("NFKC", label), label)) != label:
            return [*found, f"{other!a} and {label!a} look alike, but are read as two nodes"]
    return found


def says_directed(cell: object) -> bool | None:
    """Return what a cell of Gephi's column "Type" says; None if it is about something else."""
    return {"directed": True, "undirected": False}.get(str(cell).lower())
