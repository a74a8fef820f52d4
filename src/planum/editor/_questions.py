"""The questions that the page asks about a file that could be read in several ways."""

import io
import json
from typing import Any, cast

from planum.core.advice import Doubt
from planum.core.words import counted
from planum.editor._work import Json, collecting_warnings, malformed
from planum.formats.readers import examine
from planum.formats.reading import ReadOptions
from planum.graph import FormatError, Graph

_SHOWN = 4


def settings_of(text: str | None) -> tuple[str | None, ReadOptions]:
    """Return the format and the other options, from the page's JSON."""
    with malformed("settings"):
        options = {**json.loads(text or "{}")}
        if options.keys() - {"format", *ReadOptions.__annotations__}:
            raise ValueError("there is no such setting")
        return options.pop("format", None), cast(ReadOptions, options)


def questions_in(faults: list[Any]) -> list[Json]:
    """Return the doubts of these errors or warnings that a setting would resolve."""
    doubts: list[Doubt] = [fault.doubt for fault in faults if getattr(fault, "doubt", None)]
    return [
        {
            "problem": doubt.problem,
            "ways": [
                {"meaning": way.meaning, "options": _chosen(way.options)} for way in doubt.ways
            ],
        }
        for doubt in doubts
        if doubt.ways
    ]


def _chosen(options: Any) -> Json:
    """Return the options as JSON, with null for one that the user must fill in."""
    return {name: None if value is ... else value for name, value in options.items()}


def preview(data: bytes, name: str, format: str | None, options: ReadOptions) -> Json:
    """Return what these settings make of a file, without a layout, and the `questions` left."""
    file: Any = io.BytesIO(data)
    file.name = name
    try:
        with collecting_warnings() as caught:
            stored, _, reading = examine(file, format, **options)
    except FormatError as error:
        questions = questions_in([error])
        return {"questions": questions, "problem": "" if questions else str(error)}
    return {
        "questions": questions_in(caught),
        "header": reading.facts.get("header") or [],
        "columns": list(reading.facts.get("columns", {}).values()),
        "summary": _summary(stored.graph),
    }


def _summary(graph: Graph) -> str:
    link = "→" if graph.directed else "–"
    edges = [f"{u} {link} {v}" for u, v in graph.edges[:_SHOWN]]
    if graph.weights is not None:
        edges = [f"{edge} ({x:.15g})" for edge, x in zip(edges, graph.weights, strict=False)]
    listed = ", ".join([*edges, *["…"] * (graph.m > _SHOWN)])
    return f"{counted(graph.n, 'node')} and {counted(graph.m, 'edge')}: {listed}".rstrip(": ")
