"""What the released editor stored and asked. released.json was recorded from it in Chromium."""

import hashlib
import json
import os
from pathlib import Path

import pytest
from editor_client import ask
from editor_driver import (
    ODD,
    Running,
    downloaded,
    key,
    places,
    press,
    says,
    visit,
)

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())


def resume(page, server, name, path=None):
    """Open the page in a browser that holds this draft, under the released key."""
    file_id = hashlib.sha256(os.fsencode(path)).hexdigest()[:32] if path else ""
    page.goto(server.url + "icon.svg")
    entry = [f"planum-draft-1:{file_id}", RELEASED[name]]
    page.evaluate("entry => localStorage.setItem(...entry)", entry)
    visit(page, server.url)
    return json.loads(RELEASED[name])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["named", "unnamed"])
def test_a_draft_opens_whole_with_its_history(page, tmp_path, name):
    (path := tmp_path / "odd.json").write_text(RELEASED["file"])
    path = path if name == "named" else None
    with Running(path) as server:
        draft = resume(page, server, name, path)
        state = page.evaluate(
            """async fields => {
            const { state } = await import("./state.js");
            return JSON.stringify(Object.fromEntries(fields.map(field => [field, state[field]])));
        }""",
            list(draft),
        )
        assert json.loads(state) == draft
        says(page, "overlay-note", "colours" if path else "Spanning tree 1 of 16")
        key(page, *["Control+z"] * len(draft["past"]))
        assert len(places(page)) == len(draft["past"][0]["nodes"])
        key(page, *["Control+y"] * 3)
        assert len(places(page)) == len([draft["work"], *draft["future"]][-1]["nodes"])
        if path:
            key(page, "Control+s")
            says(page, "notice", "Saved")
            saved = json.loads(path.read_text())
            assert repr(saved["nodes"]) == repr([*ODD["nodes"], 6, 7])
            assert (saved["weights"], saved["source"]) == ([*ODD["weights"], 1], ODD["source"])


def test_a_draft_of_an_example_after_another_file_spares_the_named_one(page, tmp_path):
    (path := tmp_path / "odd.json").write_text(RELEASED["file"])
    with Running(path) as server:
        resume(page, server, "other", path)
        assert len(json.loads(downloaded(page, lambda: press(page, "Save")))["edges"]) == 10
    assert path.read_text() == RELEASED["file"]


def test_its_questions_get_all_the_keys_that_they_got(server):
    for asked in RELEASED["asked"]:
        assert ask(server, asked["question"], **asked["request"]).keys() >= set(asked["keys"])
