"""The compiled parts of the readers, against expat, NetworkX and Python's own functions.

PLANUM_FUZZ multiplies the number of random texts.
"""

import io
import os
import random
from xml.parsers import expat

import networkx as nx
import numpy as np
import pytest

from planum import FormatError, Graph, read, write
from planum.formats.markup._plain_xml import NotPlain, PlainParser
from planum.formats.scanning._words import Words

ROUNDS = 4000 * int(os.environ.get("PLANUM_FUZZ", "1"))
SPACES = [chr(c) for c in range(0x3001) if chr(c).isspace()]
XML = """<?xml version="1.0" encoding='UTF-8'?>
<!-- a - b --><y:a b="1 &lt;\t2" c = 'é"&#10;'>
 <d/>x &amp; y ]] > <![CDATA[<&]]]><e-1.f g='>'>&#x1F600;<!----></e-1.f >
</y:a>
"""
XML_PIECES = [
    *"<>/=&;\"' \n\t\r-]![?:1aé\0\x01\x7f\x85\ufffe\ud800",
    *("<d/>", "</d>", "<d>", "]]>", "--", " b='2'", "&#0;", "&#13;", "&#xD800;", "&#x110000;"),
    *("&#X41;", "&#65", "&nbsp;", "<?a?>", "<!DOCTYPE a>", "<!-- -->", "<![CDATA[]]>"),
]


def events(parser, parse, document):
    found = [""]
    parser.StartElementHandler = lambda *start: found.extend((start, ""))
    parser.EndElementHandler = lambda tag: found.extend(((tag,), ""))
    parser.CharacterDataHandler = lambda text: found.append(found.pop() + text)
    parse(document)
    return found


def test_plain_xml_is_read_as_expat_reads_it():
    rng, accepted = random.Random(1), 0
    for i in range(ROUNDS):
        document = XML
        for _ in range(i and rng.choice([1, 1, 2])):
            at, piece = rng.randrange(len(document) + 1), rng.choice([*XML_PIECES, *[""] * 9])
            document = document[:at] + piece + document[at + rng.choice([0, 0, 1, 4]) :]
        try:
            found = events(plain := PlainParser(), plain.parse, document)
        except NotPlain:
            assert i > 0
            continue
        peer = expat.ParserCreate()
        peer.ordered_attributes = True
        assert found == events(peer, lambda text, peer=peer: peer.Parse(text, True), document)
        accepted += 1
    assert accepted > ROUNDS / 8


def test_words_are_those_of_split():
    rng = random.Random(2)
    for _ in range(ROUNDS // 20):
        text = "".join(rng.choices([*SPACES, *"ab\n\0é€\ud800" * 9], k=rng.randrange(200)))
        words = Words(text)
        lines = list(map(words.run, words.first, words.sizes))
        assert lines == [line.split() for line in text.split("\n")]
        numbers, first = words.numbered(slice(None))
        distinct = list(dict.fromkeys(text.split()))
        assert words.texts(first) == distinct
        assert [distinct[k] for k in numbers] == text.split()


@pytest.mark.parametrize("format", ["gml", "graphml"])
def test_a_large_file_gives_what_networkx_finds(format):
    rng, g = random.Random(3), nx.gnm_random_graph(400, 900, seed=3)
    for row in g.nodes.values():
        row.update(x=rng.uniform(-9, 9), y=rng.random() * 1e-30, kind=rng.choice(["é<", "a&b"]))
    for row in g.edges.values():
        row.update(
            weight=rng.random(), lanes=rng.choice([-1, 0, 7]), id_=rng.choice([1, 2**31 - 1])
        )
    getattr(nx, f"write_{format}")(g, file := io.BytesIO())
    found, expected = read(io.BytesIO(file.getvalue())), Graph(g)
    assert (found.nodes, found.edges) == (tuple(g), list(g.edges))
    assert found.positions.tolist() == [[row["x"], row["y"]] for row in g.nodes.values()]
    assert np.array_equal(found.weights, expected.weights)
    assert found.node_data == {"kind": expected.node_data["kind"]}
    assert found.edge_data == expected.edge_data


def test_any_white_space_parts_the_tokens_of_gml():
    for space in SPACES:
        text = 'graph [ node [ id 1 é€ -0 b "1 2" ] edge [ source 01 target +1 ] ]'
        g = read(io.BytesIO(text.replace(" ", space).replace(f"1{space}2", "1 2").encode()), "gml")
        assert (g.edges, repr(dict(g.node_data))) == ([(1, 1)], "{'é€': [0], 'b': ['1 2']}")


def test_the_looks_of_a_port_go_to_no_node():
    port = '<port name="p"><data key="g"><y:Fill color="#FF0000"/></data></port>'
    nodes = "".join(f'<node id="n{v}">{port}</node>' for v in range(50))
    g = read(io.BytesIO(f"<graphml><graph>{nodes}</graph></graphml>".encode()))
    assert (g.n, dict(g.node_data)) == (50, {})


def test_graphics_may_fill_a_column_of_numbers_that_planum_has_noted():
    write(Graph([(0, 1)], node_data={"x": [1.5, None]}), file := io.BytesIO(), "graphml")
    node = b'<node id="n"><data key="g"><y:Geometry x="4" y="0"/></data></node></graph>'
    g = read(io.BytesIO(file.getvalue().replace(b"</graph>", node)))
    assert g.node_data["x"] == [1.5, None, 4.0]


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("metis", "3 2\n2 2 3\n1\n1 x\n9\n", "line 4: a node must be a whole number"),
        ("metis", "3 2\n2\n1 1\n1 x\n", "line 3: node 2 lists 1, but not"),
        ("metis", "3 2\n% c\n3 2 2\n1\n1\n", "line 3: node 1 lists 2, but not"),
        ("off", "OFF\n2 2 0\n0 0 0\n1 1 1\n2 0\n5\n2 0 x\n", "line 5: there is no node 5"),
        ("obj", "v 0 0 0\nf 1 \\\n -3 0\nv 1 x 1\n", "line 3: there is no vertex -3"),
        ("obj", f"v 0 0 0\nf 1 {10**25}\nf 1 {10**20}\n", f"line 2: there is no node {10**25}"),
    ],
)
def test_the_first_fault_is_named(format, text, message):
    with pytest.raises(FormatError, match=message):
        read(io.BytesIO(text.encode()), format)
