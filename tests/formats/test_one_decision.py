"""One table gives one graph, however it is held; and nothing is chosen or dropped in silence."""

import ast
import io
import json
import re
import shlex
import warnings
from itertools import product

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from table_population import SAVED, file_of, text_of

from planum import FormatError, Graph, InputError, PlanumWarning, read, write
from planum.core.advice import advising
from planum.formats.readers import examine
from planum.formats.tables._options import TableOptions
from planum.formats.tables._sample import Sample
from planum.formats.tables.matrix import read_matrix
from planum.formats.tables.plan import sniff

pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")

K33 = list(product(["P1", "P2", "P3"], ["P4", "P5", "P6"]))
ROWS = list(enumerate(K33))
TABLES = {
    "node1 node2 start end": [[u, v, 100 + 20 * e, 110 + 20 * e] for e, (u, v) in ROWS],
    "origin destination from_lat to_lat": [
        [u, v, float("5." + u[1]), float("6." + v[1])] for u, v in K33
    ],
    "LINK A B a0 a1": [[e, u, v, 7 + e % 3, 0] for e, (u, v) in ROWS],
    "part pin net": [[u, 1 + e % 3, v] for e, (u, v) in ROWS],
    "state event next": [[u, "abc"[e % 3], v] for e, (u, v) in ROWS],
    "subject predicate object": [[u, "knows", v] for u, v in K33],
}


def parsed(text, name="g.csv", **options):
    return read(file_of(text.encode(), name), **options)


def graph_of(source, **options):
    return (read if isinstance(source, io.BytesIO) else Graph)(source, **options)


@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
@pytest.mark.parametrize("header", TABLES)
def test_the_ends_are_found_however_the_table_is_held(header):
    graphs = [graph_of(save(header.split(), TABLES[header])) for save in SAVED.values()]
    assert [g.edges for g in graphs] == [K33] * len(SAVED)
    assert all(g == graphs[0] and g.edge_data == graphs[0].edge_data for g in graphs)


@pytest.mark.parametrize("way", ["csv", "workbook", "pandas", "Polars", "Arrow"])
def test_a_close_rival_is_named_and_each_advice_works(way):
    names = ["buyer", "seller", "from_site", "to_site"]
    rows = [
        [f"p{e % 4}", f"p{(e + 1 + e // 4) % 4}", f"s{e % 5}", f"s{(e + 2) % 5}"] for e in range(12)
    ]
    with pytest.warns(
        PlanumWarning, match="'buyer' and 'seller'.*'from_site' and 'to_site'"
    ) as said:
        graph_of(SAVED[way](names, rows))
    advised = re.findall(r"columns=(\(.*?\))", str(said[0].message))
    graphs = [graph_of(SAVED[way](names, rows), columns=ast.literal_eval(x)) for x in advised]
    assert [g.edges for g in graphs] == [[tuple(row[c : c + 2]) for row in rows] for c in (0, 2)]


@pytest.mark.parametrize("way", ["csv", "workbook", "pandas", "Polars"])
@pytest.mark.parametrize("header", ["lat lon", "date price", "time value count total", "id x y z"])
def test_a_table_without_nodes_is_refused(way, header):
    names, rng = header.split(), np.random.default_rng(0)
    first = {"date": "2020-01-{:02}".format, "time": "10:{:02}".format, "id": int}
    rows = [
        [first.get(names[0], lambda e: e / 7)(e), *rng.random(len(names) - 1).round(4).tolist()]
        for e in range(1, 20)
    ]
    with pytest.raises(InputError, match="columns="):
        graph_of(SAVED[way](names, rows))


DOUBTFUL = [
    "Cy,Dee\nAnn,Bo\n",
    "Ann Bo\nCy Dee\n",
    "a;b;1.250\n",
    "US state borders\nAL FL\nAL GA\n",
    "My small graph\n1 2\n2 3\n",
    "0,2,5\n2,0,1\n5,1,0\n",
    "4 3\n1 2\n2 3\n3 4\n",
    "a b 1 9\nb c 2 9\n",
    "x,y\n1,2\n2,3\n3,1\n",
    "from to\n1 5 6 \n2 6 7\n3 7 5\n4 5 8\n",
    "a - b\nb - c\n".replace("-", "=") + "c = a\n",
    'my buyer,my seller,"site, old",site 2\na,b,x,y\nb,c,y,z\nc,a,x,z\nc,d,z,y\n',
]


@pytest.mark.parametrize("text", DOUBTFUL)
def test_advice_fits_the_place_and_works(text, run):
    def said():
        with pytest.raises((FormatError, PlanumWarning)) as caught:
            parsed(text, "")
        return caught.value

    with advising("editor"):
        assert not re.search(r"\w=|--", str(said()))
    doubt = said().doubt
    assert "--" not in str(said())
    with warnings.catch_warnings(action="always"):
        complaint = run("check", "-", stdin=text).err
        flags = re.findall(r"(?:use|or) (--.*?) for ", complaint)
        assert len(flags) == len(doubt.ways) > 0
        for words, way in zip(flags, doubt.ways, strict=True):
            answer = run("info", "-", "--json", *shlex.split(words), stdin=text)
            assert answer.status == 0
            with warnings.catch_warnings(action="always", record=True) as again:
                assert parsed(text, "", **way.options).m == json.loads(answer.out)["edges"]
            assert doubt not in [getattr(each.message, "doubt", None) for each in again]


def test_the_plan_is_pure_and_is_what_info_prints(run):
    text = "Roads\nid;who;whom;km\n1;a;b;1,5\n2;b;c;2\n3;c;a;2\n"
    plan = sniff(Sample(text), TableOptions("csv"))
    assert plan == sniff(Sample(text.rstrip()), TableOptions("csv"))
    assert (plan.dialect.delimiter, plan.body, plan.columns[:2]) == (";", 3, (1, 2))
    assert examine(file_of(text.encode(), "g.csv"))[2].plan == plan
    facts = json.loads(run("info", "-", "--json", stdin=text).out)
    assert facts["columns"] == {"source": "who", "target": "whom"}
    assert ("the first lines are a title" in facts["guessed"], facts["doubts"]) == (True, [])


@pytest.mark.parametrize(
    "words",
    [
        "check",
        "subgraph",
        "color",
        "layers",
        "crossings",
        "spqr",
        "faces",
        "check --json",
        "convert --to gml",
        "trees --count",
        "dual",
        "draw --to svg",
        "embeddings",
    ],
)
def test_each_command_names_the_ends_that_were_chosen(words, run):
    command, *flags = words.split()
    text = "at,sender,receiver\n10:00,a,b\n10:05,b,c\n10:09,c,a\n"
    answer = run(command, "-", *flags, stdin=text)
    assert (answer.out + answer.err).count("ends: columns sender and receiver") == 1
    for answer in (
        run(command, "-", *flags, "--columns", "2,3", stdin=text),
        run(command, "-", *flags, stdin="sender,receiver\n1,2\n2,3\n"),
    ):
        assert "ends:" not in answer.out + answer.err


@pytest.mark.parametrize("label", ["% urban", "# of cars", "// x", "#tag", "%"])
@pytest.mark.parametrize("name", ["g.csv", "g.txt"])
@pytest.mark.parametrize("padding", [0, 5000])
def test_a_line_of_the_tables_width_is_a_row(label, name, padding):
    edges = [("P4", f"n{v}") for v in range(padding)]
    edges += [(label if u == "P1" else u, v) for u, v in K33]
    assert read(text_of([("source", "target"), *edges], name)).edges == edges


@pytest.mark.parametrize("padding", [0, 9000])
def test_a_comment_that_may_be_a_row_is_not_passed_in_silence(padding):
    rows = "a,b\nb,c\n" * (1 + padding)
    with pytest.warns(PlanumWarning, match="'# c' is read as a cell"):
        assert parsed(f"source,target\n{rows}# c,a\n").edges[-1] == ("# c", "a")
    with pytest.warns(PlanumWarning, match="skipped as a comment"):
        assert parsed(f"{rows}% urban,a\n").n == 3
    assert parsed(f'{rows}"% urban",a\n# the end, at last, really\n').n == 4


def test_a_matrix_with_a_label_like_a_comment():
    names = ["age", "% urban", "income", "# cars"]
    frame = pd.DataFrame(np.corrcoef(np.random.default_rng(0).random((4, 9))), names, names)
    text = "# made up, by us\n" + frame.to_csv()
    assert parsed(text).nodes == read_matrix(io.BytesIO(text.encode()))[1] == tuple(names)


@pytest.mark.parametrize("mark", ", ")
@pytest.mark.parametrize("padding", [0, 9000])
def test_a_bare_na_among_quoted_names_is_an_empty_cell(mark, padding):
    top = '"from","to","km"\n"NA","b",1\n'.replace(",", mark) + f'"b"{mark}"c"{mark}2\n' * padding
    with pytest.raises(FormatError, match=f"line {3 + padding}: an edge needs two nodes"):
        parsed(top + f'"b"{mark}NA{mark}3\n')
    with pytest.warns(PlanumWarning, match="without a weight"):
        assert parsed(top + f'"b"{mark}"c"{mark}NA\n').nodes == ("NA", "b", "c")
    assert parsed("from,to\nNA,EU\n").edges == [("NA", "EU")]


@pytest.mark.parametrize("options", [{}, {"columns": ("init_node", "term_node")}])
@pytest.mark.parametrize("mark", "\t ")
def test_tntp(options, mark):
    rows = [f"{mark}{u[1]}{mark}{v[1]}{mark}900{mark};" for u, v in K33]
    header = mark.join(["~", "init_node", "term_node", "capacity", ";"])
    text = "\n".join(
        ["<NUMBER OF NODES> 6", "<FIRST THRU NODE> 1", "<END OF METADATA>\t\t", "", header, *rows]
    )
    assert parsed(text, "g.txt", **options).edges == list(product([1, 2, 3], [4, 5, 6]))


@pytest.mark.parametrize("way", ["csv", "workbook", "pandas", "Arrow"])
@pytest.mark.parametrize("last", ["Directed", "Undirected"])
def test_gephis_direction(way, last):
    rows = [[5, "a", "b", "Directed"], [5, "b", "c", last]]
    g = graph_of(SAVED[way](["Id", "Source", "Target", "Type"], rows))
    assert (g.directed, g.edge_data["Type"]) == (last == "Directed", ["Directed", last])


def test_data_that_reads_like_a_direction_comes_back_as_data():
    write(Graph([(1, 2)], edge_data={"Type": ["Directed"]}), stream := io.BytesIO(), "csv")
    assert not parsed(stream.getvalue().decode()).directed


def workbook(rows, corner="A1"):
    book = openpyxl.Workbook()
    top, left = openpyxl.utils.coordinate_to_tuple(corner)
    for (i, row), j in product(enumerate(rows), range(len(rows[0]))):
        book.active.cell(top + i, left + j, row[j])
    book.save(stream := io.BytesIO())
    return io.BytesIO(stream.getvalue())


@pytest.mark.parametrize("cell", ["#REF!", "=A2", "#N/A"])
def test_cells_that_a_workbook_has_lost(cell):
    with pytest.warns(PlanumWarning, match="2 cells with an error, or with a formula.*A3"):
        assert read(workbook([("from", "to"), ("a", "b"), (cell, cell)])).m == 1


def test_the_columns_of_a_sheet_count_from_a():
    rows = [("a", "b", "x"), ("b", "c", "y")]
    assert read(workbook(rows, "B2"), columns=(2, 3)).edges == [("a", "b"), ("b", "c")]
    with pytest.warns(PlanumWarning, match="counted from the first with cells"):
        assert read(workbook(rows, "B2"), columns=(1, 2)).edges == [("a", "b"), ("b", "c")]


def test_a_numeric_cell_has_no_decimal_mark():
    book = workbook([("from", "to", "km"), ("a", "b", 1.234), ("b", "c", "2,5")])
    g = read(book, decimal=",")
    assert g.weights.tolist() == g.edge_data["km"] == [1.234, 2.5]


@pytest.mark.parametrize(
    ("g", "mark"),
    [
        (nx.grid_2d_graph(6, 6), " "),
        (nx.relabel_nodes(nx.petersen_graph(), "Li,{}".format), " "),
        (nx.relabel_nodes(nx.path_graph(5), "Li,{}".format), " "),
        (nx.relabel_nodes(nx.petersen_graph(), "Li, {}".format), ";"),
        (nx.relabel_nodes(nx.petersen_graph(), "Li {}".format), ","),
    ],
)
def test_lists_of_neighbours_from_networkx(g, mark, tmp_path):
    nx.write_adjlist(g, path := tmp_path / "g.txt", delimiter=mark)
    assert read(path).edges == [(str(u), str(v)) for u, v in g.edges]


def test_lists_whose_names_hold_both_marks(tmp_path):
    nx.write_adjlist(
        nx.relabel_nodes(nx.petersen_graph(), "Li, A{}".format), path := tmp_path / "g"
    )
    with pytest.warns(PlanumWarning, match="some then have no list"):
        read(path)


MATRIX = nx.to_pandas_adjacency(nx.relabel_nodes(nx.wheel_graph(5), "n{}".format), dtype=int)
WHEEL = Graph.from_adjacency(MATRIX)


@pytest.mark.parametrize("letter", "VX")
@pytest.mark.parametrize(("mark", "corner"), [(",", '"",'), (" ", "")])
def test_a_matrix_from_r(letter, mark, corner):
    top = corner + mark.join(f'"{letter}{v}"' for v in range(1, 6))
    rows = [mark.join([f'"{v}"', *map(str, row)]) for v, row in enumerate(MATRIX.to_numpy(), 1)]
    text = "\n".join([top, *rows])
    assert parsed(text) == Graph.from_adjacency(MATRIX.to_numpy(), range(1, 6))
    assert read_matrix(io.BytesIO(text.encode()))[1] == (1, 2, 3, 4, 5)


def test_a_matrix_of_truth_values_and_one_read_back_as_a_frame():
    assert parsed(MATRIX.astype(bool).to_csv()) == WHEEL
    for text in (MATRIX.to_csv(), MATRIX.to_csv(index=False), MATRIX.astype(bool).to_csv()):
        assert Graph(pd.read_csv(io.StringIO(text))) == WHEEL


def test_a_damaged_matrix_names_its_cause():
    summed = pd.concat([MATRIX, MATRIX.sum().to_frame("Total").T])
    for text, cause in [
        (summed.to_csv(), "last row.*totals"),
        (summed.to_csv(header=False, index=False), "last row.*totals"),
        (summed.T.to_csv(), "last column.*totals"),
        (MATRIX.to_csv(header=False, index=False, sep=" ")[:-4], "cut short"),
    ]:
        with pytest.raises(FormatError, match=cause):
            parsed(text)
    with pytest.warns(PlanumWarning, match="line 6.*cut short"):
        parsed(MATRIX.to_csv()[:-5])
    with pytest.warns(PlanumWarning, match="holds the totals"):
        parsed(summed.assign(Total=summed.sum(axis=1)).to_csv())


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_pandas_reads_what_planum_writes(format):
    edges = [("Zoë, B", "% urban"), ("% urban", 'say "x"')]
    write(Graph(edges, weights=[1.5, 2]), stream := io.BytesIO(), format)
    frame = pd.read_csv(io.BytesIO(stream.getvalue()), sep="," if format == "csv" else "\t")
    assert frame.to_numpy().tolist() == [[*edges[0], 1.5], [*edges[1], 2]]
