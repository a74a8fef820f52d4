"""PlanarityResult: a verdict with its proof."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any, ClassVar, Self

import numpy as np

import planum  # it imports a proof's classes and checkers when they are first used
from planum.core.kernel import Ints
from planum.core.words import counted
from planum.graph import Account, CertificateError, Document, Graph, Result, trusted_edges


class _ShortMark(Mapping[str, "planum.Kuratowski"]):
    """The highlight of a Kuratowski subgraph, which is shortened only if a picture asks for it."""

    def __init__(self, found: "planum.Kuratowski") -> None:
        self._found = found

    def __getitem__(self, key: str) -> "planum.Kuratowski":
        return {"kuratowski": self._found}[key].shortened()

    def __iter__(self) -> Iterator[str]:
        yield "kuratowski"

    def __len__(self) -> int:
        return 1


@cache
def _trusted_map() -> Any:
    from planum.maps import trusted_map

    return trusted_map


class _WrappedOnFirstUse:
    """A field that is made from a kernel's array when it is read: many callers never read it."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: "PlanarityResult | None", owner: type) -> Any:
        if result is None or result._raw is None:
            return None
        planar, held = result._raw
        array = np.frombuffer(held, np.int32) if isinstance(held, bytes) else held
        proof: Any = None
        if self._name == "embedding" and planar:
            proof = _trusted_map()(result.graph, array)
        elif self._name == "kuratowski" and not planar:
            proof = planum.Kuratowski(trusted_edges(result.graph, array))
        return result.__dict__.setdefault(self._name, proof)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PlanarityResult(Result):
    """What `check` returns: `graph`, and its `embedding` or its `kuratowski` subgraph.

    The other of the two is None. The result is true when the graph is planar. Printing or drawing
    it shows `kuratowski.shortened()`.
    """

    graph: Graph
    _: KW_ONLY
    embedding: "planum.Map | None" = _WrappedOnFirstUse()  # type: ignore[assignment]
    kuratowski: "planum.Kuratowski | None" = _WrappedOnFirstUse()  # type: ignore[assignment]
    _raw: ClassVar[tuple[bool, Ints | bytes] | None] = None  # a kernel's verdict and int32s

    def __init__(
        self,
        graph: Graph,
        *,
        embedding: "planum.Map | None" = None,
        kuratowski: "planum.Kuratowski | None" = None,
    ) -> None:
        if (embedding is None) == (kuratowski is None):
            raise CertificateError("a result needs exactly one of `embedding` and `kuratowski`")
        fields = self.__dict__  # quicker than the __init__ of a frozen dataclass
        fields["graph"], fields["embedding"], fields["kuratowski"] = graph, embedding, kuratowski

    @property
    def planar(self) -> bool:
        """The verdict."""
        return self.embedding is not None if self._raw is None else self._raw[0]

    @property
    def obstruction(self) -> Any:
        """The certificate of a negative verdict, or None. Every result has it under this name.

        It is `kuratowski`, or with prescribed orders the `conflict`.
        """
        return self.kuratowski

    def verify(self) -> None:
        """Check the proof independently; CertificateError says what is wrong with it."""
        if self.embedding is not None:
            planum.verify_embedding(self.graph, self.embedding)
        else:
            planum.verify_kuratowski(self.graph, self.kuratowski)

    def __account__(self) -> Account:
        marks = {} if self.kuratowski is None else _ShortMark(self.kuratowski)
        return Account(self.graph, marks, claim=f"the graph is {self.__caption__()}")

    def __findings__(self) -> Document:
        return self._proof().__findings__()

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        claim, rotation, obstruction = map(document.get, ("planar", "rotation", "kuratowski"))
        if rotation is None and obstruction is None:
            raise CertificateError('there is no proof: neither "rotation" nor "kuratowski"')
        if rotation is not None and obstruction is not None:
            raise CertificateError('"rotation" and "kuratowski" contradict each other')
        if claim is not None and claim is not (rotation is not None):
            import json

            raise CertificateError(f'"planar" is {json.dumps(claim)}, but the proof says otherwise')
        if rotation is not None:
            return cls(graph, embedding=planum.Map.__restore__(graph, document))
        return cls(graph, kuratowski=planum.Kuratowski.__restore__(graph, document))

    def __annotated__(self) -> object:
        return self._proof().__annotated__()

    def _proof(self) -> Result:
        proof = self.embedding or self.kuratowski
        assert proof is not None
        return proof

    def __getstate__(self) -> dict[str, Any]:
        return {"graph": self.graph, "embedding": self.embedding, "kuratowski": self.kuratowski}

    def __bool__(self) -> bool:
        return self.planar

    def __caption__(self) -> str:
        verdict = "planar" if self.planar else "not planar"
        return f"{verdict}: {self.graph.__caption__()}"

    def __str__(self) -> str:
        if self.embedding is not None:
            return f"{self.__caption__()}, {counted(len(self.embedding.faces), 'face cycle')}"
        assert self.kuratowski is not None
        return f"{self.__caption__()}\nIt holds {self.kuratowski.shortened()}"

    def __repr__(self) -> str:
        return f"<PlanarityResult: {self.__caption__()}>"


def trusted_result(graph: Graph, proof: tuple[bool, Ints | bytes]) -> PlanarityResult:
    """Return the result of a kernel's (True, succ) or (False, edge ids), taken over unchecked."""
    result = object.__new__(PlanarityResult)
    fields = result.__dict__
    fields["graph"], fields["_raw"] = graph, proof
    return result
