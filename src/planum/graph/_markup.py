"""The style information of a graph's file, beside the data of its nodes and edges."""

from collections.abc import Collection, Hashable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from planum.graph._columns import Columns

GroupPath = tuple[Hashable, ...]  # the names of a group and of those around it, outermost first
_NOTHING: Mapping[Any, Any] = MappingProxyType({})


class Markup(NamedTuple):
    """Marks columns such as "color" and "label" as style attributes, and names their dialect.

    A node is named by the text of its label, so that derived graphs can share this as it is.
    The attributes of the graph and of its groups are those of DOT, in every dialect.
    """

    dialect: str  # "dot", which Mermaid is read into; "gexf"; "yed"; or "plain": only groups
    name: str = ""
    attributes: Mapping[str, str] = _NOTHING
    group_column: str = ""  # its cells name a group, or are the path of a nested one
    groups: Mapping[GroupPath, Mapping[str, str]] = _NOTHING
    ranks: tuple[tuple[str, ...], ...] = ()  # each is a kind, such as "same", and then its nodes
    labels: Mapping[str, str] = _NOTHING  # by node: those missing from the column "label"
    spellings: Mapping[str, str] = _NOTHING  # of labels that were read as numbers: "edge 1.5"
    html: frozenset[str] = frozenset()  # the texts that are HTML

    def paths(self, node_data: Columns) -> list[GroupPath] | None:
        """Return the group of each node, or None if no node has one."""
        if not self.group_column or self.group_column not in node_data:
            return None
        paths = list(map(_path, node_data[self.group_column]))
        return paths if any(paths) else None

    def saved(self) -> dict[str, Any]:
        """Return the non-empty fields, as JSON."""
        fields = self._asdict() | {
            "groups": [[list(path), dict(about)] for path, about in self.groups.items()],
            "ranks": list(map(list, self.ranks)),
            "html": sorted(self.html),
        }
        return {key: dict(x) if isinstance(x, Mapping) else x for key, x in fields.items() if x}

    @classmethod
    def restored(cls, saved: Any) -> "Markup | None":
        """Return the markup that `saved` wrote; None for any other value, which is user data."""
        try:
            return cls(
                _texts([saved["dialect"]])[0],
                _texts([saved.get("name", "")])[0],
                _text_map(saved.get("attributes", {})),
                _texts([saved.get("group_column", "")])[0],
                {_texts(path): _text_map(about) for path, about in saved.get("groups", ())},
                tuple(_texts(rank) for rank in saved.get("ranks", ()) if rank),
                _text_map(saved.get("labels", {})),
                _text_map(saved.get("spellings", {})),
                frozenset(_texts(saved.get("html", []))),
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            return None


def group_cells(paths: list[GroupPath]) -> list[Any]:
    """Return the column that `Markup.paths` reads."""
    return [path if len(path) > 1 else path[0] if path else None for path in paths]


def group_column(node_data: Collection[Any]) -> str:
    """Return the name for the column of groups. DOT has an attribute "group" of its own."""
    name = "cluster" if "group" in node_data else "group"
    while name in node_data:
        name += "_"
    return name


def _path(cell: Any) -> GroupPath:
    if cell is None or (isinstance(cell, str) and not cell):
        return ()
    parts = cell if isinstance(cell, tuple | list) else (cell,)
    return tuple(part if isinstance(part, str | int) else str(part) for part in parts)


def _texts(values: Any) -> tuple[str, ...]:
    if type(values) is not list or not all(type(value) is str for value in values):
        raise TypeError
    return tuple(values)


def _text_map(values: Any) -> dict[str, str]:
    return dict(zip(_texts(list(values.keys())), _texts(list(values.values())), strict=True))
