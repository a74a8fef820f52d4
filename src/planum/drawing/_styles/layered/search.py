"""Layered crossing reduction: an iterated local search for few crossings and short edges.

A round stretches the rows apart, reinserts every node twice, and then compacts the rows by a
minimum-cost flow that keeps the embedding. With groups or fixed rows there is no stretching, and
restarts take its place.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.arrays import spans
from planum.core.clock import Clock
from planum.core.random import Random
from planum.drawing._styles.layered.events import Events
from planum.drawing._styles.layered.moves import Reinsertion
from planum.drawing._styles.layered.problem import CROSSING, LayeredProblem
from planum.drawing._styles.layered.ranking import least_cost_places, net_pull
from planum.drawing._styles.layered.rows import LayeredRows, RowOrder
from planum.drawing._styles.layered.slots import mirrored, port_turns, slots_of

# Of one row of span, in crossings: a base, plus per initial crossing per row.
_SPAN_COST = 0.02, 0.025
_LONGEST = 2.4  # times the least span, beyond which a row costs as much as a crossing
_MOST_STRETCHED = 600  # nodes; stretching more would take most of the time
_WORK, _MOST_ROUNDS = 2_000_000, 32  # the work is in steps of a few nanoseconds
_PATIENCE, _SHORT_PATIENCE = 14, 6  # rounds without improvement
_FEW, _MANY = 3, 40  # crossings
_RESTART = 4  # rounds without improvement before a restart, plus one per four crossings
_FRUITLESS = 3000  # rounds without improvement, after which the rest of a time limit is unused
_MOST_PASSES, _LEAST_GAIN = 8, 0.03
_BATCH = 500  # moves between clock checks
_NOISE = 0.5  # breaks ties
_LOOSENESS, _SHAKE = 4, 1.5  # when stretched: the divisor of the span cost; the noise, in crossings


class _ScoredOrder(NamedTuple):
    cost: float
    crossings: float
    order: RowOrder


def best_order(problem: LayeredProblem, part: float, rng: Generator, clock: Clock) -> RowOrder:
    """Return the order of each row. The search gets this `part` of the default work budget."""
    search = _LayeredSearch(problem, rng, clock)
    best = current = search.fresh_start(True)
    can_stretch = (problem.freedom == 2).all() and len(problem.rank) <= _MOST_STRETCHED
    rounds = idle = 0
    while best.cost > 0 and clock.proceed(min(1, rounds / _MOST_ROUNDS)):
        is_spent = (
            rounds >= _MOST_ROUNDS * part
            or search.rows.work > _WORK * part
            or idle >= _patience(best.crossings)
        )
        if idle >= _FRUITLESS or (
            is_spent and not clock.limited and (rounds > 1 or not can_stretch)
        ):
            break
        if can_stretch and (idle + 1) % (_RESTART + int(best.crossings) // 4):
            found = search.stretched(current.order)
        elif len(problem.rank) > _MOST_STRETCHED:
            found = search.improved(best.order)
        else:
            current = found = search.fresh_start(False)
        if found.cost <= current.cost + CROSSING * (0.5 + 0.01 * current.crossings):
            current = found
        best, rounds, idle = (
            (found, rounds + 1, 0) if found.cost < best.cost else (best, rounds + 1, idle + 1)
        )
    return search.tidied(best)


def _patience(crossings: float) -> int:
    """Return how many idle rounds to allow: more with very few crossings, or very many."""
    return 1 if not crossings else _SHORT_PATIENCE if _FEW < crossings < _MANY else _PATIENCE


class _LayeredSearch:
    def __init__(self, problem: LayeredProblem, rng: Generator, clock: Clock) -> None:
        self._problem, self._rng, self._clock = problem, rng, clock
        self.rows = LayeredRows(n := len(problem.rank), problem.ends, problem.cross_weight)
        self._moves = Reinsertion(self.rows, problem, Random(rng))
        self._weight = problem.weight.astype(np.int32)
        self._least_span = max(1, int(np.diff(problem.rank[problem.ends]).ravel() @ problem.weight))
        self._span_cost = 0.0
        self._pull = net_pull(n, problem.ends, problem.weight)
        self._rules = np.column_stack((problem.ends, problem.min_span))

    def _found(self) -> _ScoredOrder:
        crossings, span = self.rows.crossings(), self.rows.span(self._weight)
        order = self.rows.order()
        if len(pairs := self._problem.port_pairs):  # the moves do not see these crossings
            turns = port_turns(slots_of(order, len(self._pull), self._problem.ends), pairs)
            if turns.sum() > 0 and len(self._problem.paths) == 1:
                order, turns = mirrored(order), -turns
            crossings += CROSSING * int((turns > 0).sum())
        excess = max(0, span - _LONGEST * self._least_span)
        cost = crossings + self._span_cost * (span - self._least_span) + CROSSING * excess
        return _ScoredOrder(cost, crossings / CROSSING, order)

    def fresh_start(self, is_first: bool) -> _ScoredOrder:
        """Return the order of a depth-first search, after barycentre sweeps and some moves."""
        rows, problem = self.rows, self._problem
        rows.load(order := _first_order(problem, None if is_first else self._rng), 0)
        least = rows.crossings()
        for sweep in range(
            4 if least and len(problem.paths) == 1 and self._clock.seconds_left else 0
        ):
            rows.sweep_barycentres(sweep % 2)
            if (crossings := rows.crossings()) < least:
                least, order = crossings, rows.order()
        if is_first:
            self._span_cost = CROSSING * _SPAN_COST[0] + _SPAN_COST[1] * least / self._least_span
        return (
            self.improved(order) if least or len(problem.port_pairs) else _ScoredOrder(0, 0, order)
        )

    def improved(self, order: RowOrder) -> _ScoredOrder:
        """Return the order after passes of reinsertion, for as long as they improve it enough."""
        self.rows.load(order, 0)
        best = self._found()
        for _ in range(_MOST_PASSES):
            self._move_all(self._span_cost, _NOISE)
            before, best = best, min(best, self._found(), key=lambda found: found.cost)
            if best.cost >= (1 - _LEAST_GAIN) * before.cost:
                break
        return best

    def stretched(self, order: RowOrder) -> _ScoredOrder:
        factor = 2 + int(self._rng.integers(2))
        self.rows.load(order, 0)
        events = Events(self.rows)
        self.rows.load(events.order(factor * events.levels()), 2)
        for _ in range(2):
            self._move_all(
                self._span_cost / factor / _LOOSENESS, _SHAKE * CROSSING * self._rng.random()
            )
        events = Events(self.rows)
        start = events.levels()
        pull = np.concatenate((self._pull, np.zeros(len(start) - len(self._pull), np.int64)))
        level = least_cost_places(np.concatenate((events.rules(), self._rules)), pull, start)
        self.rows.load(events.order(level), 0)
        self._move_all(self._span_cost, _NOISE)
        return self._found()

    def tidied(self, found: _ScoredOrder) -> RowOrder:
        """Return the order with siblings in their rows and in their order, where that adds no
        crossing.
        """
        order, sibling = found.order, self._problem.sibling
        if len(self._problem.port_pairs):
            return order
        nodes = order.items[order.items >= 0]
        nodes = nodes[np.argsort(sibling[nodes], kind="stable")]
        if (
            np.sign(np.diff(nodes))[np.diff(sibling[nodes]) == 0].sum() < 0
            and len(self._problem.paths) == 1
        ):
            order = mirrored(order)
        if found.cost and len(sibling) <= _MOST_STRETCHED:
            self.rows.load(order, 0)
            self._move_all(self._span_cost, 0.0)
            order = (
                self.rows.order() if self.rows.crossings() <= CROSSING * found.crossings else order
            )
        return order

    def _move_all(self, span_cost: float, noise: float) -> None:
        self._moves.span_cost, self._moves.noise = span_cost, noise
        nodes = self._rng.permutation(len(self._problem.rank)).astype(np.int32)
        for done in range(0, len(nodes), _BATCH):
            if done and not self._clock.proceed(0):
                return
            self._moves.run(nodes[done : done + _BATCH])


def _first_order(problem: LayeredProblem, rng: Generator | None) -> RowOrder:
    """Return the nodes in depth-first order, with each group together and inside its borders."""
    n, ends, rank = len(problem.rank), problem.ends, problem.rank
    edges = np.arange(len(ends)) if rng is None else rng.permutation(len(ends))
    sources = np.setdiff1d(np.arange(n), ends[:, 1])
    sources = sources if rng is None else rng.permutation(sources)
    key = _preorder(n, ends[edges], sources)
    sizes = rank[ends[:, 1]] - rank[ends[:, 0]] - 1
    passing = np.repeat(np.arange(len(ends)), sizes)
    items = np.append(np.arange(n), ~passing)
    rows = np.append(rank, spans(rank[ends[:, 0]] + 1, sizes))
    keys = np.append(key, key[ends].max(axis=1)[passing])
    if len(problem.paths) > 1:
        keys = _grouped(problem, key, items, keys)
    order = np.lexsort((keys, rows))
    return RowOrder(items[order], rows[order] - rows.min())


def _preorder(n: int, ends: np.ndarray, sources: np.ndarray) -> np.ndarray:
    heads: list[list[int]] = [[] for _ in range(n)]
    for u, v in ends[::-1].tolist():
        heads[u].append(v)
    number: dict[int, int] = {}
    stack = sources[::-1].tolist()
    while stack:
        if (v := stack.pop()) not in number:
            number[v] = len(number)
            stack += heads[v]
    return np.array([number[v] for v in range(n)], float)


def _grouped(
    problem: LayeredProblem, key: np.ndarray, items: np.ndarray, keys: np.ndarray
) -> np.ndarray:
    """Return keys under which each group is one run, at the mean of its nodes' keys."""
    n, group, parent = len(key), problem.group, problem.parent
    upper, lower = group[problem.ends].T.copy()
    while (is_apart := upper != lower).any():  # an edge passes in the least group with both ends
        deeper = np.maximum(upper, lower)
        upper, lower = np.where(is_apart, parent[deeper], upper), np.minimum(upper, lower)
    index = np.where(items >= 0, items, n + ~items)
    owner, side = np.append(group, upper)[index], problem.side[index]
    is_member = problem.side[:n] == 0
    prefix: list[tuple[float, ...]] = [()]
    for g in range(1, len(parent)):
        inside = is_member & (g <= group) & (group < problem.after[g])
        prefix.append((*prefix[parent[g]], float(key[inside].mean()) + 1e-3 + 1e-9 * g))
    own = np.where(side == 0, keys, np.where(side > 0, -np.inf, np.inf)).tolist()
    full = [(*prefix[g], x) for g, x in zip(owner.tolist(), own, strict=True)]
    return np.argsort(sorted(range(len(full)), key=full.__getitem__))
