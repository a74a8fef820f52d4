"""The structured formats, against their specifications and other programs' output."""

import io
import os
import random
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from oracles import output_of, plantri

from planum import FormatError, Graph, Map, PlanumWarning, read, read_all, read_map
from planum.formats.readers import read_all_stored, read_stored

pytestmark = pytest.mark.filterwarnings("error::planum.PlanumWarning")

YED = """<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/>
<key id="w" for="edge" attr.name="Weight"><default>4</default></key><graph>
<edge source="n0" target="n0::n0"><data key="w"> 2.5 </data></edge>
<node id="n0"><data key="g"><y:ShapeNode><y:Geometry x="0" y="2" width="4" height="2"/>
<y:NodeLabel>A &amp; B<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>
<graph><node id="n0::n0"><data key="g"><y:Geometry x="7" y="8"/></data></node></graph></node>
<edge source="n0" target="n0"/></graph></graphml>"""
SAMPLES = {
    "graphml": (
        YED,
        Graph(
            [("A & B", "n0::n0"), ("A & B", "A & B")],
            weights=[2.5, 4],
            positions=[(2, -3), (7, -8)],
        ),
    ),
    "gml": (
        'Creator "x [y]"\ngraph [ # note\n'
        'node [ id 5 label "Zo&euml; &#35;1" graphics [ x 1 y 2 ] ]\n'
        "node [ id 7 x 3 y 4 ]\nedge [ source 5 target 7 value 2 ] edge [ source 7 target 5 ] ]\n",
        Graph([("Zoë #1", "7"), ("7", "Zoë #1")], weights=[2, 1], positions=[(1, 2), (3, 4)]),
    ),
    "dot": (
        '/* a -- z */ strict Graph "G" {\n rankdir=LR; edge [weight=2]\n'
        ' a:p:n -- {b "c" + "d"} -- <e<i>>\n'
        ' b -- a [color=red, weight=5][x=y]\n subgraph s { "q\\"\\\n" } }\n',
        Graph(
            [("a", "b"), ("a", "cd"), ("b", "e<i>"), ("cd", "e<i>")],
            ["a", "b", "cd", "e<i>", 'q"'],
            weights=[5, 2, 2, 2],
        ),
    ),
    "leda": (
        "#head\nLEDA.GRAPH\nstring\nint\n-1\n3\n|{a b}|\n|{}|\n|{c}|\n"
        "#edges\n3\n1 2 2 |{4}|\n2 1 1 |{4}|\n3 3 0 |{5}|\n",
        Graph([("a b", "2"), ("c", "c")], weights=[4, 5]),
    ),
    "dimacs": (
        "c hi\np sp 3 2\na 0 1 7\na 1 1 8\n",
        Graph([(0, 1), (1, 1)], range(3), weights=[7, 8]),
    ),
    "matrixmarket": (
        "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 -.5\n\n3 3 1e+2\n",
        Graph([(2, 1), (3, 3)], range(1, 4), weights=[-0.5, 100]),
    ),
    "pajek": (
        '*Network n\n*Vertices 3\n1 "a b" .1 .2\n2 c .3 .4 box\n3 d 0 1\n'
        '*Arcslist\n1 2 3\n*Edges :2 "r"\n2 2 3 c Red\n'
        "*Partition p\n*Vertices 3\n1\n1\n2\n",
        Graph(
            [("a b", "c"), ("a b", "d"), ("c", "c")],
            weights=[1, 1, 3],
            positions=[(0.1, 0.2), (0.3, 0.4), (0, 1)],
        ),
    ),
    "metis": ("% c\n3 1 11\n9 3 5\n9\n9 1 5\n", Graph([(1, 3)], range(1, 4), weights=[5])),
    "adjlist": ("N=3\n1: 2 2 0\n2: 1 1 0\n3: 0\n", Graph([(1, 2), (1, 2)], range(1, 4))),
    "off": (
        "OFF\n3 1 0 # c\n0 0 0\n1 0 0\n0 1 0\n4 0 1 2 2 .5 .5 .5\n",
        Graph([(0, 1), (1, 2), (2, 0)], positions=[(0, 0, 0), (1, 0, 0), (0, 1, 0)]),
    ),
    "obj": (
        "o t\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 -2//1 \\\n3\n",
        Graph([(1, 2), (2, 3), (3, 1)], positions=[(0, 0, 0), (1, 0, 0), (0, 1, 0)]),
    ),
    "graph6": (">>graph6<<Bw\n", Graph([(0, 1), (0, 2), (1, 2)])),
    "sparse6": (":Fa@x^\n", Graph([(0, 1), (0, 2), (1, 2), (5, 6)], range(7))),
    "digraph6": ("&DI?AO?\n", Graph([(0, 2), (3, 1), (0, 4), (3, 4)], range(5))),
    "planar_code": (">>planar_code<<\3\2\0\1\0\0", Graph([(0, 1)], range(3))),
    "json": (
        '{"planum": 1, "nodes": ["a", [1]], "edges": [[0, 1]], "rotation": [[0], [1]]}',
        Graph([("a", (1,))]),
    ),
    "gexf": (
        '<gexf xmlns:v="v"><graph defaultedgetype="directed"><attributes class="node">\n'
        '<attribute id="0" title="k" type="integer"><default>4</default></attribute></attributes>\n'
        '<nodes><node id="1" label="a"><attvalues><attvalue id="0" value="5"/></attvalues>\n'
        '<v:position x="1" y="2" z="0"/><nodes><node id="b"><v:position x="3" y="4"/></node>\n'
        '</nodes></node></nodes><edges><edge source="1" target="b" weight="2"/></edges>\n'
        "</graph></gexf>",
        Graph([("a", "b", 2)], positions=[(1, 2), (3, 4)]),
    ),
    "nodelink": (
        '{"nodes": [{"id": "a", "x": 1, "y": 2}, {"id": [1], "x": 3, "y": 4}],\n'
        '"links": [{"source": {"id": "a"}, "target": [1], "value": 2}]}',
        Graph([("a", (1,), 2)], positions=[(1, 2), (3, 4)]),
    ),
    "cytoscape": (
        '[{"data": {"id": "7", "SUID": 7, "name": "a"}, "position": {"x": 1, "y": 2}},\n'
        '{"data": {"source": "7", "target": "7", "weight": 2}}]',
        Graph([("a", "a", 2)], positions=[(1, -2)]),
    ),
    "matrix": (",a,b,c\na,0,2,\nb,2,0,\nc,,,\n", Graph([("a", "b", 2)], "abc")),
    "sif": ("a pp b c\nd\n", Graph([("a", "b"), ("a", "c")], "abcd")),
    "konect": ("% sym positive\n1 2 3\n", Graph([(1, 2, 3)])),
    "csv": ('from,to,w\n"a,b",c,"1,5"\n', Graph([("a,b", "c")], weights=[1.5])),
}


def file(data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data)


@pytest.mark.parametrize("format", SAMPLES)
def test_a_sample_by_content_however_it_was_saved(format):
    text, graph = SAMPLES[format]
    assert read(file(text), format) == graph
    assert read_stored(file(text))[1] == format.replace("csv", "edgelist")
    if format != "planar_code":
        for data in (
            text.replace("\n", "\r\n").encode("utf-16"),
            "\ufeff" + text.replace("\n", "\r"),
            "\n" + text,
        ):
            assert read(file(data)) == graph


@pytest.mark.parametrize(
    ("text", "n", "edges"),
    [
        (":An", 2, [(0, 1)]),
        (":An~", 2, [(0, 1)]),
        ("Bw", 3, [(0, 1), (0, 2), (1, 2)]),
        ("@", 1, []),
        ("?", 0, []),
        (
            "graph [ node [ id 0 ] node [ id 1 ] " + "edge [ source 0 target 1 ] " * 2 + "]",
            2,
            [(0, 1)] * 2,
        ),
        (
            '<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns"><g:graph><g:node id="a"/>'
            '<g:node id="b"/><g:edge source="a" target="b"/></g:graph></g:graphml>',
            2,
            [("a", "b")],
        ),
    ],
)
def test_what_other_tools_got_wrong(text, n, edges):
    g = read(file(text))
    assert (g.n, g.edges) == (n, edges)


LAUGHS = '<!DOCTYPE graphml [\n<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'
MATRIX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("C", "line 1: graph6 of 4 nodes needs 1"),
        ("C~~", "line 1: graph6 of 4 nodes needs 1"),
        ("Bw\nC!", "line 2: the character '!'"),
        ("Bw\r\n\r\n~?", "line 3: .*inside the number"),
        (">>sparse6<<;n", "line 1: .*graph before"),
        (":~~@v\\TO?", "too many"),
        ("p edge 2000000000 0\n", "line 1: .*too many"),
        ("p edge 100000000 0\n", "line 1: .*too many"),
        ("*Vertices 2000000000\n", "line 1: .*too many"),
        ("N=2000000000\n", "line 1: .*too many"),
        ("OFF\n2000000000 0 0\n", "line 2: .*too many"),
        ("LEDA.GRAPH\nvoid\nvoid\n2000000000\n", "line 4: .*too many"),
        (MATRIX + "2000000000 2000000000 0\n", "line 2: .*too many"),
        (MATRIX + "2 2 2000000000\n", "line 2: .*too many"),
        (b">>planar_code<<\0\0\0\x77\x35\x94\x01", "graph 1: the file ends"),
        (b">>planar_code<<\1\0\2\2\0\0", "graph 2: nodes 1 and 2"),
        (LAUGHS, "line 2: .*entit"),
        pytest.param("<graphml>" + "<a>" * 10**5, "line 1: .*nested", id="deep GraphML"),
        pytest.param("graph [" + " a [" * 10**5, "line 1: .*nested", id="deep GML"),
        pytest.param("graph " + "{" * 10**5, "line 1: .*nested", id="deep DOT"),
        pytest.param('{"a":' + "[" * 10**5, "nested", id="deep JSON"),
        pytest.param(
            "graph { subgraph s {" + " ".join(map(str, range(5000))) + "} -- subgraph s }",
            "too many",
            id="DOT product",
        ),
        ('<graphml><graph>\n<edge source="a" target="b"/></graph></graphml>', "line 2: no node"),
        ('<graphml><graph><node id="a"/>\n<node id="a"/></graph></graphml>', "line 2: two nodes"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: a hyperedge"),
        ("<graphml>\n<graph>", "line 2: not valid XML"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: two nodes"),
        ('graph [\nnode [ label "a ] ]', "line 2: .*quotes"),
        ('graph {\n"a -- b }', "line 2: .*never closed"),
        ("p edge 2 2\ne 0 1\ne 1 2\n", "line 3: there is no node 2"),
        (MATRIX + "2 2 1\n1 2 1,5\n", "line 3: .*not an entry"),
        (MATRIX + "% c\n2 2 1\n1 3 1\n", "line 4: .*out of bounds"),
        (MATRIX + "2 3 0\n", "line 2: .*square"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "line 4: the matrix ends"),
        ("OFF\n1 1 0\n0 0 0\n", "line 3: the file ends"),
        ("v 0 0 0\nf 1 2\n", "line 2: there is no node 2"),
        ("LEDA.GRAPH\nvoid\nvoid\n1\n|{}|\n1\n1 1 1 |{}|\n", "line 7: .*reversal"),
    ],
)
def test_a_malformed_or_oversized_file(text, says):
    with pytest.raises(FormatError, match=says):
        list(read_all(file(text)))


def test_a_count_that_disagrees_is_a_warning():
    with pytest.warns(PlanumWarning, match="declares 5 edges, but the file holds 1"):
        assert read(file("p edge 2 5\ne 1 2\n")).edges == [(1, 2)]


def test_nodes_whose_labels_repeat_stay_distinct():
    with pytest.warns(PlanumWarning, match="labels repeat"):
        g = read(file('*Vertices 3\n1 "a"\n2 "a"\n3 "a (1)"\n*Edges\n1 2\n'))
    assert g.nodes == ("a (1) (1)", "a (2)", "a (1)")


def test_declared_encodings():
    xml = '<?xml version="1.0" encoding="koi8-r"?><graphml><graph><node id="я"/></graph></graphml>'
    assert read(file(xml.encode("koi8-r"))).nodes == ("я",)
    assert read(file("graph { charset=latin1; é }".encode("latin-1"))).nodes == ("é",)


@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gml, nx.write_pajek, nx.write_edgelist]
)
def test_what_networkx_writes(write):
    peer = nx.les_miserables_graph()
    write(peer, stream := io.BytesIO())
    assert nx.utils.edges_equal(
        read(file(stream.getvalue())).to_networkx().edges(data=True), peer.edges(data=True)
    )


@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(dense):
    matrix = np.array([[0, 2, 0], [2, 5, 3], [0, 3, 0]])
    scipy.io.mmwrite(stream := io.BytesIO(), matrix if dense else scipy.sparse.coo_array(matrix))
    assert read(file(stream.getvalue())) == Graph(
        [(2, 1), (2, 2), (3, 2)], [1, 2, 3], weights=[2, 5, 3]
    )


def test_nautys_encodings_of_the_same_graphs_agree(tmp_path):
    (path := tmp_path / "all.g6").write_bytes(output_of("geng", "-q", 6))
    wanted = [sorted(g.edges) for g in nx.read_graph6(path)]
    for flag in ("-g", "-s", "-i"):
        found = read_all(file(output_of("copyg", "-q", flag, path)))
        assert [sorted(g.edges) for g in found] == wanted


def test_planar_code_is_clockwise():
    maps = read_all_stored(file(output_of("plantri", "-p", 7)))
    for found, clockwise in zip(maps, plantri(7, "-p"), strict=True):
        wanted = Map.from_rotation({v: around[::-1] for v, around in clockwise.items()}, range(7))
        assert turns(found) == turns(wanted)


def turns(plane):
    tail = plane.graph.ends.ravel()
    return {(tail[d], tail[d ^ 1], tail[after ^ 1]) for d, after in enumerate(plane.succ)}


def test_plantris_triangulations_with_loops_and_parallel_edges():
    maps = read_all_stored(file(output_of("plantri", "-c2", "-m2", 8)))
    assert {len(face.darts) for plane in maps for face in plane.faces} == {3}
    with pytest.warns(PlanumWarning, match="ends of the loops"):
        assert {p.genus for p in read_all_stored(file(output_of("plantri", "-c1", "-m1", 6)))} == {
            0
        }


@pytest.mark.parametrize(
    ("header", "order"), [(b"", ">"), (b"", "<"), (b" le", "<"), (b" be", ">")]
)
@pytest.mark.parametrize("n", [256, 257, 300])
def test_planar_code_of_either_byte_order(header, order, n):
    entries = [n, *(x for v in range(n) for x in ((v + 1) % n + 1, (v - 1) % n + 1, 0))]
    code = b"\0" + np.array(entries, order + "u2").tobytes()
    cycles = read_all(file(b">>planar_code" + header + b"<<" + code * 2))
    assert [(g.n, g.m) for g in cycles] == [(n, n)] * 2


def test_read_map_needs_an_embedding():
    assert len(read_map(file(SAMPLES["obj"][0])).faces) == 2
    for format in ("gml", "leda", "graph6"):
        with pytest.raises(FormatError, match="stores no embedding"):
            read_map(file(SAMPLES[format][0]))


def test_a_mesh_that_is_no_map_still_gives_its_graph():
    with pytest.warns(PlanumWarning, match="not consistently oriented"):
        assert read_stored(file("v 0 0 0\n" * 4 + "f 1 2 3\nf 1 2 4\n"))[0].m == 5


def test_read_all_is_lazy():
    class Endless:
        def read(self, size):
            return b"Bw\n" * 2000

    assert next(read_all(Endless())).m == 3


SPLINTERS = [
    *b' \n\t"\\<>[]{}#%*-+.,;:|/&~?@=\0\xff0129e',
    b"-1",
    b"99999",
    b"9" * 5000,
    b"1e999",
    b"\xc2\xb2",
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        splinter = rng.choice([*SPLINTERS, *[b"", data[other : other + 12]] * 8])
        data[at : at + rng.choice([0, 1, 1, 3, 20])] = (
            [splinter] if isinstance(splinter, int) else splinter
        )
    return bytes(data)


@pytest.mark.parametrize("format", SAMPLES)
def test_fuzzing_gives_a_graph_or_a_format_error(format):
    rng, refused = random.Random(format), 0
    rounds = int(os.environ.get("PLANUM_FUZZ", 250))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PlanumWarning)
        for i in range(rounds):
            try:
                list(
                    read_all_stored(
                        file(mutated(SAMPLES[format][0].encode(), rng)), format if i % 2 else None
                    )
                )
            except FormatError:
                refused += 1
    assert 0 < refused < rounds
