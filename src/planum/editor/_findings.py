"""The findings of a saved result, and whether they still hold after the edits."""

from collections.abc import Collection
from contextlib import suppress

from planum.editor._work import Json, Work
from planum.formats.saved.document import (
    FINDING_KEYS,
    GRAPH_KEYS,
    MAP_KEYS,
    PROOF_KEYS,
    graph_of,
    result_of,
    verdict_on,
)
from planum.graph import Graph, PlanumError

USUAL_KEYS = (*MAP_KEYS, *FINDING_KEYS)  # for a work that does not list its findings
_SURE_SIGNS = {"result", "kept", "layer_rotations", *MAP_KEYS}
_OF_FACES = ("genus", "faces", "darts", "outer", "regions")  # from `planum faces`


def findings_of(graph: Graph, document: Json) -> Json:
    """Return the fields `findings` and `intact` of the work in a file."""
    keys, intact = set(document) & {*USUAL_KEYS} if document.keys() & _SURE_SIGNS else set(), None
    with suppress(PlanumError):
        result = result_of(graph, document)
        own = result.__findings__().keys()
        keys |= own
        if document.keys() >= {"rotation", "darts"}:
            keys |= {*_OF_FACES}
        if result.__account__().drawing is not None:
            intact = "drawing"
        elif own.isdisjoint(PROOF_KEYS):  # without the server there is no proof to go with them
            intact = "graph"
    keys -= {*GRAPH_KEYS, *PROOF_KEYS, "ground", "markup"}
    if not keys and not _guessed(document):
        return {}
    return {"findings": [key for key in document if key in keys], "intact": intact}


def without_stale(document: Json, work: Work) -> tuple[Json, list[str]]:
    """Return the document without findings that no longer hold, and a note if any are gone."""
    findings = _guessed(document) if work.findings is None else work.findings
    if work.stored is None:
        document = _without(document, MAP_KEYS)
    stale, is_edited = [key for key in findings if key in document], work.intact == "none"
    if stale and holds(document, is_edited):
        is_same_map = work.stored is not None and not is_edited  # no checker reads the faces
        return _without(document, () if is_same_map else {*stale} & {*_OF_FACES}), []
    note = "The result that came with the file no longer holds, and is left out."
    return _without(document, stale), [note] * bool(stale)


def _without(document: Json, keys: Collection[str]) -> Json:
    return {key: value for key, value in document.items() if key not in keys}


def holds(document: Json, is_edited: bool = False) -> bool:
    """Return whether it verifies.

    An edit invalidates what no checker proves, such as an optimum.
    """
    try:
        graph = graph_of(document)
        verdict_on(graph, document)
        return not (is_edited and result_of(graph, document).__account__().unproved)
    except PlanumError:
        return False


def _guessed(document: Json) -> list[str]:
    """Return the keys that seem to be findings. Non-integer colours may be user data."""
    colors = document.get("colors")
    is_coloring = isinstance(colors, list) and all(type(color) is int for color in colors)
    return list(USUAL_KEYS) if is_coloring or document.keys() & _SURE_SIGNS else []
