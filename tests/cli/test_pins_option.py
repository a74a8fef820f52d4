"""--pins in `check`, `subgraph`, `crossings` and `draw`."""

import json
import re
from pathlib import Path

import pytest

import planum

AMPLIFIER = Path(__file__).parents[2] / "examples" / "amplifier.csv"
TWINS = "part,pin,net\n" + "".join(f"{part},{i},n{i}\n" for part in "AB" for i in (1, 2, 3))


def test_check_keeps_the_pins_in_order_only_when_asked(run):
    plain, ordered = run("check", AMPLIFIER), run("check", AMPLIFIER, "--pins")
    assert (plain.status, ordered.status, ordered.err) == (0, 1, "")
    assert "--pins keeps it" in plain.err
    assert re.search(r"V1 has pins (\d, ){4}counter-clockwise\n  V1 pin \d - \w+\n", ordered.out)
    both = run("check", AMPLIFIER, "-", "--pins", stdin=TWINS.replace("B,3,n3", "B,0,n4"))
    assert [line.split(": ")[1] for line in both.out.splitlines()] == [
        "not planar with these orders",
        "planar with these orders",
    ]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        (["--pins"], 1, "A has pins 1, 2, 3"),
        (["--pins", "--flip", "B"], 0, "planar"),
        (["--pins", "--pin-order", "B=3,2,1"], 0, "planar"),
        (["--pins", "--flip", "C"], 2, "no part 'C'"),
        (["--pins", "--pin-order", "3,2,1"], 2, "J1=1,3,4,2"),
        (["--flip", "B"], 2, "needs --pins"),
        (["--pins", "--outerplanar"], 2, "cannot go with"),
    ],
)
def test_the_options_that_go_with_it(run, flags, status, words):
    answer = run("check", "-", *flags, stdin=TWINS)
    assert (answer.status, words in answer.out + answer.err) == (status, True)


def test_reports_name_part_pin_and_net(run):
    lines = run("subgraph", AMPLIFIER, "--pins").out.splitlines()
    assert lines[:2] == ["28 edges kept, 2 removed (maximal, optimal)", "Jumpers:"]
    jumpers = [",".join(re.fullmatch(r"  (\w+) pin (\d) - (\w+)", x).groups()) for x in lines[2:]]
    rest = [row for row in AMPLIFIER.read_text().splitlines() if row not in jumpers]
    assert (len(rest), run("check", "-", "--pins", stdin="\n".join(rest)).status) == (30, 0)
    crossings = run("crossings", "-", "--pins", stdin=TWINS).out
    assert re.fullmatch(
        r"1 crossing \(optimal\)\n  . pin . - n.  crosses  . pin . - n.\n", crossings
    )


@pytest.mark.parametrize("command", ["check", "subgraph", "crossings"])
def test_results_are_verified_and_drawn_with_their_orders(run, command, tmp_path):
    saved = run(command, "-", "--pins", "--json", stdin=TWINS).out
    report = json.loads(run("verify", "-", "--json", stdin=saved).out)
    assert report["valid"]
    assert "orders" in report["proved"][0]
    assert "orders" not in str(report["unproved"])
    assert run("draw", "-", stdin=saved).out.count(">3<") == 2
    drawn = run("draw", "-", "--to", "json", stdin=saved).out
    assert "the drawing has the given orders" in run("verify", "-", stdin=drawn).out
    for name in ("a.svg", "a.graphml"):
        assert run(command, "-", "--pins", "-o", tmp_path / name, stdin=TWINS).err == ""
    assert (tmp_path / "a.svg").read_text().count(">3<") == 2
    assert planum.read(tmp_path / "a.graphml").m >= 5


def test_draw_shows_the_jumpers_or_the_conflict(run):
    assert "dasharray" in run("draw", "-", "--pins", "--removed", stdin=TWINS).out
    saved = run("draw", "-", "--pins", "--kuratowski", "--to", "json", stdin=TWINS).out
    assert json.loads(saved)["conflict"]["nodes"] == [0, 1]
    assert "cannot keep" in run("draw", "-", "--pins", "--layers", stdin=TWINS).err
    refused = run("draw", "-", "--pins", "--style", "spring", stdin=TWINS)
    assert (refused.status, "'spring' cannot keep" in refused.err) == (2, True)
