"""Wrapping a kernel's output as results. Compiled, because a stream may have millions."""

from collections.abc import Iterator
from typing import Any

import cython

from planum.certificates._result import PlanarityResult


def trusted_results(
    graphs: list[Any], verdicts: list[Any], start: Any, proofs: bytes
) -> Iterator[PlanarityResult]:
    """Yield `trusted_result` of each graph, whose proof is the int32s from its `start` on.

    Each proof is copied, so that a result which is kept does not keep the others alive.
    """
    new = object.__new__
    begin: cython.Py_ssize_t = 0
    end: cython.Py_ssize_t
    for graph, planar, end in zip(graphs, verdicts, start[1:].tolist(), strict=True):
        result = new(PlanarityResult)
        fields: dict[str, Any] = result.__dict__
        fields["graph"], fields["_raw"] = graph, (planar, proofs[4 * begin : 4 * end])
        yield result
        begin = end
