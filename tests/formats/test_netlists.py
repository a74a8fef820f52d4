"""Netlists: tables of part, pin and net, and KiCad's export."""

import gzip
import io
import warnings

import pandas as pd
import pytest

import planum
from planum import FormatError, InputError, Netlist, PlanumWarning

PINS = [("U1", "1", "in"), ("U1", "2", "GND"), ("U1", "10", "out"), ("R1", "1", "out")]
TABLE = "part,pin,net\nU1,10,out\nU1,1,in\nR1,1,out\nU1,2,GND\nU1,3,\n"
KICAD = """(export (version "E")
  (design (source "C:\\\\boards\\\\a (old).kicad_sch") (tool "Eeschema 8.0"))
  (components
    (comp (ref "U1") (value "x") (fields (field (name "ref") "U9")))
    (comp (ref "R1") (value "1k \\"1%\\"")))
  (libparts (libpart (part "R") (pins (pin (num "1") (name "~")))))
  (nets
    (net (code "1") (name "out") (class "Default")
      (node (ref "R1") (pin "1") (pintype "passive"))
      (node (ref "U1") (pin "10") (pinfunction "OUT"))
      (node (ref "U1") (pin "10") (pinfunction "OUT")))
    (net (code "2") (name "unconnected-(U1-Pad3)") (node (ref "U1") (pin "3")))
    (net (code "3") (name "GND") (node (ref "U1") (pin "2")))
    (net (code "4") (name "in") (node (ref "U1") (pin "1")))))
"""


def read(text, **options):
    data = text.encode() if isinstance(text, str) else text
    with warnings.catch_warnings(action="error"):
        return planum.read_netlist(io.BytesIO(data), **options)


def pins_of(board):
    return [pin for order in board.rotation.values() for pin in board.pins(order.edges)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TABLE, {}),
        (TABLE.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"), {}),
        (TABLE.replace(",", "\t").encode("utf-16"), {}),
        (TABLE.replace(",", " "), {}),
        (gzip.compress(TABLE.encode()), {}),
        ("My board\n\n# rev. 2\n" + TABLE + "\npart,pin,net\n# the end, at, last\n", {}),
        (TABLE.replace(",10,", ",10.0,").replace(",2,", ",\uff12,"), {}),
        ("Net Name,Part,Ref,Pin #\nin,x,U1,1\nGND,x,U1,2\nout,x,U1,10\nout,y,R1,1\n", {}),
        (TABLE.replace("part,pin,net", "a,b,c"), {"columns": ("a", "b", "c")}),
        (TABLE.replace("part,pin,net", "a,b,c"), {"header": True}),
        (TABLE.removeprefix("part,pin,net\n"), {"header": False}),
        (TABLE.removeprefix("part,pin,net\n"), {"columns": (1, 2, 3)}),
        (KICAD, {}),
        (
            "# a comment\n"
            + KICAD.replace("(", "\n\t(").replace("unconnected-\n\t", "unconnected-"),
            {},
        ),
        (
            KICAD.replace('"U1"', "U1")
            .replace('"1"', "1")
            .replace('"unconnected-(U1-Pad3)"', '""'),
            {},
        ),
    ],
)
def test_each_spelling_gives_the_same_pins(text, options):
    board = read(text, **options)
    assert pins_of(board) == PINS
    assert list(board.graph.nodes) == ["U1", "R1", "in", "GND", "out"]
    assert list(board.graph.node_data["kind"]) == ["part"] * 2 + ["net"] * 3


@pytest.mark.parametrize("name", ["a.xlsx", "a.json", "a.graphml", "a.gml", "a.gexf", "a.dot"])
def test_workbooks_and_graph_files(name, tmp_path):
    frame = pd.read_csv(io.StringIO(TABLE))
    if name == "a.xlsx":
        frame.to_excel(tmp_path / name, startrow=2, startcol=1)
    else:
        planum.write(Netlist(frame).graph, tmp_path / name)
    assert pins_of(planum.read_netlist(tmp_path / name)) == PINS


def test_pins_sort_naturally():
    pins = ["1", "2", "10", "10a", "A2", "a10", "B1", "EP"]
    assert [pin for _, pin, _ in pins_of(Netlist(("U", p, "n") for p in pins[::-1]))] == pins


def test_two_pins_on_one_net_each_keep_their_place():
    def fits(nets):
        board = Netlist(("U", pin, net) for pin, net in enumerate(nets))
        return planum.is_planar(board.graph, rotation=board.rotation)

    assert (fits("abba"), fits("abab")) == (True, False)


def test_parts_may_flip_or_have_their_own_order():
    def fits(**options):
        board = Netlist([(part, pin, f"n{pin}") for part in "AB" for pin in (1, 2, 3)], **options)
        return planum.is_planar(board.graph, rotation=board.rotation)

    assert not fits()
    assert fits(flip=["B"])
    assert fits(flip=True)
    assert fits(orders={"B": [1, 3, 4, 2]})
    for options, words in (
        ({"flip": ["b"]}, "no part 'b'"),
        ({"flip": "B"}, "must list parts"),
        ({"orders": {"B": [1, 2]}}, "leaves out pin 3"),
        ({"orders": {"B": [1, 2, 3, 1]}}, "pin 1 twice"),
    ):
        with pytest.raises(InputError, match=words):
            fits(**options)


def test_a_net_may_be_called_like_a_part():
    board = Netlist([("VDD", 1, "VDD"), ("H1", None, None)])
    assert list(board.graph.nodes) == ["VDD", "H1", "VDD (net)"]
    assert board.pins([0]) == [("VDD", "1", "VDD")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLE + "U1,2,VCC\n", "line 7: pin 2 of 'U1' is on two nets, 'GND' and 'VCC'"),
        (TABLE + ",4,VCC\n", "line 7: this row has no part"),
        (TABLE + "U1\n", "line 7: this row has no pin"),
        (TABLE + "U1,4,a,b\n", "line 7: this row has more cells"),
        ("source,target\na,b\n", "no header names the part"),
        ("part,pin,net\n", "no pins"),
        ("", "no pins"),
        (KICAD[:-20], "never closed"),
        (KICAD + ")", "outside"),
        (KICAD.replace('(pin "2")', ""), r"line 13: this node has no \(pin"),
        (KICAD.replace('"R1"', '"R?"'), "annotate"),
        (KICAD.replace('(pin "2")', '(pin "1")'), "the input: pin 1 of 'U1' is on two nets"),
        (KICAD.replace("(nets", "(knots"), "has no .nets"),
        ("(kicad_sch (version 1))", "Export"),
        ('{"planum": 1, "nodes": [], "edges": []}', "not a netlist"),
    ],
)
def test_a_faulty_file_is_refused(text, words):
    with pytest.raises(FormatError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLE.removeprefix("part,pin,net\n"), "no header"),
        (TABLE + "U1,4,NC\nU1,5,NC\n", "'NC' is taken as a net"),
        (TABLE + "Q1,E,in\nQ1,B,out\nQ1,C,GND\n", "'Q1' has pins that are not numbers"),
        (TABLE + "U1,#REF!,in\n", "not numbers .'#REF!'"),
        (TABLE + "R1,2,gnd\n", "'GND' and 'gnd' are spelled nearly alike"),
        (TABLE + "Total,17\n", "'Total' is taken as a part"),
        ("part,pin,net\nU1,1,\n", "no pin has a net"),
    ],
)
def test_a_doubtful_file_warns(text, words):
    with pytest.raises(PlanumWarning, match=words):
        read(text)


def test_the_orders_are_never_dropped_in_silence():
    with pytest.warns(PlanumWarning, match="read_netlist"):
        assert planum.read(io.BytesIO(KICAD.encode())) == read(KICAD).graph
    with pytest.raises(InputError, match=r"rotation=netlist\.rotation"):
        planum.check(read(KICAD))
