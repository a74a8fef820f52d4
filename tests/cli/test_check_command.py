import csv
import json
import subprocess
import sys
from itertools import combinations

import pytest
from oracles import K5


def text(edges):
    return "".join(f"{u} {v}\n" for u, v in edges)


K4_TEXT, K5_TEXT = text(combinations(range(4), 2)), text(K5)


@pytest.mark.parametrize(
    ("edges", "status", "says"),
    [(K4_TEXT, 0, "planar: 4 nodes, 6 edges, 4 face cycles"), (K5_TEXT, 1, "not planar: 5 nodes")],
)
def test_check_then_verify(run, edges, status, says):
    answer = run("check", "-", stdin=edges)
    assert (answer.status, answer.err) == (status, "")
    assert answer.out.startswith(says)
    proof = run("check", "-", "--json", stdin=edges).out
    assert run("check", "-", stdin=proof).out == answer.out
    verdict = run("verify", "-", "--json", stdin=proof)
    assert (verdict.status, json.loads(verdict.out)) == (0, {"valid": True, "planar": not status})


@pytest.mark.parametrize(
    ("edges", "tamper", "reason"),
    [
        (K4_TEXT, lambda d: d["rotation"][0].reverse(), "genus 1"),
        (K4_TEXT, lambda d: d["rotation"][0].pop(), "0 times"),
        (K4_TEXT, lambda d: d["rotation"].reverse(), "starts elsewhere"),
        (K4_TEXT, lambda d: d["edges"].append([0, 1]), "dart 12 0 times"),
        (K4_TEXT, lambda d: d["edges"].pop(), "not a dart of the graph"),
        (K4_TEXT, lambda d: d.update(planar=False), "says otherwise"),
        (K4_TEXT, lambda d: d.pop("rotation"), "no proof"),
        (K5_TEXT, lambda d: d["kuratowski"]["edges"].pop(), "has degree 3"),
        (K5_TEXT, lambda d: d["kuratowski"].update(kind="K33"), "has degree 4"),
        (K5_TEXT, lambda d: d["edges"].pop(), "no edge 9"),
    ],
)
def test_a_tampered_proof_is_rejected(run, edges, tamper, reason):
    document = json.loads(run("check", "-", "--json", stdin=edges).out)
    tamper(document)
    verdict = run("verify", "-", stdin=json.dumps(document))
    assert verdict.status == 1
    assert reason in verdict.out


@pytest.mark.parametrize(
    ("args", "stdin", "message"),
    [
        (["check", "-"], "a b\nc\n", "line 2"),
        (["check", "absent.txt"], "", "absent.txt: No such file"),
        (["check", "-", "--method", "magic"], "", "magic"),
        (["check", "-", "-o", "absent/out.txt"], "a b\n", "absent/out.txt: No such file"),
        (["verify", "-"], "{", "not valid JSON"),
        (["dance"], "", "No such command"),
    ],
)
def test_an_error_is_one_line(run, args, stdin, message):
    answer = run(*args, stdin=stdin)
    assert (answer.status, answer.out, answer.err.count("\n")) == (2, "", 1)
    assert message in answer.err


def test_a_closed_pipe_ends_quietly(tmp_path):
    (path := tmp_path / "path.txt").write_text(text((v, v + 1) for v in range(50_000)))
    command = [sys.executable, "-m", "planum", "check", path, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_the_edge_lists_of_the_corpus(run, corpus):
    with open(corpus / "expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["format"] == "edgelist"]
    assert rows
    for row in rows:
        answer = run("check", corpus / row["path"], "--json")
        document = json.loads(answer.out)
        found = len(document["nodes"]), len(document["edges"]), answer.status
        assert found == (int(row["nodes"]), int(row["edges"]), row["planar"] == "no"), row["path"]
