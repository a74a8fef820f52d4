"""Other libraries' graphs, recognised without importing those libraries."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from operator import itemgetter
from typing import Any

import numpy as np

from planum.core.arrays import require_size, require_unmasked
from planum.core.errors import InputError, InputTypeError, warn
from planum.core.kernel import Ints
from planum.graph._attributes import is_number, position_array, take_weights, weight_array
from planum.graph._columns import Column, columns_of_lists, columns_of_rows, sealed
from planum.graph._frames import frame_columns, is_a, is_labelled, square_columns, square_frame
from planum.graph._labels import Label, Labels, node_labels, number_edges
from planum.graph._numbering import lists_of_rows, number_adjacency
from planum.graph._parts import Parts


def foreign_parts(thing: Any) -> Parts | None:
    """Return the parts of a graph or sparse matrix of one of `_LIBRARIES`, or else None."""
    for module, name, convert in _LIBRARIES:
        if is_a(thing, module, name):
            return convert(thing)
    return None


def listed_by(thing: Any) -> tuple[Any, Any, bool] | None:
    """Return the edges, the nodes and the direction of an unknown object that has `edges`.

    Iterating over a graph usually gives its nodes, which may themselves be pairs.
    """
    if type(thing).__module__ == "builtins" or is_labelled(thing):
        return None

    def member(*names: str) -> Any:
        found = next((getattr(thing, name) for name in names if hasattr(thing, name)), None)
        return found() if callable(found) else found

    if hasattr(thing, "edge_iterator"):  # Sage gives (u, v, label), and its edges() may sort
        edges: Any = [
            (u, v, x if isinstance(x, dict) else {"weight" if is_number(x) else "label": x})
            for u, v, x in thing.edge_iterator()
        ]
        edges = [(u, v, {k: x for k, x in row.items() if x is not None}) for u, v, row in edges]
        return edges, list(thing), bool(member("is_directed"))
    if not isinstance(edges := member("edges"), Iterable):
        return None
    nodes = member("nodes", "vertices")
    listed = isinstance(nodes, Iterable) and getattr(nodes, "ndim", 1) == 1  # a mesh has points
    return edges, nodes if listed else None, member("is_directed", "directed") is True


def adjacency_parts(matrix: Any, nodes: Iterable[Label] | None = None) -> Parts:
    """Return parts with an edge per non-zero entry; if symmetric, in the upper triangle only."""
    from planum.graph.cells import TOTALS  # it is slow to import

    require_unmasked(matrix, "an adjacency matrix")
    sparse = hasattr(matrix, "tocoo")
    if square := square_columns(matrix):
        matrix, nodes = square[0], square[1] if nodes is None else nodes
    elif is_a(matrix, "pandas", "DataFrame"):
        matrix, nodes = square_frame(matrix, None if nodes is None else node_labels(nodes))
    if (table := frame_columns(matrix)) and all(isinstance(c, np.ndarray) for _, c in table):
        nodes = [name for name, _ in table] if nodes is None else nodes
        matrix = np.column_stack([column for _, column in table])
    try:
        matrix = matrix if sparse else np.asarray(matrix)
    except ValueError:
        raise InputError("the rows of the adjacency matrix differ in length") from None
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputTypeError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
    labels = node_labels(range(matrix.shape[0]) if nodes is None else nodes)
    if len(labels) != matrix.shape[0]:
        raise InputError(f"{len(labels)} labels were given for {matrix.shape[0]} rows")
    summed = not sparse and len(labels) > 2 and TOTALS.fullmatch(str(labels[-1]))
    if summed and np.allclose(matrix[:-1, :-1].sum(axis=0), matrix[-1, :-1]):
        warn(f"{labels[-1]!r} is read as a node, but holds the totals: delete its row and column")
    rows, columns, values = _entries(matrix, sparse)
    if not np.isfinite(values).all():
        i = np.argmin(np.isfinite(values))
        raise InputError(f"entry ({rows[i]}, {columns[i]}) of the matrix is {values[i]}")
    if symmetric := is_symmetric(rows, columns, values):
        upper = rows <= columns
        rows, columns, values = rows[upper], columns[upper], values[upper]
    require_size(len(rows), "edges")
    weights = None if (values == 1).all() else weight_array(values, len(values))
    ends = np.column_stack((rows, columns)).astype(np.int32)
    return Parts(ends, labels, weights, directed=not symmetric)


def is_symmetric(rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> bool:
    """Return whether a matrix, given by its entries, is symmetric up to rounding."""
    if np.count_nonzero(rows < columns) != np.count_nonzero(rows > columns):
        return False
    here, there = np.lexsort((values, columns, rows)), np.lexsort((values, rows, columns))
    if (rows[here] != columns[there]).any() or (columns[here] != rows[there]).any():
        return False
    if values.dtype.kind != "f":
        return bool((values[here] == values[there]).all())
    tolerance = np.finfo(values.dtype).eps ** 0.75
    with np.errstate(over="ignore"):
        return np.allclose(values[here], values[there], tolerance, 0, equal_nan=True)


def _entries(matrix: Any, sparse: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the non-zero entries, row by row."""
    if not sparse:
        rows, columns = np.nonzero(matrix)
        return rows, columns, matrix[rows, columns]
    canonical = matrix.tocsr(copy=True)
    canonical.sum_duplicates()
    canonical.eliminate_zeros()
    entries = canonical.tocoo()
    return entries.row, entries.col, entries.data


def _from_networkx(graph: Any) -> Parts:
    """Return the parts. "weight" and "pos" stay columns unless they are weights and points."""
    embedded = isinstance(graph, sys.modules["networkx"].PlanarEmbedding)
    directed = graph.is_directed() and not embedded  # an embedding's two half-edges are one edge
    labels = node_labels(graph)
    found = None
    if _lists_its_adjacency(graph):
        found = number_adjacency(graph.adjacency(), labels, directed, graph.is_multigraph())
    flat, lists = found or _networkx_edges(graph, labels, embedded)
    require_size(len(flat) // 2, "edges")
    ends, edge_data = flat.reshape(-1, 2), columns_of_lists(lists)
    node_data = columns_of_rows(map(itemgetter(1), graph.nodes(data=True)))
    for name in ("cw", "ccw") if embedded else ():
        edge_data.pop(name, None)
    weights, positions = take_weights(edge_data), None
    if "pos" in node_data:
        with suppress(InputError):
            positions = position_array(node_data["pos"], labels)
            del node_data["pos"]
    return Parts(ends, labels, weights, positions, sealed(node_data), sealed(edge_data), directed)


def _lists_its_adjacency(graph: Any) -> bool:
    """Return whether `edges` and `adjacency` are not overridden, and so are consistent."""
    name = "Multi" * graph.is_multigraph() + ("DiGraph" if graph.is_directed() else "Graph")
    kind, base = type(graph), getattr(sys.modules["networkx"], name)
    return kind.edges is base.edges and kind.adjacency is base.adjacency


def _networkx_edges(graph: Any, labels: Labels, embedded: bool) -> tuple[Ints, dict[Any, Any]]:
    place = {label: v for v, label in enumerate(graph)} if embedded else {}
    rows: list[Any] = []

    def pairs() -> Iterator[tuple[Label, Label]]:
        for u, v, row in graph.edges(data=True):
            if not embedded or place[u] <= place[v]:
                rows.append(row)
                yield u, v

    return number_edges(pairs(), labels)[0].ravel(), lists_of_rows(rows)


def _from_rustworkx(graph: Any) -> Parts:
    """Return the parts. A payload is the weight if it is a number, and data if it is a dict."""
    indices = list(graph.node_indices())  # removed nodes leave gaps
    nodes = range(len(indices)) if indices == list(range(len(indices))) else indices
    ends, labels = number_edges(np.array(graph.edge_list(), np.int64).reshape(-1, 2), nodes)
    node_data = columns_of_rows([x if isinstance(x, dict) else {} for x in graph.nodes()])
    edge_data = columns_of_rows(
        [x if isinstance(x, dict) else {} if x is None else {"weight": x} for x in graph.edges()]
    )
    meant = any(is_number(x) or isinstance(x, dict) for x in graph.edges())
    weights, directed = take_weights(edge_data, quietly=not meant), hasattr(graph, "in_degree")
    return Parts(ends, labels, weights, None, sealed(node_data), sealed(edge_data), directed)


def _from_igraph(graph: Any) -> Parts:
    ends, labels = number_edges(np.array(graph.get_edgelist()), range(graph.vcount()))
    node_data = {name: Column(graph.vs[name]) for name in graph.vs.attributes()}
    edge_data = {name: Column(graph.es[name]) for name in graph.es.attributes()}
    if "name" in node_data:
        with suppress(InputError):  # names that repeat, or cannot be labels, are data
            labels = node_labels(node_data["name"])
            del node_data["name"]
    weights, directed = take_weights(edge_data), graph.is_directed()
    return Parts(ends, labels, weights, None, sealed(node_data), sealed(edge_data), directed)


def _from_libpysal(weights: Any) -> Parts:
    """Return the parts. The row labels are `id_order` in a W, and `unique_ids` in a Graph."""
    ids = weights.id_order if hasattr(weights, "id_order") else weights.unique_ids.tolist()
    return adjacency_parts(weights.sparse, ids)


_LIBRARIES: tuple[tuple[str, str, Callable[[Any], Parts]], ...] = (
    ("networkx", "Graph", _from_networkx),
    ("rustworkx", "PyGraph", _from_rustworkx),
    ("rustworkx", "PyDiGraph", _from_rustworkx),
    ("igraph", "Graph", _from_igraph),
    ("libpysal.weights", "W", _from_libpysal),
    ("libpysal.graph", "Graph", _from_libpysal),
    ("scipy.sparse", "sparray", adjacency_parts),
    ("scipy.sparse", "spmatrix", adjacency_parts),
)
