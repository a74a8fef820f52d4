"""What the commands that count and list sets of edges have in common."""

import decimal
import json
import re
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

from planum.cli._progress import progress_bar
from planum.cli._screen import while_shown
from planum.core.files import open_output
from planum.core.parts import bundles
from planum.graph import EdgeSet, Graph, tail_of

_Lines = Callable[[np.ndarray], Iterable[str]]


def json_lines(graph: Graph, weighed: bool, number: int | None) -> _Lines:
    end = "}\n" if number is None else f', "number": {number}}}\n'
    if weighed:
        return lambda batch: (
            json.dumps({"edges": row, "weight": EdgeSet(graph, row).weight})[:-1] + end
            for row in batch.tolist()
        )
    words = np.array([str(e) for e in range(graph.m)], object)
    return lambda batch: (f'{{"edges": [{", ".join(row)}]{end}' for row in words[batch].tolist())


def text_lines(graph: Graph, number: int | None) -> _Lines:
    start = "" if number is None else f"graph {number}: "
    names = [_name(label) for label in graph.nodes]
    bundle = bundles(graph.n, tail_of(graph)).of_edge
    words = np.array([f"{names[u]}-{names[v]}" for u, v in graph.ends.tolist()], object)
    for e in np.flatnonzero(np.bincount(bundle)[bundle] > 1).tolist():
        words[e] += f"#{e}"
    return lambda batch: (f"{start}{' '.join(row)}\n" for row in words[batch].tolist())


def _name(label: object) -> str:
    """Return a label, in quotes unless it is one plain word, so that a line is unambiguous."""
    text = str(label)
    if re.fullmatch(r"[\w.]+", text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def write_rows(
    texts: Iterable[tuple[int, bytes]], total: int | None, output: str, title: str
) -> None:
    done = 0
    with progress_bar(title) as report, open_output(output) as stream:
        for count, text in while_shown(texts):
            stream.write(text)
            done += count
            report(done, total)


def all_digits(number: int | Fraction) -> str:
    """Return all digits of an integer, which `str` refuses beyond 4,300; 17 of a fraction."""
    from flint import fmpz

    above, below = (str(fmpz(value)) for value in number.as_integer_ratio())
    if below == "1":
        return above
    context = decimal.Context(17, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return f"{context.divide(decimal.Decimal(above), decimal.Decimal(below)):g}"
