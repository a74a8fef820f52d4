"""What a file says of its looks, against what Graphviz makes of the same text."""

import io
import json
import pickle
import random
import shutil
import subprocess
import warnings

import networkx as nx
import pytest

import planum
from planum.drawing.looks import color_of, own_looks
from planum.drawing.looks._color_names import X11
from planum.drawing.looks.colors import graphviz_color
from planum.drawing.looks.model import Label, LabelTable, Line, Looks

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
RICH = r"""digraph shop { rankdir=LR; charset=utf8;
  subgraph cluster_a { label="Front \G"; style=filled; color=lightgrey; web; app
    subgraph cluster_b { label=<<B>Core</B>>; style=dashed; db } }
  subgraph cluster_c { log; web }
  { rank=same; x; "two\nlines" }
  web [shape=record, label="<in> in|{a\l|<b> b\|c}"];
  app [shape=plain, label=<<TABLE><TR><TD ROWSPAN="2" BGCOLOR="red">r &amp; d</TD>
    <TD PORT="p" ALIGN="LEFT"><B>up</B></TD></TR><TR><TD>lo<BR/>w</TD></TR></TABLE>>];
  db [label="\N of \G &lt;3", style="filled,rounded", shape=box, fillcolor="#f00"];
  x [label=""]; log [label="<b>text</b>", peripheries=2, URL="/\N", tooltip="a\nb"];
  web:b:s -> app:p [label=1.50, dir=both, arrowhead=none, penwidth=3];
  app -> db [label=2, constraint=false, minlen=2, style=dotted, color="blue:red"];
  label="The shop";
}"""


def parsed(text, format=None):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", planum.PlanumWarning)
        return planum.read(io.BytesIO(text.encode()), format)


def written(thing, format):
    planum.write(thing, stream := io.BytesIO(), format)
    return stream.getvalue().decode()


def graphviz(text):
    return json.loads(
        subprocess.run(["dot", "-Tjson"], input=text.encode(), capture_output=True).stdout
    )


def words_shown(text):
    found = graphviz(text)
    items = [found, *found.get("objects", ()), *found.get("edges", ())]
    texts = (op["text"] for item in items for op in item.get("_ldraw_", ()) if op["op"] == "T")
    return sorted(word for text in texts for word in text.split())


def words(content):
    if isinstance(content, LabelTable):
        return [word for cell in content.cells for word in words(cell.content)]
    return [word for line in content.lines for word in line.text.split()]


def node_look(attributes):
    return own_looks(parsed(f"digraph {{ a [{attributes}] }}")).nodes[0]


def test_a_table_is_not_styled():
    g = parsed("source,target,color,label\na,b,red,x\\ny\n", "csv")
    assert own_looks(g) == Looks()
    assert own_looks(parsed("digraph { a -> b }")) == Looks(is_diagram=True, ranks=[])


def test_the_looks_of_dot():
    g = parsed(RICH)
    looks = own_looks(g)
    node = dict(zip(g.nodes, looks.nodes, strict=True))
    assert g.node_data["group"][:4] == ["cluster_a"] * 2 + [("cluster_a", "cluster_b"), "cluster_c"]
    assert (g.edge_data["tailport"], g.edge_data["headport"]) == (["b:s", None], ["p", None])
    assert (looks.direction, looks.ranks, looks.undrawn) == ("right", [("same", [4, 5])], ())
    assert looks.group_looks["cluster_a",][:2] == (Label((Line("Front cluster_a"),)), "#d3d3d3")
    assert looks.group_looks["cluster_c",].label == node["x"].content == Label()
    first, second = node["web"].content.cells  # down, since the graph runs across
    assert (first.port, second.row) == ("in", 1)
    assert [(c.column, c.port, *c.content.lines) for c in second.content.cells] == [
        (0, "", Line("a", "left")),
        (1, "b", Line("b|c")),
    ]
    assert [cell[1:7] for cell in node["app"].content.cells] == [
        (0, 0, 2, 1, "", "#ff0000"),
        (0, 1, 1, 1, "p", None),
        (1, 1, 1, 1, "", None),
    ]
    assert node["app"].content.cells[1].content.lines == (Line("up", "left", True),)
    assert (node["db"].shape, node["db"].fill) == ("rounded", "#ff0000")
    assert (node["log"].double, node["log"].link, node["log"].tooltip) == (True, "/log", "a\nb")
    a, b = looks.edges
    assert (a.arrows, a.width, a.ports, words(a.label)) == ((True, False), 3, ("b", "p"), ["1.50"])
    assert (b.constraint, b.min_span, b.dash, b.color) == (False, 2, "dotted", "#0000ff")


@needs_graphviz
def test_the_words_are_those_of_graphviz_and_stay_so_when_written():
    g = parsed(RICH)
    looks = own_looks(g)
    contents = [looks.caption, *(x.label for x in (*looks.edges, *looks.group_looks.values()))]
    contents += [x.content or Label((Line(v),)) for v, x in zip(g.nodes, looks.nodes, strict=True)]
    assert sorted(word for x in contents for word in words(x)) == words_shown(RICH)
    assert words_shown(written(g, "dot")) == words_shown(RICH)


@pytest.mark.parametrize("way", ["dot", "json", "pickle", "simple", "result"])
def test_looks_are_carried(way, tmp_path):
    g = parsed(RICH)
    if way == "result":
        planum.save(planum.check(g), tmp_path / "a.json")
        again = planum.load(tmp_path / "a.json").graph
    elif way in ("pickle", "simple"):
        again = g.simple() if way == "simple" else pickle.loads(pickle.dumps(g))
    else:
        again = parsed(written(g, way))
    assert own_looks(again) == own_looks(g)
    assert (again.node_data, again.edge_data) == (g.node_data, g.edge_data)


def test_ranks_follow_their_nodes():
    assert own_looks(parsed(RICH).subgraph(["db", "x"])).ranks == [("same", [1])]


def test_the_attribute_group_stays():
    g = parsed("digraph { subgraph cluster_x { a [group=main] } b }")
    assert dict(g.node_data) == {"group": ["main", None], "cluster": ["cluster_x", None]}
    assert parsed(written(g, "dot")).node_data == g.node_data
    assert own_looks(g).groups == [("cluster_x",), ()]


def test_what_is_not_drawn_is_named():
    text = """digraph { nodesep=2; a [shape=star, image="a.png", fontname=Arial];
      a -> b [arrowhead=crow, arrowtail=dot, headlabel=1, weight=3] }"""
    assert set(own_looks(parsed(text)).undrawn) == {
        "shape=star",
        "image",
        "arrowhead=crow",
        "headlabel",
    }


@needs_graphviz
def test_colours_are_those_of_graphviz():
    names = [*sorted(X11), "0.6 0.5 0.9", ".1,1,1", "/svg/green", "Light Blue", "#12AB34"]
    found = graphviz("graph {" + "".join(f'"{x}" [color="{x}"];' for x in names) + "}")["objects"]
    theirs = {x["name"]: x["_draw_"][0]["color"] for x in found}
    known = [x for x in names if theirs[x] != "#000000" or x == "black"]
    assert len(known) > 600
    assert {x: graphviz_color(x) for x in known} == {x: theirs[x] for x in known}


def test_colours_of_css():
    texts = "Green", "#0aF", "#00000080", "green3", "#12", "rgb"
    assert list(map(color_of, texts)) == ["#008000", "#00aaff", "#7f7f7f", None, None, None]


@pytest.mark.parametrize(
    "label",
    [
        "<<b>x</i>>",
        "<<table>x</table>>",
        '"{x"',
        '"<x|y"',
        '"' + "{" * 5000 + "x" + "}" * 5000 + '"',
    ],
    ids=range(5),
)
def test_bad_markup_is_text(label):
    assert node_look(f"shape=record, label={label}").content == Label((Line(label[1:-1]),))


def test_no_label_raises():
    pieces = [*"{}|\\ &;x", "\\l", "&#0;", "&#9999999;", "<br/>", "<b>", "</b>", "<p>", "<!-- -->"]
    pieces += ["<table><tr><td>", "</td></tr></table>", "</td><td colspan='99999'>", "</td></tr>"]
    rng = random.Random(0)
    for _ in range(300):
        text = "".join(rng.choices(pieces, k=rng.randrange(1, 8))) + "."
        for label in (f"<{text}>", f'"{text}"'):
            assert isinstance(node_look(f"shape=record, label={label}").content, Label | LabelTable)


GEXF = """<gexf xmlns:viz="v"><graph><nodes>
<node id="0" label="a\\n"><viz:color r="255" g="0" b="0" a="0.5"/><viz:size value="8"/></node>
<node id="1" label="b"><viz:shape value="square"/></node>
<node id="2"><viz:shape value="triangle"/></node>
</nodes><edges><edge source="0" target="1" label="x\\ny"><viz:color hex="#00F"/>
<viz:thickness value="3"/><viz:shape value="dashed"/></edge></edges></graph></gexf>"""
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
xmlns:y="http://www.yworks.com/xml/graphml">
<key id="g" for="node" yfiles.type="nodegraphics"/>
<key id="h" for="edge" yfiles.type="edgegraphics"/>
<key id="c" for="node" attr.name="color"/><graph edgedefault="directed">
<node id="n0" yfiles.foldertype="group"><data key="g"><y:ProxyAutoBoundsNode><y:Realizers>
<y:GroupNode><y:Geometry x="0" y="0" width="99" height="99"/><y:Fill color="#F5F5F5"/>
<y:NodeLabel>Plant</y:NodeLabel></y:GroupNode>
<y:GroupNode><y:Fill color="#111111"/><y:NodeLabel>Folder 1</y:NodeLabel></y:GroupNode>
</y:Realizers></y:ProxyAutoBoundsNode></data><graph>
<node id="n1" yfiles.foldertype="group"><data key="g"><y:GroupNode><y:Geometry x="5" y="5"/>
<y:NodeLabel>Line</y:NodeLabel></y:GroupNode></data><graph>
<node id="n2"><data key="c">old</data><data key="g"><y:ShapeNode>
<y:Geometry x="10" y="10" width="30" height="30"/><y:Fill color="#FFCC00"/>
<y:BorderStyle color="#0000FF" type="dotted" width="2.0"/><y:NodeLabel>Pump
one</y:NodeLabel><y:Shape type="ellipse"/></y:ShapeNode></data></node></graph></node></graph></node>
<node id="n3"><data key="g"><y:GenericNode configuration="com.yworks.flowchart.decision">
<y:Geometry x="200" y="0" width="80" height="20"/>
<y:Fill hasColor="false"/></y:GenericNode></data></node>
<edge source="n2" target="n3"><data key="h"><y:PolyLineEdge>
<y:LineStyle color="#FF0000" type="dashed"/>
<y:Arrows source="standard" target="none"/>
<y:EdgeLabel>a &lt; b</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph></graphml>"""


def test_the_looks_of_gexf():
    g = parsed(GEXF)
    looks = own_looks(g)
    assert [(x.fill, x.size, x.shape) for x in looks.nodes[:2]] == [
        ("#ff8080", 8, None),
        (None, None, "box"),
    ]
    assert looks.edges[0][:5] == (Label((Line("x\\ny"),)), "#0000ff", None, 3, "dashed")
    assert looks.undrawn == ("shape=triangle",)
    assert own_looks(parsed(written(g, "graphml"))) == looks


def test_the_looks_and_groups_of_yed():
    g = parsed(YED)
    looks = own_looks(g)
    plant, _, pump, choice = looks.nodes
    assert g.node_data["group"] == [None, "Plant", ("Plant", "Line"), None]
    assert g.node_data["color"] == [None, None, "old", None]
    assert (plant.hidden, looks.group_looks["Plant",].fill) == (True, "#f5f5f5")
    assert pump[:9] == (
        Label((Line("Pump"), Line("one"))),
        "disc",
        False,
        "#ffcc00",
        "#0000ff",
        None,
        2,
        "dotted",
        None,
    )
    assert (choice.content, choice.shape, choice.fill) == (Label(), "diamond", None)
    edge = looks.edges[0]
    assert (words(edge.label), edge.color, edge.arrows) == (
        ["a", "<", "b"],
        "#ff0000",
        (True, False),
    )


def test_the_sizes_of_yed():
    looks = own_looks(parsed(YED.replace('width="80" height="20"', 'width="80" height="80"')))
    assert [look.size for look in looks.nodes] == [None, None, 15, 40]


def test_yed_gets_its_groups_back():
    g = parsed(YED)
    text = written(g, "graphml")
    again = parsed(text)
    assert (again, again.node_data, again.edge_data) == (g, g.node_data, g.edge_data)
    assert own_looks(again) == own_looks(g)
    assert text.count('yfiles.foldertype="group"') == 2
    assert set(nx.parse_graphml(text)) == set(g.nodes)
    # yEd drops the last comment when it saves, and moves only the graphics.
    saved = parsed(text[: text.index("<!--")].replace('x="200.0"', 'x="300.0"'))
    assert saved.positions[2:].tolist() == [[25, -25], [340, -10]]
    assert saved.node_data["group"] == g.node_data["group"]
    assert own_looks(saved).nodes[2:] == own_looks(g).nodes[2:]
    assert parsed(written(g.subgraph(g.nodes[2:]), "graphml")).nodes == g.nodes[2:]


def scene_of_dot(text):
    return planum.layout(planum.read(io.BytesIO(text.encode()), "dot"), "layered")._scene({})


def test_a_double_point_is_a_dot_in_a_ring():
    ring, _, dot = scene_of_dot("digraph { a [shape=point, peripheries=2]; a -> b }").discs
    assert (ring.centre, ring.fill) == (dot.centre, "#ffffff")
    assert dot.fill == ring.stroke.color
    assert ring.half.real > dot.half.real + 2


@pytest.mark.parametrize("shape", ["ellipse", "circle", "diamond"])
def test_a_table_lies_inside_a_shape_that_is_no_box(shape):
    table = "<table><tr><td>one</td><td>two</td></tr><tr><td>3</td><td>4</td></tr></table>"
    outline, *_, box = scene_of_dot(f"digraph {{ a [shape={shape}, label=<{table}>] }}").discs
    assert (outline.shape, box.shape) == (shape.replace("circle", "disc"), "box")
    x, y = box.half.real / outline.half.real, box.half.imag / outline.half.imag
    assert (x + y if shape == "diamond" else x * x + y * y) < 1
