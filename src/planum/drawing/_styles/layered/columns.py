"""Coordinate assignment within the layers: a linear program for straight, short edges.

It follows Gansner, Koutsofios, North and Vo (1993). The slots of a long edge share one variable
wherever it crosses no other long edge, and so do those of a group's border.
"""

import numpy as np

from planum.core.clock import Clock
from planum.core.parts import components
from planum.drawing._styles.layered.ranking import least_cost_places
from planum.drawing._styles.layered.slots import Slots
from planum.drawing._styles.orthogonal.bars import least_places

_GRAIN = 2.0  # pixels; a coarser one needs fewer rounds of the flow
_STRAIGHTNESS = np.array([2, 3, 12])  # weights of a segment with 0, 1 or 2 dummy ends
_CENTRING, _CENTRING_ROUNDS = 12, 6
_WORK, _LEAST_SWEEPS = 4_000_000, 20  # sweeps times constraints
_SMOOTHING = 30


def columns(
    slots: Slots,
    gaps: np.ndarray,
    ports: np.ndarray,
    weights: np.ndarray,
    is_border: np.ndarray,
    wide: np.ndarray,
    clock: Clock,
) -> np.ndarray:
    """Return the x of each slot.

    Slot i + 1 lies at least gaps[i] beyond slot i, if they share a row. By segment, `ports` has its
    offsets from its two slots. Each row (a, b, gap) of `wide` holds two further slots apart.
    """
    upper, lower = slots.upper, slots.lower
    passes = (slots.item[upper] < 0).astype(int) + (slots.item[lower] < 0)
    count, column = components(len(slots.item), _rigid(slots, (passes == 2) | is_border, is_border))
    beside = np.flatnonzero(slots.row[1:] == slots.row[:-1])
    apart = np.vstack((np.column_stack((beside, beside + 1, gaps[beside])), wide))
    rules = np.column_stack(
        (column[apart[:, :2].astype(int)], np.ceil(apart[:, 2] / _GRAIN))
    ).astype(int)
    offset = np.rint((ports[:, 0] - ports[:, 1]) / _GRAIN)
    soft = np.column_stack(
        (column[upper], column[lower], offset, _STRAIGHTNESS[passes] * weights)
    ).astype(int)
    frames = np.column_stack((rules[len(beside) :], 0 * wide[:, 0] + 1)).astype(int) * (1, 1, 0, 1)
    soft = np.vstack((soft[(soft[:, 0] != soft[:, 1]) & (soft[:, 3] > 0)], frames))
    rules = _tightest(rules, count)
    before, after, gap = rules.T.astype(np.int32, order="C")
    x = (least_places(count, before, after, gap) - least_places(count, after, before, gap)) // 2
    x = _smoothed(x.astype(np.int64), rules, soft)
    sweeps = max(_LEAST_SWEEPS, _WORK // (1 + len(rules) + len(soft)) * bool(clock.seconds_left))
    none, families = np.zeros(count, np.int64), _families(slots, column, weights)
    x = least_cost_places(rules, none, x, soft, sweeps)
    for _ in range(_CENTRING_ROUNDS if len(families) and sweeps > 20 * _LEAST_SWEEPS else 0):
        parent, first, last = families.T
        if (np.abs(2 * x[parent] - x[first] - x[last]) <= 1).all():
            break
        half, weight = (x[last] - x[first]) // 2, 0 * parent + _CENTRING
        middle = (first, parent, half, weight), (parent, last, x[last] - x[first] - half, weight)
        x = least_cost_places(
            rules, none, x, np.vstack((soft, *map(np.column_stack, middle))), sweeps
        )
    return np.asarray(_GRAIN * (x - x.min())[column])


def _rigid(slots: Slots, is_long: np.ndarray, is_border: np.ndarray) -> np.ndarray:
    """Return the two slots of each border's segment, and of each long one that crosses no other."""
    chosen = np.flatnonzero(is_long)
    chosen = chosen[np.argsort(slots.upper[chosen])]
    lower = slots.lower[chosen]
    is_clear = (lower == np.maximum.accumulate(lower)) & (
        lower == np.minimum.accumulate(lower[::-1])[::-1]
    )
    chosen = chosen[is_clear | is_border[chosen]]
    return np.column_stack((slots.upper[chosen], slots.lower[chosen])).astype(np.int32).ravel()


def _tightest(rules: np.ndarray, count: int) -> np.ndarray:
    """Return the tightest of the separation constraints between each two variables."""
    pair = rules[:, 0] * count + rules[:, 1]
    order = np.lexsort((-rules[:, 2], pair))
    return np.asarray(rules[order[np.diff(pair[order], prepend=-1) != 0]])


def _smoothed(x: np.ndarray, rules: np.ndarray, soft: np.ndarray) -> np.ndarray:
    """Return a better start: each variable goes towards its neighbours, by half its slack."""
    (a, b, gap), (u, v, offset, weight) = rules.T, soft.T
    total = np.bincount(np.append(u, v), np.tile(weight, 2), len(x)) + 1e-9
    for _ in range(_SMOOTHING * (len(x) > 1000)):
        strain, slack = weight * (x[v] - x[u] - offset), (x[b] - x[a] - gap) // 2
        left, right = np.full((2, len(x)), 1 << 40)
        np.minimum.at(left, b, slack)
        np.minimum.at(right, a, slack)
        wish = (np.bincount(u, strain, len(x)) - np.bincount(v, strain, len(x))) / total
        x = x + np.clip((0.7 * wish).astype(np.int64), -left, right)
    return x


def _families(slots: Slots, column: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return rows (node, first, last) for each node whose children have no other parent.

    Likewise for one whose parents have no other child, unless it is in such a row already.
    """
    found, is_taken = [], np.zeros(len(column), bool)
    is_plain = (slots.item[slots.upper] >= 0) | (slots.item[slots.lower] >= 0)
    for near, far in ((slots.upper, slots.lower), (slots.lower, slots.upper)):
        is_own = (
            is_plain
            & (weights > 0)
            & (np.bincount(far, minlength=len(column))[far] == 1)
            & ~is_taken[near]
        )
        size = np.bincount(near[is_own], minlength=len(column))
        first, last = np.full(len(column), len(column)), np.zeros(len(column), int)
        np.minimum.at(first, near[is_own], far[is_own])
        np.maximum.at(last, near[is_own], far[is_own])
        heads = np.flatnonzero((size > 0) & (size == np.bincount(near, minlength=len(column))))
        several = heads[size[heads] > 1]
        is_taken[several] = is_taken[far[np.isin(near, several)]] = True
        found.append(column[np.column_stack((heads, first[heads], last[heads]))])
    return np.vstack(found)
