"""Finding the embeddings that the checkers of subgraphs and layers are given."""

from planum.graph import CertificateError, EdgeSet
from planum.maps import Map
from planum.planarity import check


def plane_map(part: EdgeSet, name: str) -> Map:
    found = check(part)
    if found.embedding is None:
        raise CertificateError(
            f"{name} cannot be drawn without crossings: see {found.kuratowski:summary}"
        )
    return found.embedding
