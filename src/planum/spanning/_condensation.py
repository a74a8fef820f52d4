"""Exact arithmetic on a network of weighted edges, by python-flint.

*Condensing* a node (Jayakumar's thesis, section 3.2) is Gaussian elimination, or the star-mesh
transform. It divides the weighted sum over all trees by the *pivot*, the node's total weight.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any

from planum.core.clock import Clock
from planum.core.determinants import exact_determinant
from planum.core.extras import import_whole
from planum.core.outside import require_memory
from planum.graph import InputError

Rational = Any  # flint.fmpq
WeightedEdge = tuple[int, int, int | float | Fraction]
Network = dict[int, dict[int, Rational]]  # node -> neighbour -> weight

_FEW_ROWS = 200
_MOST_DENSE_ROWS = 3000
_BYTES_PER_ENTRY = 256  # generous, for a dense matrix and the copies that FLINT works on


def network(n: int, edges: Iterable[WeightedEdge]) -> Network:
    fmpq = import_whole("flint").fmpq
    links: Network = {v: {} for v in range(n)}
    for u, v, weight in edges:
        if u != v:
            links[u][v] = links[v][u] = links[u].get(v, 0) + fmpq(*weight.as_integer_ratio())
    return links


def fraction(value: Rational) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def condense(links: Network, v: int, pivot: Rational) -> None:
    star = list(links.pop(v).items())
    for i, (u, weight) in enumerate(star):
        around = links[u]
        del around[v]
        if i:
            part = weight / pivot
            for w, other in star[:i]:
                around[w] = links[w][u] = around.get(w, 0) + part * other


def tree_sum(links: Network, clock: Clock | None = None) -> Rational:
    """Return the weighted sum of the trees of a `bouquet`. It empties `links`."""
    factors = _condense_series(links)
    del links[0]  # the blocks now fall apart
    while links:
        block = [next(iter(links))]
        found = {0, *block}
        for v in block:
            fresh = [w for w in links[v] if w not in found]
            found.update(fresh)
            block += fresh
        factors.append(_determinant(links, block, clock or Clock()))
        for v in block:
            del links[v]
    return product(factors)


def product(factors: list[Rational]) -> Rational:
    """Return the product, multiplying in pairs so that few partial products are large."""
    fmpq = import_whole("flint").fmpq
    factors = [fmpq(x) for x in factors if x != 1] or [fmpq(1)]
    while len(factors) > 1:
        odd = factors[len(factors) & ~1 :]
        factors = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)] + odd
    return factors[0]


def edge_probability(n: int, edges: Iterable[WeightedEdge], edge: WeightedEdge) -> Fraction:
    """Return the probability that `edge` is in a random tree: weight times effective resistance."""
    fmpq_mat = import_whole("flint").fmpq_mat
    u, v, weight = edge
    current = fmpq_mat(n - 1, 1, [(w == u) - (w == v) for w in range(1, n)])
    voltage = _laplacian(network(n, edges), list(range(1, n))).solve(current)
    return Fraction(weight) * fraction((current.transpose() * voltage)[0, 0])


def _condense_series(links: Network) -> list[Rational]:
    """Condense nodes with one or two neighbours until none is left; return the factors lost.

    Meanwhile a new link is a pair: the sums over the forests in it that join its ends, and that
    keep them apart. Its weight is their ratio, but to reduce that at each step takes far longer.
    """
    fmpq = import_whole("flint").fmpq
    factors, divisors = [], []

    def take(u: int, v: int) -> tuple[Any, Any]:
        link = links[u].pop(v, (0, 1))
        links[v].pop(u, None)
        if isinstance(link, tuple):
            return link
        divisors.append(link.q)
        return link.p, link.q

    waiting = list(links)
    while waiting:
        v = waiting.pop()
        if v == 0 or v not in links or not 1 <= len(links[v]) <= 2:
            continue
        around = list(links[v])
        if len(around) == 1:
            factors.append(take(v, around[0])[0])
        else:
            u, w = around
            (a, b), (c, d) = take(v, u), take(v, w)
            joined, apart = a * c, a * d + b * c
            if apart == 0:  # weights of both signs cancel, so v has to stay
                links[v][u] = links[u][v] = a, b
                links[v][w] = links[w][v] = c, d
                continue
            a, b = take(u, w)
            links[u][w] = links[w][u] = joined * b + apart * a, apart * b
        del links[v]
        waiting += around
    for v, neighbours in links.items():
        for w, link in neighbours.items():
            if isinstance(link, tuple):
                neighbours[w] = links[w][v] = fmpq(*link)
                factors.append(link[1])
    return [*factors, 1 / product(divisors)]


def _determinant(links: Network, block: list[int], clock: Clock) -> Rational:
    """Return the determinant of a block's Laplacian, by dense or sparse elimination.

    FLINT's dense one cannot be interrupted, and the sparse one needs positive weights.
    """
    fmpz = import_whole("flint").fmpz
    dense = sum(len(links[v]) for v in block) > 16 * len(block)
    few = _FEW_ROWS * (3 if dense else 1)
    if len(block) <= few or any(x <= 0 for v in block for x in links[v].values()):
        return _laplacian(links, block).det()
    place = {v: i for i, v in enumerate(block)}
    entries, of_rows = [], []
    of_edges: list[Any] = []
    for v, i in place.items():
        around = links[v]
        entries.append((i, i, sum(around.values())))
        entries += ((i, place[w], -x) for w, x in around.items() if place.get(w, i) < i)
        of_edges += (x.q for w, x in around.items() if place.get(w, -1) < i)
        of_rows.append(reduce(fmpz.lcm, (x.q for x in around.values())))
    scale = product(of_edges).p.gcd(product(of_rows).p)  # each of the two clears all denominators
    return exact_determinant(len(block), entries, scale, clock)


def _laplacian(links: Network, nodes: list[int]) -> Any:
    fmpq_mat = import_whole("flint").fmpq_mat
    if len(nodes) > _MOST_DENSE_ROWS:
        raise InputError(
            f"with negative weights the sum needs a dense determinant of {len(nodes):,} rows, "
            f"and the limit is {_MOST_DENSE_ROWS:,}"
        )
    place = {v: i for i, v in enumerate(nodes)}
    require_memory(_BYTES_PER_ENTRY * len(nodes) ** 2)
    matrix = fmpq_mat(len(nodes), len(nodes))
    for v, i in place.items():
        matrix[i, i] = sum(links[v].values())
        for w, weight in links[v].items():
            if w in place:
                matrix[i, place[w]] = -weight
    return matrix
