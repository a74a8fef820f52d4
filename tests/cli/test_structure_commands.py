"""planum spqr and planum embeddings."""

import io
import json

import planum

HOUSE = "a b\nb c\nc d\nd a\nc roof\nd roof\nroof aerial\n"


def test_the_spqr_report(run):
    assert run("spqr", "-", stdin=HOUSE).out.splitlines() == [
        "6 nodes, 7 edges, 1 component, 2 blocks",
        "Cut nodes: roof",
        "Block 0: 6 edges, 3 skeletons (2 S, 1 P)",
        "  S0: a, b, c, d; 3 real edges",
        "  P1: c, d; 1 real edge; joins S0 at c, d",
        "  S2: c, d, roof; 2 real edges; joins P1 at c, d",
        "Block 1: 1 edge, 1 skeleton (1 P)",
        "  P3: roof, aerial; 1 real edge",
    ]
    assert "  a, c\n  b, d\n  c, d\n" in run("spqr", "-", "--pairs", stdin=HOUSE).out


def test_the_trees_as_json(run):
    forest = planum.load(io.BytesIO(run("spqr", "-", "--json", stdin=HOUSE).raw))
    assert forest.edges == [("S0", "P1"), ("P1", "S2")]
    assert list(forest.node_data["edges"]) == [[0, 1, 3], [2], [4, 5], [6]]
    assert list(forest.edge_data["ends"]) == [["c", "d"], ["c", "d"]]


def test_counting_listing_and_sampling(run, tmp_path):
    def embeddings(*flags):
        return run("embeddings", "-", *flags, stdin=HOUSE)

    listed = embeddings("--all").out.splitlines()
    assert len(set(listed)) == json.loads(embeddings("--json").out)["count"] == 4
    assert embeddings("--limit", 3).out.splitlines() == listed[:3]
    assert set(embeddings("--sample", 60).out.splitlines()) == set(listed)
    assert run("verify", "-", stdin=embeddings("--sample", 1, "--json").out).status == 0
    embeddings("--all", "-o", tmp_path / "all.pc")
    assert len(list(planum.read_all(tmp_path / "all.pc"))) == 4
    for flags in (("--all", "--limit", 1), ("--all", "-o", tmp_path / "all.svg")):
        assert embeddings(*flags).status == 2


def test_a_count_may_have_very_many_digits(run):
    star = "".join(f"0 {v}\n" for v in range(1, 2002))
    assert len(run("embeddings", "-", stdin=star).out.strip()) == 5736  # 2000!
