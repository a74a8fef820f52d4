import io
import json
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planum import FormatError, Graph, check, load, read, save, write
from planum.core.arrays import offsets
from planum.formats.saved.document import dumps, loads, loads_with_rows
from planum.graph import IdRows

atoms = st.none() | st.integers() | st.text() | st.binary() | st.floats(allow_nan=False)
labels = st.recursive(atoms, lambda x: st.tuples(x, x) | st.frozensets(x, max_size=2), max_leaves=4)


@given(st.lists(st.tuples(labels, labels), max_size=4))
def test_labels_come_back_as_they_went_in(tmp_path_factory, edges):
    path = tmp_path_factory.getbasetemp() / "labels.json"
    g = Graph(edges, weights=range(len(edges)))
    write(g, path)
    assert read(path) == g


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "g.json").write_text("old")
    with pytest.raises(FormatError, match="cannot be saved"):
        write([(object(), 1)], path)
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"planum": 2}, "version 2"),
        ({"planum": "1"}, "version number"),
        ({"nodes": None}, '"nodes" must be a list'),
        ({"nodes": ["a", "a"]}, "more than one node"),
        ({"nodes": ["a", {}]}, "not a label"),
        ({"edges": [[0, 2]]}, "outside 0..1"),
        ({"edges": [[0, 10**30]]}, "integers"),
        ({"edges": [[0, True]]}, "not a pair of indices"),
        ({"edges": [[0, 1], [1]]}, r"edge 1 is \[1\], not a pair"),
        ({"edges": [[0, 1, 1], [1]]}, "edge 0 is"),
        ({"edges": [[0, -1]]}, "outside 0..1"),
        ({"weights": 3}, "one number for each"),
    ],
)
def test_a_malformed_document(tmp_path, change, message):
    document = {"planum": 1, "nodes": ["a", "b"], "edges": [[0, 1]], "unknown": 0}
    (path := tmp_path / "g.json").write_text(json.dumps(document))
    assert read(path).edges == [("a", "b")]
    path.write_text(json.dumps(document | change))
    with pytest.raises(FormatError, match=message):
        read(path)


def saved(result):
    save(result, file := io.BytesIO())
    return file.getvalue().decode()


def outcome(parse, text):
    try:
        document = parse(text)
    except FormatError as error:
        return str(error)
    if isinstance(document, dict):
        document = {k: x.tolist() if isinstance(x, IdRows) else x for k, x in document.items()}
    return repr(document)


ids = st.integers(0, 12) | st.sampled_from([10**k + j for k in range(2, 11) for j in (-1, 0)])
id_rows = st.lists(st.lists(ids, max_size=4), max_size=5)


@given(id_rows.filter(lambda rows: all(x < 2**31 for row in rows for x in row)))
def test_rows_are_written_as_the_standard_library_writes_lists(rows):
    flat = np.array([x for row in rows for x in row], np.int32)
    document = {"é": ["\ud800", 2**70, 1e-7], "edges": rows, "last": {}}
    held = IdRows(flat, offsets([len(row) for row in rows]))
    assert dumps(document | {"edges": held}).decode() == json.dumps(document) + "\n"


@given(id_rows, id_rows, st.sampled_from([None, 0, "\t", "\r "]), st.text(max_size=4))
def test_rows_are_read_as_the_standard_library_reads_lists(edges, rotation, indent, label):
    document = {
        "nodes": [label, "\U0001d53e\ud800"],
        "edges": edges,
        "planum": 1,
        "rotation": rotation,
    }
    text = json.dumps(document, indent=indent, ensure_ascii=False)
    assert outcome(loads_with_rows, text) == repr(document)
    if edges and all(x < 10**9 for row in edges for x in row):
        assert isinstance(loads_with_rows(text)["edges"], IdRows)


def test_each_small_damage_gives_what_the_standard_library_gives():
    text = '{"planum": 1, "é": [[1]], "edges": [[0, 1],[10 ,2]],\n"rotation": [[], [3], [ ]] } '
    marks = [*'[]{},:"-.e0 9\n\0\f', "", "٣", "NaN", "true", "9" * 9, "9" * 5000, '"edges":[[7]],']
    for i, mark in product(range(len(text) + 1), marks):
        for damaged in (
            text[:i] + mark + text[i:],
            text[:i] + mark + text[i + 1 :],
            text[:i] + mark,
        ):
            assert outcome(loads_with_rows, damaged) == outcome(loads, damaged)
    deep = '{"planum": 1, "edges": ' + "[" * 10**5 + "}"
    assert "nested too deeply" in outcome(loads_with_rows, deep)


def test_other_programs_rows_stay_lists():
    text = '{"nodes": ["planum", 0, 1], "edges": [[0, 1]]}'
    assert loads_with_rows(text)["edges"] == [[0, 1]]


def test_the_text_of_a_proof():
    g = Graph([("a", "b"), ("b", (1, 2**70)), ((1, 2**70), "a")], ["\ud800", "b", "a", (1, 2**70)])
    assert saved(check(g)) == (
        '{"planum": 1, "nodes": ["\\ud800", "b", "a", [1, 1180591620717411303424]], '
        '"edges": [[2, 1], [1, 3], [3, 2]], "planar": true, '
        '"rotation": [[], [1, 2], [0, 5], [3, 4]]}\n'
    )
    assert load(io.BytesIO(saved(check(g)).encode())).embedding == check(g).embedding


@pytest.mark.parametrize(
    ("rotation", "message"),
    [
        ([[0]], "a list of darts for each of 2 nodes"),
        ([[0], [2]], "lists 2, which is not a dart"),
        ([[0], [-1]], "lists -1, which is not a dart"),
        ([[0], [2**32 + 1]], "lists 4294967297, which is not a dart"),
        ([[0], [1.0]], "lists 1.0, which is not a dart"),
        ([[0], [float("nan")]], "lists nan, which is not a dart"),
        ([[0, 0], [1]], "lists dart 0 2 times"),
        ([[], [1]], "lists dart 0 0 times"),
        ([[1], [0]], "dart 1, listed at 'a', starts elsewhere"),
    ],
)
def test_a_malformed_rotation(rotation, message):
    document = {"planum": 1, "nodes": ["a", "b"], "edges": [[0, 1]], "rotation": rotation}
    with pytest.raises(FormatError, match=message):
        load(io.BytesIO(json.dumps(document).encode()))
