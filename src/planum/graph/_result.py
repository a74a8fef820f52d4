"""The base class of results, whose hooks serve saving, drawing, Jupyter and the command line."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Self

if TYPE_CHECKING:
    from planum.core.kernel import Floats
    from planum.crossings import Planarization
    from planum.drawing import Drawing
    from planum.graph._graph import Graph
    from planum.maps import Map
    from planum.maps.orders import Orders
    from planum.subgraphs import PlanarSubgraph

Document = dict[str, Any]  # the saved JSON


class Account(NamedTuple):
    """What a result tells the code that draws, saves and verifies it."""

    graph: "Graph"  # the whole graph
    marks: Mapping[str, Any] = MappingProxyType({})  # the picture options that show the findings
    plane: "Map | None" = None  # what a layout must follow
    planar_part: "PlanarSubgraph | None" = None  # what a layout starts from
    planarization: "Planarization | None" = None  # what a layout must follow
    drawing: "Drawing | None" = None  # if no layout is needed
    claim: str = ""  # what `verify()` proves
    unproved: str = ""  # what the result also claims, and no checker proves
    points: "Floats | None" = (
        None  # where the default layout must put the nodes, as an (n, 2) array
    )
    orders: "Orders | None" = None  # what a layout must keep at some nodes


class Result:
    """The base of graphs, maps and results. A public subclass can be saved, loaded and drawn.

    The hooks are special methods, so that they work across packages without being public.
    """

    __slots__ = ()

    def __account__(self) -> Account:
        raise TypeError(f"{type(self).__name__} gives no account of itself")

    def __caption__(self) -> str:
        """Return the verdict or the counts, in a line."""
        return self.__account__().graph.__caption__()

    def __findings__(self) -> Document:
        """Return the result's keys in the saved JSON, beside those of its graph."""
        return {}

    @classmethod
    def __restore__(cls, graph: "Graph", document: Document) -> Self:
        """Return the result that `__findings__` saved. Only `verify()` checks its claims."""
        raise TypeError(f"{cls.__name__} cannot be restored")

    def __annotated__(self) -> object:
        """Return what is written to a graph file: a Graph with the findings as data, or a Map."""
        return self.__account__().graph

    def _repr_svg_(self) -> str | None:
        """Return the picture for Jupyter. The drawing package is imported only then."""
        svg: str | None = import_module("planum.drawing.notebook").notebook_svg(self)
        return svg
