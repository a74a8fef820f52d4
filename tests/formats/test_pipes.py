"""A pipe gives what a file gives, as it arrives, and a long table in it is not held whole."""

import gzip
import io
import tempfile
import tracemalloc

import pytest

from planum import FormatError, generate, read, read_all, read_maps, write_all


class Pipe:
    """Gives one piece at a time, and counts them."""

    def __init__(self, pieces):
        self.pieces, self.taken, self.rest = iter(pieces), 0, b""

    def read(self, size):
        if not self.rest:
            self.rest, self.taken = next(self.pieces, b""), self.taken + 1
        data, self.rest = self.rest[:size], self.rest[size:]
        return data


def piped(data, size=2**16):
    return Pipe(data[i : i + size] for i in range(0, len(data), size))


def written(graphs, format):
    write_all(graphs, file := io.BytesIO(), format)
    return file.getvalue()


MAPS = [generate.uniform_triangulation(n, n) for n in (4, 4, 9, 300, 5, 62)]


@pytest.mark.parametrize("format", ["graph6", "sparse6", "planar_code"])
@pytest.mark.parametrize("is_named", [False, True])
def test_each_graph_comes_before_the_next_is_waited_for(format, is_named):
    records = [written([plane], format) for plane in MAPS]
    if format == "planar_code":
        records[1:] = [record.partition(b"<<")[2] for record in records[1:]]
    pipe = Pipe(records)
    graphs = read_all(pipe, format if is_named else None)
    assert [(g.n, pipe.taken) for g in graphs] == [(g.n, i + 1) for i, g in enumerate(MAPS)]


@pytest.mark.parametrize("size", [1, 2, 7, 100])
@pytest.mark.parametrize("format", ["graph6", "sparse6", "planar_code"])
def test_where_a_stream_is_cut_makes_no_difference(format, size):
    data, reader = written(MAPS, format) * 2, read_maps if format == "planar_code" else read_all
    expected = list(reader(io.BytesIO(data)))
    assert len(expected) == 2 * len(MAPS)
    assert list(reader(piped(data, size))) == expected
    assert list(reader(piped(gzip.compress(data), size))) == expected


def test_a_first_line_that_could_be_graph6_is_not_enough():
    assert read(Pipe([b"Graph{\n", b"a--b}\n"])).edges == [("a", "b")]
    assert read(Pipe([b"Graphs\n", b"a,b\n"]), skip=1).edges == [("a", "b")]


def long_table(rows=60_000):
    address = "https://example.org/" + "junction/" * 12
    return "".join(f"{address}{e % 997},{address}{e % 991}\n" for e in range(rows)).encode()


def test_a_long_table_is_not_held_whole():
    data = long_table(120_000)
    expected = read(io.BytesIO(data))
    tracemalloc.start()
    try:
        assert read(piped(data)) == expected
        assert tracemalloc.get_traced_memory()[1] < len(data) / 2
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("has_disk", [True, False])
def test_a_late_unusual_row_makes_the_reader_start_again(pack, has_disk, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path if has_disk else tmp_path / "missing"))
    data = long_table(9000) + b'"two\nlines",x\n' + long_table(3000)
    graph = read(piped(pack(data)))
    assert (graph.m, graph.edges[9000]) == (12_001, ("two\nlines", "x"))
    assert not list(tmp_path.iterdir())


def test_damaged_gzip_is_found_again():
    with pytest.raises(FormatError, match="gzip data is damaged"):
        read(piped(gzip.compress(long_table(9000))[:-20]))
