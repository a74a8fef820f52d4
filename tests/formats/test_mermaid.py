"""Mermaid's flowcharts and state diagrams."""

import io
import random

import pytest

import planum
from planum.drawing.looks import own_looks

FLOW = """---
title: Orders
---
%%{init: {"theme":
  "forest"}}%%
flowchart LR
  accTitle: not shown
  %% a comment --> x
  a([Start]) --> b{"In stock? #quot;now#quot;"} -- yes --> c[Pack<br/>it]:::hot & d[(Store)]
  subgraph outer [The warehouse]
    c
    subgraph inner
      d -.->|"late | lost"| e((R&D))
    end
  end
  b ==> f-1; f-1 ~~~ g[" "] ---- a
  e <--> a
  classDef hot fill:#f96,stroke:green,stroke-width:4px;
  class e hot
  style outer fill:rgb(1, 2, 3),stroke-dasharray: 5 5
  linkStyle 0,1 stroke:#ff3,color:red
  click a "https://example.org/?a;b" "Go"
"""
STATES = """stateDiagram-v2
  direction LR
  state "At rest" as Still
  state pick <<choice>>
  [*] --> Still
  Still --> pick : push: hard
  pick --> Moving
  Still : and quiet
  state Moving {
    [*] --> Slow:::calm
    Slow --> [*]
    --
    [*] --> Lit
  }
  Moving --> [*]
  note right of Still
    a --> b
  end note
  classDef calm fill:white
"""


def parsed(text, format=None):
    return planum.read(io.BytesIO(text.encode()), format)


def lines(label):
    return [line.text for line in label.lines]


def test_a_flowchart():
    g = parsed(FLOW)
    looks = own_looks(g)
    node = dict(zip(g.nodes, looks.nodes, strict=True))
    assert " ".join(u + v for u, v in g.edges) == "ab bc bd de bf-1 f-1g ga ea"
    assert (looks.is_diagram, looks.direction, lines(looks.caption)) == (True, "right", ["Orders"])
    assert g.node_data["group"] == [None, None, "outer", *[("outer", "inner")] * 2, None, None]
    assert [x.shape for x in looks.nodes] == [
        "rounded",
        "diamond",
        "box",
        "box",
        "disc",
        "box",
        "box",
    ]
    assert [lines(node[v].content) for v in "bceg"] == [
        ['In stock? "now"'],
        ["Pack", "it"],
        ["R&D"],
        [],
    ]
    assert (node["c"].fill, node["e"].color, node["e"].width) == ("#ff9966", "#008000", 4)
    assert (node["a"].link, node["a"].tooltip) == ("https://example.org/?a;b", "Go")
    outer = looks.group_looks["outer",]
    assert (lines(outer.label), outer.fill, outer.dash) == (["The warehouse"], "#010203", "dashed")
    assert g.edge_data["label"][:4] == [None, "yes", "yes", "late | lost"]
    assert [x.color for x in looks.edges[:3]] == ["#ffff33", "#ffff33", None]
    dotted, thick, hidden, long, both = looks.edges[3:]
    assert (dotted.dash, thick.width, hidden.hidden) == ("dotted", 2, True)
    assert (long.min_span, long.arrows, both.arrows) == (2, (False, False), (True, True))


def test_a_state_diagram():
    g = parsed(STATES)
    assert g.edges == [
        ("[*] start", "Still"),
        ("Still", "pick"),
        ("pick", "Moving"),
        ("[*] start of Moving", "Slow"),
        ("Slow", "[*] end of Moving"),
        ("[*] start of Moving 2", "Lit"),
        ("Moving", "[*] end"),
    ]
    looks = own_looks(g)
    node, group = (dict(zip(g.nodes, x, strict=True)) for x in (looks.nodes, looks.groups))
    assert (lines(node["Still"].content), g.edge_data["label"][1]) == (
        ["At rest", "and quiet"],
        "push: hard",
    )
    assert [node[v].shape for v in ("Still", "pick", "[*] end")] == ["rounded", "diamond", "point"]
    assert (node["Slow"].fill, looks.direction) == ("#ffffff", "right")
    assert [group[v] for v in ("Moving", "Slow", "Lit")] == [
        ("Moving",),
        ("Moving", "Moving 1"),
        ("Moving", "Moving 2"),
    ]


@pytest.mark.filterwarnings("ignore:.*style=invis")
@pytest.mark.parametrize("text", [FLOW, STATES, 'graph TD\na["C:\\"] -->|1| b'], ids=range(3))
def test_written_as_dot(text):
    planum.write(g := parsed(text), stream := io.BytesIO(), "dot")
    again = parsed(stream.getvalue().decode())
    assert own_looks(again) == own_looks(g)
    assert (again.node_data, again.edge_data) == (g.node_data, g.edge_data)


@pytest.mark.parametrize(
    "link",
    [
        *("-->|t|", " --> |t| ", "-- t -->", "--t-->", " -. t .-> ", "== t ==>", '-- "t" ---'),
        *(" o--o|t| ", " x-- t --x ", "-..-|t|", " e1@-->|t|\n"),
    ],
)
def test_links(link):
    g = parsed(f"graph TD\na{link}b")
    assert (g.edges, g.edge_data["label"]) == ([("a", "b")], ["t"])


@pytest.mark.parametrize(
    "shape",
    [
        *("[t]", "(t)", "([t])", "[[t]]", "[(t)]", "((t))", "(((t)))", ">t]", "{t}", "{{t}}"),
        *("[/t/]", "[\\t\\]", "[/t\\]", "[\\t/]", '["`**t**`"]', "[fa:fa-car <b>t</b>]"),
        '@{ shape: cyl, label: "t" }',
    ],
)
def test_shapes(shape):
    assert parsed(f"graph TD\nendpoint{shape}-->class1").node_data["label"] == ["t", None]


def test_markdown(tmp_path):
    path = tmp_path / "notes.md"
    path.write_text(
        "# T\n````md\n```mermaid\ngraph TD\nx\n```\n````\n"
        "\n  ```mermaid\n  graph TD\n  a-->b\n  ```\n"
    )
    assert planum.read(path).edges == [("a", "b")]
    path.write_text(
        "```mermaid\npie\n```\n~~~mermaid\ngraph\n1-->2\n~~~\n```mermaid\ngraph LR;c-->d"
    )
    with pytest.warns(planum.PlanumWarning, match="line 2.*'pie'"):
        assert [g.edges for g in planum.read_all(path)] == [[(1, 2)], [("c", "d")]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sequenceDiagram\n  a->>b: hi\n", "not 'sequenceDiagram'"),
        ("erDiagram\n  A ||--o{ B : has\n", "not 'erDiagram'"),
        ('pie title Pets\n  "Dogs" : 3\n', "not 'pie'"),
        ("text\n\n```mermaid\ngraph TD\na -> b\n```", "line 5: expected a link"),
        ("graph TD\na[x --> b[y]", "line 2: expected a text in brackets"),
        ("graph TD\nsubgraph s\na", "line 2: 's' is never closed"),
        ("graph TD\na\nend", "line 3: .*closes nothing"),
        ("graph TD\nsubgraph s\nt\nend\nsubgraph t\ns\nx\nend", "hold each other"),
        ("graph TD\na-->b\nlinkStyle 1 stroke:red", "no link 1"),
        ("stateDiagram\n" + "state a {\n" * 300, "nested deeper"),
    ],
    ids=range(10),
)
def test_refusals(text, message):
    with pytest.raises(planum.FormatError, match=message):
        parsed(text)


@pytest.mark.filterwarnings("ignore:.*occurs in no other row")
def test_words_of_mermaid_can_start_an_edge_list():
    assert parsed("pie apple\ngraph tree\n").m == parsed("graph tree\ntimeline pie\n").m == 2


def test_damaged_text_is_read_or_refused():
    rng, read = random.Random(0), 0
    for text in [FLOW, STATES] * 200:
        at = rng.randrange(len(text))
        try:
            own_looks(parsed(text[:at] + text[at + rng.randrange(1, 9) :], "mermaid"))
            read += 1
        except planum.FormatError:
            pass
    assert 50 < read < 400
