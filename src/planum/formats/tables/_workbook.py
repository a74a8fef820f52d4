"""A sheet of an Excel or OpenDocument workbook, as a table. calamine does the parsing."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from planum.core.advice import doubt, way
from planum.core.extras import import_extra
from planum.core.spelling import did_you_mean
from planum.core.words import counted
from planum.formats.input import MAX_UNPACKED, Input
from planum.formats.reading import FREE_ITEMS, Reading, Stored, shown
from planum.formats.tables._options import TableOptions
from planum.formats.tables._sample import Row, Sample
from planum.formats.tables._text import graphs_of
from planum.graph import FormatError
from planum.graph.cells import Numeral

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,10})"[^>]*(?<!/)>')
# A cell that holds an error, or a formula that no program has calculated yet.
_LOST = re.compile(
    rb'<(?:\w+:)?c r="(\w+)"(?:[^>]*? t="e"|(?![^>]*? t="str")[^>]*+>\s*+<(?:\w+:)?f\b'
    rb"(?:[^>]*?/>|[^<]*+<[^>]*+>)(?!\s*+<(?:\w+:)?v>[^<]))"
)
_DAMAGE = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError)


def parse(source: Input, reading: Reading) -> Iterator[Stored]:
    rows, left, name = sheet_rows(source, reading)
    options = TableOptions.of(reading, reading.facts.pop("layout", "excel"))._replace(indent=left)
    yield from graphs_of(Sample(sheet=rows), options, reading)
    reading.facts["sheet"] = name


def sheet_rows(source: Input, reading: Reading) -> tuple[list[Row], int, str]:
    """Return the rows of the chosen sheet, how many empty columns precede them, and its name."""
    calamine = import_extra("python_calamine", "excel")
    data = bytes(source.data(reading))
    _require_room(data)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        name = _chosen(book, reading)
        sheet = book.get_sheet_by_name(name)
        values = sheet.to_python()
    except calamine.CalamineError as error:
        raise FormatError(f"this is not a readable workbook: {error}") from None
    if lost := _lost_cells(data, book.sheet_names.index(name)):
        reading.warn(
            f"the sheet has {counted(len(lost), 'cell')} with an error, or with a formula that has "
            f"no stored value, such as {lost[0]}. They are read as empty: fix them in a "
            "spreadsheet program, and save the workbook there"
        )
    top, left = sheet.start if values else (0, 0)
    rows = []
    for line, row in enumerate(values, top + 1):
        cells = list(map(_text, row))
        while cells and not cells[-1]:
            cells.pop()
        rows.append(Row(line, cells, width=len(row)))
    return rows, left, name


def _lost_cells(data: bytes, sheet: int) -> list[str]:
    """Return the cells of an .xlsx sheet that calamine gives as empty, although they are not."""
    with suppress(*_DAMAGE, LookupError), zipfile.ZipFile(io.BytesIO(data)) as book:
        ids = re.findall(rb'<(?:\w+:)?sheet [^>]*?:id="([^"]*)"', book.read("xl/workbook.xml"))
        links = re.findall(rb"<Relationship [^>]*", book.read("xl/_rels/workbook.xml.rels"))
        link = [link for link in links if b'Id="%s"' % ids[sheet] in link][0]  # noqa: RUF015
        target = re.findall(r'Target="(?:/xl/)?([^"]*)"', link.decode(errors="replace"))[0]
        xml = book.read("xl/" + target)
        if any(sign in xml for sign in (b't="e"', b"<f", b":f>", b":f ")):
            return [cell.decode() for cell in _LOST.findall(xml)]
    return []


def _require_room(data: bytes) -> None:
    """Refuse a huge sheet: calamine allocates its whole rectangle, and aborts if it cannot."""
    with (
        suppress(*_DAMAGE),
        zipfile.ZipFile(io.BytesIO(data)) as book,
    ):
        if sum(part.file_size for part in book.infolist()) > MAX_UNPACKED:
            raise FormatError("it unpacks to more than the limit of 2 GiB: save the sheet as CSV")
        for name in book.namelist():
            if "worksheets/" in name and (cells := _CELL.findall(book.read(name))):
                letters = max({c for c, _ in cells}, key=lambda c: (len(c), c))
                width = sum((c - 64) * 26**k for k, c in enumerate(letters[::-1]))
                height = max(int(row) for _, row in cells)
                if width * height > FREE_ITEMS + 8 * len(cells):
                    raise FormatError(
                        f"a sheet reaches to {letters.decode()}{height}, but is nearly empty: "
                        "delete the stray cells"
                    )


def _chosen(book: Any, reading: Reading) -> str:
    names: list[str] = book.sheet_names
    if (wanted := reading.sheet) is not None:
        if str(wanted) in names and isinstance(wanted, str):
            return wanted
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
            return names[int(wanted) - 1]
        listed = shown(names) + did_you_mean(wanted, names)
        raise FormatError(f"there is no sheet {wanted!r}: it has {listed}")
    if len(names) > 1:
        names = [name for name in names if book.get_sheet_by_name(name).height] or names[:1]
    if len(names) > 1:
        titled = [name for name in names if name.strip().lower() in ("edges", "links", "arcs")]
        others = [name for name in names if name not in titled]
        ways = [way(f"the sheet {name!r}", sheet=name) for name in [*titled, *others][:5]]
        if len(titled) != 1:
            raise doubt(f"any of the sheets {shown(names)} may hold the graph", *ways).refusal()
        reading.warn(doubt(f"only the sheet {titled[0]!r} is read, and not {shown(others)}", *ways))
        return titled[0]
    if not names:
        raise FormatError("the workbook has no sheet")
    return names[0]


def _text(value: object) -> str:
    if not isinstance(value, float):
        return str(value).strip()
    return str(int(value)) if value.is_integer() and abs(value) < 2**53 else Numeral(value)
