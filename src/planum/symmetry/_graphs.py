"""The canonical order and the symmetries of a planar graph."""

from collections import Counter
from functools import cached_property

import numpy as np

from planum.core.arrays import spans
from planum.core.errors import NotPlanarError
from planum.core.kernel import Ints
from planum.graph import Graph, tail_of
from planum.planarity import check
from planum.symmetry._encoding import graph_code, places_in
from planum.symmetry._moves import NOTHING, Move
from planum.symmetry._ranking import Ranking
from planum.symmetry._subject import Subject
from planum.symmetry._tree import Tree, rooted_tree


def not_planar(graph: Graph) -> NotPlanarError:
    kuratowski = check(graph).kuratowski
    assert kuratowski is not None
    error = NotPlanarError(kuratowski)
    error.args = (f"{error}. For the symmetry of such graphs, use nauty or BLISS",)
    return error


def ranked(
    tree: Tree, tail: Ints, node_color: Ints, dart_color: Ints | None, noting: bool, graphs: int = 1
) -> tuple[Ranking, np.ndarray]:
    """Return the finished ranking and each component's root. `graphs` counts the input graphs."""
    loops = np.flatnonzero(tail[::2] == tail[1::2])
    if dart_color is None:
        color, loop_color = np.zeros(len(tree.tail), np.int32), np.zeros(len(loops), np.int32)
    else:
        by_edge = np.append(dart_color, np.zeros(2, np.int32)).reshape(-1, 2)  # for virtual links
        color, loop_color = by_edge.take(tree.edge, axis=0).ravel(), dart_color[2 * loops]
    loop_node = places_in(tree.label)[tail[2 * loops]] if len(loops) else NOTHING
    node_color = node_color[tree.label] if node_color.any() else node_color
    ranking = Ranking(tree, node_color, color, loop_node, loop_color, noting)
    return ranking, ranking.run(graphs)


def as_items(parts: np.ndarray, n: int) -> Ints:
    return np.where(parts < n, parts, 2 * parts - n).astype(np.int32)


class GraphLabelling:
    """The canonical `order` of a graph and, if built with `symmetries`, its automorphisms."""

    darts, clockwise = NOTHING, False

    def __init__(self, subject: Subject, symmetries: bool) -> None:
        self._subject, graph = subject, subject.graph
        if (tree := rooted_tree(graph.n, tail_of(graph))) is None:
            raise not_planar(graph)
        dart_color = None if subject.is_plain else subject.dart_color
        ranking, roots = ranked(tree, tail_of(graph), subject.node_color, dart_color, symmetries)
        ranks = np.asarray(ranking.rank)[roots]
        self._root_ranks = np.sort(ranks)
        self._roots = as_items(roots[np.argsort(ranks, kind="stable")], graph.n)
        self._arranged, self._own_orders = ranking.arranged, np.asarray(ranking.factor)
        self._label = tree.label
        self.order = tree.label.take(self._arranged.preorder(self._roots))

    @cached_property
    def code(self) -> bytes:
        return graph_code(self._subject, self.order)

    def factors(self) -> tuple[Counter[int], Counter[int]]:
        """Return multisets (a, b): the group order is the product of all a and all factorial(b)."""
        _, target, length = self._notes[1].T
        own = self._own_orders
        return Counter(own[own > 1].tolist()), Counter(length[target < 0].tolist())

    def orbits(self) -> np.ndarray:
        children, notes = self._notes
        source, target, length = notes.T
        is_run = target < 0
        length, target = length - is_run, np.where(is_run, source + 1, target)
        orbit = self._arranged.orbits(
            children[spans(source, length)], children[spans(target, length)]
        )
        return np.asarray(orbit[places_in(self._label)])

    def count_generators(self) -> int:
        return len(self._generators)

    def generator(self, k: int) -> Move:
        source, target, length = self._generators[k].tolist()
        children = self._notes[0]
        items = children[source : source + length]
        images = np.roll(items, -1) if target < 0 else children[target : target + length]
        moved, targets = self._arranged.moves(items, images)
        return Move(self._label[moved], self._label[targets])

    @cached_property
    def _notes(self) -> tuple[np.ndarray, np.ndarray]:
        """The children and the notes, with the components as one more arrangement."""
        children, notes = self._arranged.arrays()
        first, length = np.unique(self._root_ranks, return_index=True, return_counts=True)[1:]
        runs = np.column_stack((len(children) + first, np.full(len(first), -1), length))
        return np.concatenate((children, self._roots)), np.vstack((notes, runs[length > 1]))

    @cached_property
    def _generators(self) -> np.ndarray:
        """The generators, as notes. A rotation and a swap generate all permutations of a run."""
        notes = self._notes[1]
        swaps = notes[(notes[:, 1] < 0) & (notes[:, 2] > 2)]
        swaps[:, 2] = 2
        return np.vstack((notes, swaps))
