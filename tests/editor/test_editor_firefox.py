"""The main path, in a real Firefox."""

import math
import os
from itertools import combinations

import pytest
from editor_driver import Running, middle
from firefox_driver import CONTROL, DELETE, ENTER, FIREFOX, firefox, wait_for

import planum

PENTAGON = [(440 + 220 * math.sin(k * 1.2566), 380 - 220 * math.cos(k * 1.2566)) for k in range(5)]


@pytest.mark.slow
def test_draw_untangle_save_reload_open_and_export(tmp_path, run):
    if FIREFOX is None:
        stop = pytest.fail if os.environ.get("PLANUM_REQUIRE_BROWSER") else pytest.skip
        stop("this test needs firefox-esr or firefox on PATH")
    with Running(path := tmp_path / "lecture.json") as server, firefox(tmp_path) as page:
        page.send("Navigate", url=server.url)
        page.says("headline", "Empty page")
        page.click(*PENTAGON, *(point for pair in combinations(PENTAGON, 2) for point in pair))
        page.says("reason", "K5")
        page.click(middle(*PENTAGON[:2]))
        page.keys(DELETE)
        page.says("crossings", "5 crossings")
        page.click(PENTAGON[0])
        page.keys(ENTER, *"Ann", ENTER)
        page.press('[data-do="untangle"]')
        page.says("face-count", "6 face cycles, genus 0")
        page.says("crossings", "No crossings")
        page.keys(CONTROL + "s")
        page.says("notice", "Saved lecture.json")
        assert (run("verify", path).status, planum.read(path).nodes[0]) == (0, "Ann")

        page.keys(CONTROL + "a", CONTROL + "c", CONTROL + "v")
        page.says("counts", "10 nodes, 18 edges")
        page.send("Refresh")
        page.says("counts", "10 nodes, 18 edges")
        page.keys(CONTROL + "z")
        page.says("counts", "5 nodes, 9 edges")

        (table := tmp_path / "roads.csv").write_text("source,target,km\na,b,123456\nb,c,2\n")
        page.send("ElementSendKeys", id=page.find("#picker"), text=str(table))
        page.says("still", "123456")
        for kind, sign in (("png", b"\x89PNG"), ("svg", b">123456<")):
            page.press('[popovertarget="exports"]')
            page.press(f'[data-do="export"][data-with="{kind}"]')
            picture = tmp_path / f"roads.{kind}"
            wait_for(lambda: picture.exists() and sign in picture.read_bytes())  # noqa: B023
