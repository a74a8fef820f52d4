"""Packages whose names are imported on first use."""

import sys
from collections.abc import Callable
from typing import Any

import lazy_loader


def attach(package: str, file: str) -> tuple[Callable[[str], Any], Any, Any]:
    """Return `__getattr__`, `__dir__` and `__all__` for the relative imports in a package's stub.

    This is `lazy_loader.attach_stub` without its syntax tree, which is slow to build.
    """
    with open(file.rpartition(".")[0] + ".pyi", encoding="utf-8") as stub:
        _, *statements = ("\n" + stub.read().partition("\n__all__")[0]).split("\nfrom .")
    names: dict[str, list[str]] = {"": []}
    for statement in statements:
        module, _, listed = statement.partition(" import ")
        listed = listed[1 : listed.index(")")] if listed[0] == "(" else listed.partition("\n")[0]
        names.setdefault(module, []).extend(listed.replace(",", " ").split())
    look_up, listing, public = lazy_loader.attach(package, names.pop(""), names)

    def remember(name: str) -> Any:
        found = vars(sys.modules[package])[name] = look_up(name)  # or each use would cost an import
        return found

    return remember, listing, public
