"""Prescribed orders by brute force, in plain Python. An order is a list of darts and a flag."""

import math
import random
from itertools import permutations, product

import planum


def is_plane(edges, around):
    """Euler's formula for `{node: [darts]}`."""
    after = {d: row[(i + 1) % len(row)] for row in around.values() for i, d in enumerate(row)}
    faces, seen = 0, set()
    for d in after:
        faces += d not in seen
        while d not in seen:
            seen.add(d)
            d = after[d ^ 1]
    root = {v: v for v, row in around.items() if row}
    for d in after:
        a, b = (root[v] for v in edges[d >> 1])
        if a != b:
            root = {v: a if r == b else r for v, r in root.items()}
    return len(root) - len(after) // 2 + faces == 2 * len(set(root.values()))


def darts_by_node(edges, ids=None):
    around = {}
    for e in range(len(edges)) if ids is None else ids:
        for end in (0, 1):
            around.setdefault(edges[e][end], []).append(2 * e + end)
    return around


def cyclic_orders(darts):
    return [[darts[0], *rest] for rest in permutations(darts[1:])]


def brute_force(edges, orders, ids=None):
    """Whether some rotation of the edges `ids` is plane and has the orders."""
    around, choices = darts_by_node(edges, ids), []
    for v, darts in around.items():
        if v in orders:
            row = [d for d in orders[v][0] if d in darts]
            choices.append([row, row[::-1]] if orders[v][1] else [row])
        else:
            choices.append(cyclic_orders(darts))
    return any(is_plane(edges, dict(zip(around, rows, strict=True))) for rows in product(*choices))


def is_rotated(found, wanted, flip=False):
    turns = [wanted[i:] + wanted[:i] for i in range(len(wanted) or 1)]
    return found in turns or (flip and found[::-1] in turns)


def as_rotation(orders):
    return {
        v: planum.Order(edges=[d >> 1 for d in row], flip=flip) for v, (row, flip) in orders.items()
    }


def shuffled_order(darts, rng):
    """A loop's even dart comes first, as `Order` takes it."""
    row = rng.sample(darts, len(darts))
    for d in darts:
        if d & 1 and d - 1 in row and row.index(d) < row.index(d - 1):
            i, j = row.index(d), row.index(d - 1)
            row[i], row[j] = row[j], row[i]
    return row


def small_case(seed, most_rotations=600):
    """A multigraph with loops and isolated nodes, perhaps in pieces, and some random orders."""
    rng = random.Random(seed)
    while True:
        n = rng.randint(1, 8)
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(n - 1, n + 6))]
        if rng.random() < 0.6:
            edges = [(u, v) for u, v in edges if u != v]
        around, share, flips = darts_by_node(edges), rng.random(), rng.random() ** 2
        orders = {
            v: (shuffled_order(around.get(v, []), rng), rng.random() < flips)
            for v in range(n)
            if rng.random() < share
        }
        free = (math.factorial(len(row) - 1) for v, row in around.items() if v not in orders)
        if math.prod(free) <= most_rotations:
            return planum.Graph(edges, range(n)), edges, orders


def random_board(seed, parts, pins=(2, 2, 2, 3, 3, 4, 8)):
    """Rows of part, pin and net."""
    rng = random.Random(seed)
    sizes = [rng.choice(pins) for _ in range(parts)]
    nets = max(2, round(sum(sizes) / 3))
    return [
        (f"U{part}", pin + 1, f"N{int(rng.gauss(part / parts * nets, 3)) % nets}")
        for part, size in enumerate(sizes)
        for pin in range(size)
    ]
