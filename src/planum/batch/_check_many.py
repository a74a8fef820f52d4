"""Testing many graphs for planarity in parallel."""

import os
import reprlib
from collections.abc import Iterable, Iterator, Sized
from concurrent.futures import Executor
from contextlib import closing

import numpy as np

from planum.batch._ordered import in_order, require_executor, running
from planum.batch._proving import MOST_NODES, prove_all
from planum.certificates import PlanarityResult
from planum.certificates.bulk import trusted_results
from planum.core.arrays import offsets
from planum.core.clock import Clock, Progress
from planum.core.kernel import Ints
from planum.graph import GraphLike, InputTypeError
from planum.graph.bulk import packed_groups
from planum.planarity.methods import METHODS, method_named


def check_many(
    graphs: Iterable[GraphLike],
    executor: Executor | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Iterator[PlanarityResult]:
    """Return a lazy iterator over the `check` result of each graph, in order, run in parallel.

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
    tasks = ((group, (method, *packed)) for group, packed in packed_groups(graphs))
    with (
        running(executor) as (pool, window),
        closing(in_order(pool, window, _prove, tasks)) as work,
    ):
        for group, (verdicts, start, proofs) in work:
            done += len(group)
            clock.report(done, total)
            yield from trusted_results(group, verdicts, start, proofs)
            if not clock.seconds_left:
                return


def _prove(method: str, nodes: Ints, first: Ints, tails: Ints) -> tuple[list[bool], Ints, bytes]:
    """Return the verdicts, the offset of each proof, and the proofs as packed int32s."""
    if METHODS[method] == METHODS["auto"] and nodes.max() <= MOST_NODES:
        verdicts, start, proofs = prove_all(nodes, first, tails)
    else:
        prove = method_named(method).prove
        answers = list(map(prove, nodes.tolist(), np.split(tails, first[1:-1])))
        verdicts = np.array([planar for planar, _ in answers])
        start = offsets([len(proof) for _, proof in answers])
        proofs = np.concatenate([proof for _, proof in answers])
    return verdicts.tolist(), start, proofs.tobytes()
