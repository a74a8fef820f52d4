"""A netlist as a table, with a row for each pin."""

import re
from collections.abc import Sequence
from itertools import islice

from planum.core.advice import spelled
from planum.core.spelling import did_you_mean
from planum.formats.reading import Reading, fault, shown
from planum.formats.tables._options import unguarded
from planum.formats.tables._sample import Row, Sample, find_dialect
from planum.graph import FormatError, InputError

# The names of the part, the pin and the net, the likeliest first, without blanks or signs.
_NAMES = (
    ("refdes", "ref", "reference", "designator", "referencedesignator", "part", "component"),
    ("pinnumber", "pinno", "pinnum", "pad", "padnumber", "pin"),
    ("net", "netname", "signal", "signalname"),
)
_MOST_TITLE_ROWS = 20
_PIN = re.compile(r"[A-Za-z]{0,2}[0-9]+")


def rows(sample: Sample, reading: Reading, indent: int = 0) -> list[tuple[str, str, str]]:
    """Return the (part, pin, net) of each row. `indent` counts a sheet's empty first columns."""
    if reading.columns is not None and len(reading.columns) != 3:
        raise InputError("for a netlist, columns must name three: the part, the pin and the net")
    dialect = find_dialect(sample, reading.delimiter, reading.skip, reading.format == "csv")
    table = list(sample.rows(dialect))
    header, columns = _find_header(table, reading, indent)
    found, known = [], dict[tuple[str, str], str]()
    for row in table:
        is_comment = row.marked and not (row.is_tag and len(row.cells) > max(columns))
        if is_comment or (header and (row.line <= header.line or row.cells == header.cells)):
            continue
        part, pin, net = (row.cells[c] if c < len(row.cells) else "" for c in columns)
        if not part or not pin:
            raise fault(
                row.line, f"this row has no {'pin' if part else 'part'}: {shown(row.cells)}"
            )
        if header and len(row.cells) > header.width:
            raise fault(row.line, "this row has more cells than the header: put names in quotes")
        if net and known.setdefault((part, pin), net) != net:
            nets = f"{known[part, pin]!r} and {net!r}"
            raise fault(row.line, f"pin {pin} of {part!r} is on two nets, {nets}")
        found.append((part, pin, net))
    if not found:
        raise FormatError("it lists no pins")
    nets_named = list({net: None for _, _, net in found if net})
    plain = dict(zip(nets_named, unguarded(nets_named), strict=True))
    return [(part, pin, plain.get(net, net)) for part, pin, net in found]


def _find_header(table: list[Row], reading: Reading, indent: int) -> tuple[Row | None, list[int]]:
    """Return the header, if there is one, and the columns of the part, the pin and the net."""
    given = reading.columns or ()
    plain = [row for row in table if not row.marked]
    if any(isinstance(name, str) for name in given):
        for row in islice(table, _MOST_TITLE_ROWS):
            if all(name in row.cells for name in given if isinstance(name, str)):
                return row, _numbers(given, row.cells, indent)
        cells = plain[0].cells if plain else []
        name = next((x for x in given if isinstance(x, str) and x not in cells), given[0])
        raise FormatError(f"there is no column {name!r}{did_you_mean(name, cells)}")
    for row in islice(table, _MOST_TITLE_ROWS * (reading.header is not False)):
        words = [re.sub(r"[\W_]", "", cell.lower()) for cell in row.cells]
        columns = [next((words.index(x) for x in names if x in words), -1) for names in _NAMES]
        if min(columns) >= 0:
            return row, _numbers(given, (), indent) or columns
    columns = _numbers(given, (), indent) or [0, 1, 2]
    if reading.header is not None or not plain:
        return plain[0] if reading.header and plain else None, columns
    are_pins = [bool(_PIN.fullmatch("".join(row.cells[columns[1] :][:1]))) for row in plain]
    if not given and not (all(are_pins) and max(len(row.cells) for row in plain) == 3):
        raise FormatError(
            f"no header names the part, the pin and the net, in {shown(plain[0].cells)}: add one, "
            f"or give the three columns by name or by number, as in {spelled(columns=(1, 2, 3))}"
        )
    if not given:
        reading.warn("it has no header, so its columns are taken as the part, the pin and the net")
    elif not are_pins[0]:
        reading.warn(f"the first row is taken as a header; if not, use {spelled(header=False)}")
    return None if are_pins[0] else plain[0], columns


def _numbers(given: Sequence[str | int], names: Sequence[str], indent: int) -> list[int]:
    columns = [names.index(x) if isinstance(x, str) else x - 1 - indent for x in given]
    if len(set(columns)) < len(columns) or min(columns, default=0) < 0:
        raise InputError(f"columns must be three different ones of the table, not {list(given)}")
    return columns
