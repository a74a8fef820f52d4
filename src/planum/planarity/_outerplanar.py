"""The outerplanarity test, by a planarity test of the graph with an apex."""

from planum.certificates import OuterplanarityResult, Subdivision
from planum.core.arrays import ints, require_size
from planum.core.kernel import Ints
from planum.graph import GraphLike, as_graph, labels_of, tail_of, trusted_edges
from planum.planarity._walks import heads_around
from planum.planarity.apex import add_apex, without_apex
from planum.planarity.methods import method_named


def check_outerplanar(g: GraphLike, method: str = "auto") -> OuterplanarityResult:
    """Return whether `g` is outerplanar, as a result with a certificate.

    The result is true if `g` can be drawn without crossings and with all nodes on the outer face.
    It holds an `order` of the nodes round a circle in which no two edges cross as chords, or else
    an `obstruction`, a subdivision of K4 or K2,3. Loops and parallel edges make no difference. It
    takes linear time; `method` is as for `check`.

    >>> check_outerplanar([(u, v) for u in "ab" for v in "xyz"]).obstruction
    <Subdivision: K23, 6 edges>
    """
    graph = as_graph(g)
    outerplanar, proof = prove_outerplanar(graph.n, tail_of(graph), method)
    if outerplanar:
        return OuterplanarityResult(graph, order=labels_of(graph.nodes, proof))
    return OuterplanarityResult(graph, obstruction=Subdivision(trusted_edges(graph, proof)))


def prove_outerplanar(n: int, tail: Ints, method: str = "auto") -> tuple[bool, Ints]:
    """Return (True, the nodes in order) or (False, sorted edges of a subdivided K4 or K2,3)."""
    m = len(tail) // 2
    require_size(m + n + 1, "nodes and edges")
    add_apex(n, m, tail, extended := ints(2 * (m + n)))
    planar, proof = method_named(method).prove(n + 1, extended)
    if planar:
        return True, heads_around(extended, proof, 2 * m, n)
    return False, proof[: without_apex(n, extended, proof, len(proof), ints(n + 1), ints(n + 1))]
