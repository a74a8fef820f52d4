"""The compiled pass gives the graph, the warnings and the errors of the careful reader.

PLANUM_FUZZ multiplies the number of random texts.
"""

import gzip
import io
import math
import os
import random
import tracemalloc
import warnings

import numpy as np
import pytest

from planum import FormatError, read
from planum.formats import input
from planum.formats.readers import examine
from planum.formats.scanning import _numerals, _scanned
from planum.formats.tables import _sample, _signs, _text
from planum.graph import ends

ROUNDS = 250 * int(os.environ.get("PLANUM_FUZZ", "1"))
SPACES = [chr(c) for c in range(0x3001) if chr(c).isspace()]
ODD = [
    *SPACES,
    *"\"'#%/(){}-<=>→–,;|:.*&\0\x01\ufeffcé0 \t\n",
    *('""', "//", "# ", "\n#", "\n% ", "\n\n", " -> ", " -- ", " {}", "\r\n", "e5", "e999"),
]
ODD_CELLS = [
    *("", "nan", "#N/A", "007", "-0", "1.0", "1.500", "1,5", ".5", "5.", "+1", "'=A1", "=A1"),
    *("true", "1e400", "1" * 19, "source", "target", "a", "b", "e\u0301", "\xe9", "x y", 'say "x"'),
    *("(0, 1)", "a\xa0b", "->", "{'weight': 2}", "{'kind': 2}", "pp", "&amp;", "0", "99999"),
]
LABELS = [
    str,
    lambda v: str(v * 10**9 - 7),
    "n{}".format,
    "node number {}".format,
    "http://example.org/some/long/path/{}/x".format,
    "{}Köln€".format,
    "東京{}、".format,
    "{}.0".format,
    "abcdefg{}".format,
    "#tag{}".format,
]
VALUES = [
    lambda rng: str(rng.randint(-2, 3)),
    lambda rng: str(rng.randrange(10**12)),
    lambda rng: repr(rng.uniform(-1, 1) * 10 ** rng.randint(-30, 30)),
    lambda rng: f"{rng.random():.3f}",
    lambda rng: f"{rng.random() * 9:.2f}".replace(".", ","),
    lambda rng: rng.choice(["road", "rail, old", "", "'-x"]),
    lambda rng: rng.choice(["True", "false"]),
    lambda rng: rng.choice(["1.5", "2", ""]),
]
HEADERS = [
    *(None, None, None, "source target weight kind", "from to cost year", "a b c d", "0 1 2 3"),
    *("id source target weight", "Target Source x y", "#source target size t", " u v w"),
]
OPTIONS = [
    *([{}] * 12),
    *({"header": True}, {"header": False}, {"format": "edgelist"}, {"skip": 1}),
    *({"columns": c} for c in ((2, 1), (1, 2, 3), (2, 3), (1, 2, 1), ("source", "target"))),
    *({"decimal": mark} for mark in ".,"),
]


def pairs(rng, n, m=0):
    if rng.random() < 0.2:  # a tree, in which no source recurs
        return [(v, rng.randrange(1, v)) for v in range(2, (m or n) + 1)]
    return [(rng.randint(1, n), rng.randint(1, n)) for _ in range(m or rng.randint(20, 50))]


def spoiled(rng, rows):
    for _ in range(rng.choice([0, 0, 0, 1, 1, 3])):
        row = rng.choice(rows)
        at, change = rng.randrange(len(row) + 1), rng.randrange(5)
        if change == 0:
            del row[at:]
        elif change == 1:
            row[:] = rows[0]
        else:
            row[at : at + 1] = [rng.choice(ODD_CELLS)]
    return rows


def joined(rng, rows, mark=" "):
    return "".join(mark.join(map(str, row)) + "\n" for row in spoiled(rng, rows))


def table(rng, m=0):
    label, mark = rng.choice(LABELS), rng.choice([*",,,;;\t\t|  ", ", ", " \t "])
    values = rng.choices(VALUES, k=rng.choice([0, 0, 1, 1, 2]))
    edges = pairs(rng, rng.choice([9, 30, 60]), m)
    rows = [[label(u), label(v), *(value(rng) for value in values)] for u, v in edges]
    if header := rng.choice(HEADERS):
        if header.startswith(("id", " ")):
            rows = [[str(i), *row] for i, row in enumerate(rows)]
        rows.insert(0, header.split(" ")[: len(rows[0])])
    always = rng.random() < 0.2

    def cell(text):
        needed = always or '"' in text or (mark.strip() or mark[0]) in text
        return '"' + text.replace('"', '""') + '"' if needed else text

    lines = [mark.join(map(cell, row)) for row in spoiled(rng, rows)]
    if mark == " " and not values and rng.random() < 0.5:
        lines = [line + rng.choice([" {}", " {'weight': 1.5}", " # why"]) for line in lines]
    top = rng.choice(
        [*[""] * 6, "# made up\n", "%x,y\n", "My roads\n", "% sym positive\n", "\ufeff"]
    )
    return top + "\n".join(lines) + rng.choice(["", "\n"]), rng.choice(["g.csv", "g.txt", "g.tsv"])


def sif(rng, m=0):
    label, more = rng.choice(LABELS), rng.choice([[1], [0, 1, 1, 3]])
    rows = [
        [label(u), rng.choice(["pp", "pd"]), *map(label, range(v, v + k))][: 2 + k if k else 1]
        for u, v in pairs(rng, 9, m)
        for k in rng.choices(more)
    ]
    return joined(rng, rows, rng.choice(" \t")), rng.choice(["g.sif", "g.sif", "g.txt"])


def numbered_rows(rng, n, further):
    values = rng.choices(VALUES[:4], k=further)
    return [[u, v, *(value(rng) for value in values)] for u, v in pairs(rng, n)]


def matrix_market(rng):
    field = rng.choice(["pattern", "real", "real", "integer", "unsigned-integer", "complex"])
    rows = numbered_rows(rng, 20, {"pattern": 0, "complex": 2}.get(field, 1))
    rows += [[v, u, *rest] for u, v, *rest in rows] * rng.randrange(2)
    banner = f"%%MatrixMarket matrix coordinate {field} {rng.choice(['general', 'symmetric'])}"
    return f"{banner}\n% note\n20 20 {len(rows)}\n{joined(rng, rows)}", "g.mtx"


def dimacs(rng):
    letter = rng.choice([["e"], ["a"], []])
    rows = [[*letter, *row] for row in numbered_rows(rng, 20, rng.choice([0, 1, 3]))]
    problem = f"p {rng.choice(['edge', 'min'])} 20 {len(rows)}"
    return f"c note\n{problem}\nn 1 s\n{joined(rng, rows)}c end\n", "g.gr"


def pajek(rng):
    label, shape = rng.choice(LABELS), rng.choice([[], ["ellipse"], ["0.5"]])
    axes = rng.choices(VALUES[:4], k=rng.choice([0, 2, 3]))
    nodes = [[v, f'"{label(v)}"', *(axis(rng) for axis in axes), *shape] for v in range(1, 21)]
    text = "*Vertices 20\n" + joined(rng, nodes) * rng.choice([0, 1, 1, 1])
    for section in rng.choices(["Arcs", "Edges", "Edges", "Edgeslist"], k=rng.randint(1, 2)):
        text += f"*{section}\n" + joined(rng, numbered_rows(rng, 20, rng.randrange(2)))
    return text, "g.net"


def outcome(text, name, options):
    stream = io.BytesIO(text if isinstance(text, bytes) else text.encode())
    stream.name = name
    with warnings.catch_warnings(action="always", record=True) as said:
        try:
            (g, *_), count, reading = examine(stream, **options)
            arrays = [a if a is None else a.tolist() for a in (g.ends, g.weights, g.positions)]
            data = [{k: list(c) for k, c in d.items()} for d in (g.node_data, g.edge_data)]
            found = g.nodes, arrays, data, g.directed, count, reading.facts, reading.guesses
        except FormatError as error:
            found = str(error)
    return repr(found), [str(warning.message) for warning in said]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "seed"),
    [*((table, seed) for seed in range(4)), (sif, 0), (matrix_market, 0), (dimacs, 0), (pajek, 0)],
)
def test_both_readers_agree(make, seed, monkeypatch):
    rng, scans, whole = random.Random(seed), [], _scanned.Scan
    monkeypatch.setattr(_scanned, "Scan", lambda *parts: scans.append(1) or whole(*parts))
    for _ in range(ROUNDS):
        text, name = make(rng)
        for _ in range(rng.choice([0, 0, 1, 2])):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(ODD) + text[at + rng.randrange(2) :]
        options = rng.choice(OPTIONS) if make is table else {}
        monkeypatch.setattr(ends, "SAMPLE_ROWS", rng.choice([4, 12, 400]))
        monkeypatch.setattr(_scanned, "LARGE", math.inf)
        careful = outcome(text, name, options)
        monkeypatch.setattr(_scanned, "LARGE", 0)
        monkeypatch.setattr(_scanned, "BLOCK", rng.choice([1, 99, 9999]))
        assert outcome(text, name, options) == careful, (text, name, options)
    assert len(scans) > ROUNDS / 3


LAST_LINES = [
    *([b""] * 12),
    *(b'# planum edgelist labels: {"n1": 1}\n', b"#\n1 2\n", b"K\xf6ln,Bonn\n", b"\x1a", b"# \xff"),
    *(b'"a\nb",c\n', b"*Vertices 3\n", b"source,target\n"),
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_streamed_file_is_read_as_its_whole_text(seed, monkeypatch):
    rng, whole, text_of = random.Random(seed), [], input.Input.text
    monkeypatch.setattr(input.Input, "text", lambda *given: whole.append(1) or text_of(*given))
    monkeypatch.setattr(_sample, "TOP_SIZE", 999)
    monkeypatch.setattr(_signs, "_SAMPLE", 999)
    monkeypatch.setattr(input, "_HEAD", 999)
    monkeypatch.setattr(ends, "SAMPLE_ROWS", 300)
    monkeypatch.setattr(_scanned, "LARGE", math.inf)
    rounds = ROUNDS // 3
    for _ in range(rounds):
        text, name = table(rng, 700) if rng.random() < 0.9 else sif(rng, 700)
        for _ in range(rng.choice([0, 0, 0, 1, 2])):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(ODD) + text[at + rng.randrange(2) :]
        data = text.encode() + rng.choice(LAST_LINES)
        data = data.replace(b"\n", rng.choice([b"\n", b"\n", b"\r\n"]))
        data = gzip.compress(data) if rng.random() < 0.3 else data
        name, options = rng.choice([name, name, "g"]), rng.choice(OPTIONS)
        monkeypatch.setattr(input, "BLOCK", rng.choice([99, 999]))
        monkeypatch.setattr(_text, "TOP", math.inf)
        careful = outcome(data, name, options)
        monkeypatch.setattr(_text, "TOP", len(text) * rng.randint(5, 8) // 10)
        assert outcome(data, name, options) == careful, (data, name, options)
    assert len(whole) < 1.85 * rounds  # so many were streamed to the end


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_memory_goes_with_the_graph_and_not_with_its_text(pack):
    rng = random.Random(1)
    names = [rng.randbytes(100).hex() for _ in range(300)]
    rows = (f"{rng.choice(names)},{rng.choice(names)}\n" for _ in range(1000))
    block = "".join(rows).encode()
    stream = io.BytesIO(pack(b"source,target\n" + block) + pack(block) * 79)
    tracemalloc.start()
    try:
        assert read(stream).m == 80_000
        assert tracemalloc.get_traced_memory()[1] < 80 * len(block) / 3
    finally:
        tracemalloc.stop()


def test_a_cycle_in_metis_is_no_long_table():
    n = 50_000
    text = f"{n} {n}\n" + "".join(f"{(v - 1) % n + 1} {(v + 1) % n + 1}\n" for v in range(n))
    assert len(text) > _text.TOP
    assert examine(io.BytesIO(text.encode()))[2].format == "metis"


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("source,target\n", "n{u},n{v}\n"),
        ("", "n{u},n{v}\n"),
        ('\ufeff"","from","to","weight"\r\n', '"{e}","Köln, {u}","the ""{v}""",{w}\r\n'),
        ("# FromNodeId\tToNodeId\n", "{u}\t{v}\n"),
        ("#source,target,year,kind\n", "{u}, {v}, {e}, road\n"),
        ("Von;Nach;Gewicht\n", "東京{u};東京{v};{u},5\n"),
        ("", "{u} {v} {{'weight': {w}}}\n"),
        ("% asym positive\n", "{u} {v} {w} {e}\n"),
    ],
)
def test_usual_tables_are_not_split_row_by_row(top, row, monkeypatch):
    rng = random.Random(1)
    rows = (
        row.format(e=e + 1, u=rng.randrange(999), v=rng.randrange(999), w=rng.random())
        for e in range(9000)
    )
    text = top + "".join(rows)
    with monkeypatch.context() as patch:
        patch.setattr(_scanned, "LARGE", math.inf)
        careful = outcome(text, "g.txt", {})
    monkeypatch.setattr("planum.formats.tables._edges._split", None)
    assert outcome(text, "g.txt", {}) == careful
    with warnings.catch_warnings(action="ignore"):
        assert read(io.BytesIO(text.encode())).m == 9000


def test_numbers_are_rounded_as_python_rounds_them():
    rng = random.Random(1)
    texts = ["9007199254740993", "4503599627370497.5", "-0.0", "1e22", "1e23", "5e-324", ".5", "5."]
    for _ in range(40 * ROUNDS):
        x = rng.uniform(-1, 1) * 10 ** rng.randint(-8, 17)
        tie = f"{rng.randrange(2**50, 2**53)}.{rng.choice([5, 25, 75, 125, 499, 501])}"
        texts += repr(x), f"{x:.18e}", f"{x:.{rng.randrange(25)}f}", tie
    packed = "".join(text + "\0" for text in texts).encode()
    values = _scanned.CodedCells(np.arange(len(texts)), packed, len(texts)).reals()
    assert list(map(repr, values.tolist())) == [repr(float(text)) for text in texts]
    assert np.isnan(_numerals.reals(packed, len(texts), ".")).mean() < 0.4


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("row", ["a{}b c", "{}a,b", "a{},b", '"a{}",b'])
def test_all_white_space_is_known(space, row, monkeypatch):
    monkeypatch.setattr(_scanned, "LARGE", 0)
    text, mark = row.format(space), "," if "," in row else " "
    found = _scanned.scan(
        text, 0, len(text), _scanned.ScanSyntax(mark, "", True), [[0, 1, 2]], [True]
    )
    assert found is None or found.groups[0].texts() == list("abc" if mark == " " else "ab")
