"""The planarity tests by name. Each is imported when it is first chosen."""

from importlib import import_module
from typing import Protocol, cast

from planum.core.errors import choose
from planum.core.kernel import Ints

METHODS = {
    "auto": "edge_addition",
    "boyer-myrvold": "edge_addition",
    "booth-lueker": "_classic.booth_lueker",
    "hopcroft-tarjan": "_classic.hopcroft_tarjan",
    "shih-hsu": "_classic.shih_hsu",
}


class Method(Protocol):
    """A module that tests any multigraph on nodes 0..n-1 whose dart d leaves tail[d]."""

    def is_planar(self, n: int, tail: Ints) -> bool: ...

    def prove(self, n: int, tail: Ints) -> tuple[bool, Ints]:
        """Return (True, succ of a plane map) or (False, sorted Kuratowski edge ids)."""


_loaded: dict[str, Method] = {}


def method_named(name: str) -> Method:
    try:
        return _loaded[name]
    except (KeyError, TypeError):
        pass
    module = import_module(f"planum.planarity.{choose('method', name, METHODS)}")
    return _loaded.setdefault(name, cast(Method, module))
