"""check_many."""

import os
import reprlib
from collections.abc import Iterable, Iterator, Sized
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

import numpy as np

from planum.batch._ordered import in_order, require_executor, running
from planum.certificates import Kuratowski, PlanarityResult
from planum.core.clock import Clock, Progress
from planum.core.kernel import Ints
from planum.graph import (
    Graph,
    GraphLike,
    InputError,
    InputTypeError,
    as_graph,
    tail_of,
    trusted_edges,
)
from planum.maps import trusted_map
from planum.planarity.methods import method_named

_TASK_GRAPHS, _TASK_SIZE = 512, 50_000  # a task ends at this many graphs, or nodes and edges


def check_many(
    graphs: Iterable[GraphLike],
    executor: Executor | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Iterator[PlanarityResult]:
    """`check` each graph, in parallel. The results come lazily and in order.

    `executor` is any `concurrent.futures.Executor` or a Dask `Client`, and is left running. By
    default there is a thread for each core. Only a bounded number of graphs is read ahead, so
    `graphs` may be endless. Workers get node numbers alone: labels need not be picklable.
    `progress(done, total)` is called as results come in; `total` is None if it is unknown. If it
    raises StopIteration, or `time_limit` runs out, the results end early.

    >>> k33 = [(a, b) for a in "abc" for b in "xyz"]
    >>> [result.planar for result in check_many([k33, k33[1:]])]
    [False, True]
    """
    method_named(method)
    require_executor(executor)
    if isinstance(graphs, str | bytes | os.PathLike) or not isinstance(graphs, Iterable):
        raise InputTypeError(
            f"expected an iterable of graphs, such as read_all(path), not {reprlib.repr(graphs)}"
        )
    return _results(graphs, executor, method, Clock(time_limit, progress))


def _results(
    graphs: Iterable[GraphLike],
    executor: Executor | None,
    method: str,
    clock: Clock,
) -> Iterator[PlanarityResult]:
    done, total = 0, len(graphs) if isinstance(graphs, Sized) else None
    tasks = ((group, _packed(group, method)) for group in _groups(graphs))
    with (
        running(executor) as (pool, window),
        closing(in_order(pool, window, _prove, tasks)) as work,
    ):
        for group, (verdicts, sizes, proofs) in work:
            done += len(group)
            clock.report(done, total)
            at = 0
            for graph, planar, size in zip(group, verdicts, sizes, strict=True):
                proof, at = proofs[at : at + size].copy(), at + size
                if planar:
                    yield PlanarityResult(graph, embedding=trusted_map(graph, proof))
                else:
                    yield PlanarityResult(graph, kuratowski=Kuratowski(trusted_edges(graph, proof)))
            if not clock.seconds_left:
                return


def _groups(graphs: Iterable[GraphLike]) -> Iterator[list[Graph]]:
    group: list[Graph] = []
    size = 0
    try:
        for number, g in enumerate(graphs):
            try:
                graph = as_graph(g)
            except InputError as error:
                raise type(error)(f"graph {number}: {error}") from None
            group.append(graph)
            size += graph.n + graph.m
            if len(group) == _TASK_GRAPHS or size >= _TASK_SIZE:
                yield group
                group, size = [], 0
    except Exception:
        if group:  # the graphs before a bad one still get their answers
            yield group
        raise
    if group:
        yield group


def _packed(group: list[Graph], method: str) -> tuple[Any, ...]:
    """One array for a whole task: pickling one for each graph would cost more than its test."""
    sizes = [(graph.n, 2 * graph.m) for graph in group]
    return method, sizes, np.concatenate([tail_of(graph) for graph in group])


def _prove(
    method: str, sizes: list[tuple[int, int]], tails: Ints
) -> tuple[list[bool], list[int], Ints]:
    prove = method_named(method).prove
    answers, at = [], 0
    for n, darts in sizes:
        answers.append(prove(n, tails[at : at + darts]))
        at += darts
    proofs = [proof for _, proof in answers]
    return [planar for planar, _ in answers], list(map(len, proofs)), np.concatenate(proofs)
