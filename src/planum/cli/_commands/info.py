"""planum info."""

from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from planum.cli._options import Source, json_option, reading, source_argument
from planum.cli._output import emit, emit_json
from planum.core.advice import take_notes
from planum.core.parts import bundles, components
from planum.core.words import written
from planum.formats.readers import examine
from planum.graph import opposite_pairs, parts_of, tail_of

_SHOWN = 5
_MARKS = {" ": "blanks", "\t": "tab"}


@click.command("info")
@source_argument
@json_option
def command(source: Source, as_json: bool) -> None:
    """Show how FILE is understood, and what was guessed.

    In a file with several graphs, the first is described.

    \b
    Example:
      planum info roads.csv
    """
    with reading(source.path):
        stored, graphs, found = examine(source.path, source.format, **source.options)
    g = stored.graph
    weights = [None] * _SHOWN if g.weights is None else g.weights[:_SHOWN].tolist()
    facts = {
        "format": found.format,
        **found.facts,
        "graphs": graphs,
        "nodes": g.n,
        "edges": g.m,
        "directed": g.directed,
        "loops": int(np.count_nonzero(g.ends[:, 0] == g.ends[:, 1])),
        "parallel_edges": g.m - len(bundles(g.n, tail_of(g)).first),
        "opposite_pairs": len(opposite_pairs(parts_of(g))[0]),
        "isolated_nodes": int(np.count_nonzero(g.degrees() == 0)),
        "components": components(g.n, tail_of(g))[0],
        "weights": g.weights is not None,
        "positions": g.positions is not None,
        "embedding": stored.embedding is not None,
        "node_data": list(map(str, g.node_data)),
        "edge_data": list(map(str, g.edge_data)),
        "first_edges": [
            f"{written(u)} {'->' if g.directed else '-'} {written(v)}"
            + ("" if weight is None else f" (weight {weight:g})")
            for (u, v), weight in zip(g.edges[:_SHOWN], weights, strict=False)
        ],
        "guessed": found.guesses,
        "doubts": list(map(str, found.plan.doubts if found.plan else ())),
    }
    take_notes()  # the columns have a line of their own
    if as_json:
        emit_json(facts, "-")
    else:
        emit("\n".join(_lines(facts)), "-")


def _lines(facts: dict[str, Any]) -> Iterator[str]:
    for key, value in facts.items():
        if key in ("first_edges", "guessed", "doubts"):
            texts = value or ["nothing" if key == "guessed" else "none"]
        elif key == "delimiter":
            texts = [_MARKS.get(value, repr(value))]
        elif isinstance(value, bool):
            texts = ["yes" if value else "no"]
        elif isinstance(value, int):
            texts = [f"{value:,}"]
        elif isinstance(value, dict):
            texts = [", ".join(f"{role} = {written(column)}" for role, column in value.items())]
        elif isinstance(value, list) or value is None:
            texts = [", ".join(map(written, value or ())) or "none"]
        else:
            texts = [value if value.isprintable() else repr(value)]
        for i, text in enumerate(texts):
            yield f"{'' if i else key.replace('_', ' ') + ':':16}{text}"
