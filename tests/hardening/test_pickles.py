"""Pickles made by the release of format version 1. Add files to pickles/, never rewrite one."""

import json
import pickle
from pathlib import Path

import pytest
from hardening.pickled import seen

import planum

PICKLES = Path(__file__).with_name("pickles")
SEEN = json.loads((PICKLES / "seen.json").read_text())  # as that release saw them


def released(name):
    return pickle.loads((PICKLES / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", SEEN)
def test_a_released_pickle_loads_whole(name):
    thing = released(name)
    assert seen(thing) == SEEN[name]
    assert seen(pickle.loads(pickle.dumps(thing))) == SEEN[name]


def test_a_released_editor_goes_on_editing():
    editor = released("editor")
    before = editor.faces
    dart = editor.dart("hub", editor.head(editor.darts_at("hub")[0]))
    editor.join_faces(dart)
    assert len(editor.faces) == len(before) - 1
    assert editor.faces.keys() < before.keys()
    editor.add_edge("alone", "hub")
    planum.verify_embedding(editor.to_map().graph, editor.to_map())


def test_a_released_drawing_still_shows_its_findings():
    assert "#d55e00" in released("drawing").to_svg()
