"""SurfaceEmbedding: what minimize_genus returns."""

from typing import Self

from planum.certificates import checked_genus
from planum.core.words import counted
from planum.graph import Account, CertificateError, Document, Graph, Result, saved_value
from planum.maps import Map, rotation_rows, saved_map


class SurfaceEmbedding(Result):
    """What `minimize_genus` returns: a map of `graph` on a sphere with `genus` handles.

    No map of the graph has fewer than `lower_bound`. For several components, both are sums.
    """

    genus: int
    lower_bound: int

    def __init__(self, _embedding: Map, _genus: int, _lower_bound: int, /) -> None:
        self._embedding, self.genus, self.lower_bound = _embedding, _genus, _lower_bound

    @property
    def graph(self) -> Graph:
        """The graph that is embedded."""
        return self._embedding.graph

    @property
    def embedding(self) -> Map:
        """The map, with its faces."""
        return self._embedding

    @property
    def optimal(self) -> bool:
        """Whether `genus` meets `lower_bound`, and so is the genus of the graph."""
        return self.genus == self.lower_bound

    def verify(self) -> None:
        """Check the result independently; CertificateError says what is wrong with it.

        It proves that `embedding` is a map of the graph, and has `genus` handles. It cannot prove
        `lower_bound` or `optimal`, only that the bound is not above the genus.
        """
        if (genus := checked_genus(self.graph, self._embedding)) != self.genus:
            raise CertificateError(f"the genus is given as {self.genus}, but the map has {genus}")
        if not 0 <= self.lower_bound <= genus:
            raise CertificateError(
                f"the lower bound {self.lower_bound} is not between 0 and the genus {genus}"
            )

    def __account__(self) -> Account:
        return Account(
            self.graph,
            plane=self._embedding,
            claim=f"the graph has a map with {counted(self.genus, 'handle')}",
            unproved="the lower bound, and whether that is optimal" if self.genus else "",
        )

    def __caption__(self) -> str:
        return f"{self.graph.__caption__()}, {self}"

    def __findings__(self) -> Document:
        return {
            "genus": self.genus,
            "lower_bound": self.lower_bound,
            "optimal": self.optimal,
            "rotation": rotation_rows(self._embedding),
        }

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        genus, bound = (saved_value(document, key, int) for key in ("genus", "lower_bound"))
        if saved_value(document, "optimal", bool) != (genus == bound):
            raise CertificateError('"optimal" must say whether "genus" equals "lower_bound"')
        return cls(saved_map(graph, document.get("rotation")), genus, bound)

    def __annotated__(self) -> Map:
        return self._embedding

    def __str__(self) -> str:
        quality = "optimal" if self.optimal else f"lower bound {self.lower_bound:,}"
        return f"genus {self.genus:,} ({quality})"

    def __repr__(self) -> str:
        return f"<SurfaceEmbedding: {self}>"
