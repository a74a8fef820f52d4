"""The default style for a connected graph that is not planar."""

from planum.core.kernel import Ints
from planum.drawing._styles.auto.component import Job, Placed, planar
from planum.graph import Parts, assemble
from planum.subgraphs import planar_subgraph


def nonplanar(n: int, tail: Ints, job: Job, straight: bool) -> Placed:
    part = planar_subgraph(assemble(Parts(tail, range(n))), weighted=False, seed=job.rng)
    kept = planar(part.embedding, None, job)
    return Placed(kept.points, {int(part.kept.ids[e]): way for e, way in kept.bends.items()})
