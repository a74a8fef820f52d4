"""Writes api.md from the docstrings: `python docs/make_api.py`."""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import planum

# package -> its heading, and its page of the manual
TOPICS = {
    "graph": ("Graphs and errors", "planarity.md"),
    "planarity": ("Planarity", "planarity.md"),
    "certificates": ("Proofs", "planarity.md"),
    "connectivity": ("Blocks and SPQR-trees", "structure.md"),
    "maps": ("Maps", "maps.md"),
    "drawing": ("Drawings", "drawing.md"),
    "subgraphs": ("Planar subgraphs", "subgraphs.md"),
    "crossings": ("Crossings", "crossings.md"),
    "partitions": ("Partitions", "partitions.md"),
    "geo": ("Streets and maps", "streets.md"),
    "orderings": ("Orderings", "orderings.md"),
    "formats": ("Files", "formats.md"),
    "batch": ("Many graphs", "many-graphs.md"),
    "spanning": ("Spanning trees", "spanning-trees.md"),
    "generate": ("Generators", "generators.md"),
}
INTRODUCTION = """\
# API reference

`python docs/make_api.py` makes this page from the docstrings. Wherever `g` stands, a function takes
[any kind of graph](planarity.md#graphs). A `seed` is an integer, a NumPy `Generator`, or `None` for
fresh randomness. The examples assume:

```python
>>> import math
>>> from planum import *
>>> from planum.generate import *
>>> from planum.spanning import *

```
"""
# Their constructors are not for users.
MADE_BY_PLANUM = {"Face", "Faces", "Layers", "Skeleton", "SPQRTree", "VirtualEdge"}
PLAIN_TYPES = [
    (r"(numpy\.)?ndarray\[tuple\[[^\]]*\], [\w.]*dtype\[(numpy\.)?(\w+)\]\]", r"ndarray[\3]"),
    (r"\b(\w+\.)+(?=\w)", ""),
    (r"ForwardRef\(('\w+')\)", r"\1"),
    (r"['\"]", ""),
    (r"\bNoneType\b", "None"),
    (r"\bInts\b", "ndarray[int32]"),
    (r"\bFloats\b", "ndarray[float64]"),
]


def public_names() -> dict[str, Any]:
    names = {name: getattr(planum, name) for name in planum.__all__}
    for prefix, module in list(names.items()):
        if inspect.ismodule(module):
            del names[prefix]
            own = (name for name in module.__all__ if name not in planum.__all__)
            names |= {f"{prefix}.{name}": getattr(module, name) for name in own}
    return names


def type_name(annotation: Any) -> str:
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    for pattern, plain in PLAIN_TYPES:
        text = re.sub(pattern, plain, text)
    return text


def returned(function: Any, separator: str, owner: str = "") -> str:
    annotation = inspect.signature(function).return_annotation
    if annotation in (inspect.Signature.empty, None, "None", Any, "Any"):
        return ""
    return separator + re.sub(r"\bSelf\b", owner, type_name(annotation))


def parameters(function: Any) -> str:
    """Without types: most take several kinds of thing, which the docstrings name."""
    given = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in given if p.name not in ("self", "cls")]
    return str(inspect.Signature(bare)).replace("=Ellipsis", "=...")


def prose(thing: Any) -> str:
    paragraphs = (inspect.getdoc(thing) or "").split("\n\n")
    return "\n\n".join(
        f"```python\n{text}\n\n```" if text.startswith(">>>") else text for text in paragraphs
    )


def members(kind: type) -> Iterator[tuple[str, Any]]:
    """Its own, then those inherited from planum's classes."""
    bases = [base for base in kind.__mro__ if base.__module__.startswith("planum")]
    if planum.Graph in bases[1:]:  # a kind of Graph lists only what it adds
        bases = [kind]
    for name in dict.fromkeys(name for base in bases for name in vars(base)):
        member = inspect.getattr_static(kind, name)
        if not name.startswith("_") and name not in fields(kind):
            yield name, member


def fields(kind: type) -> list[str]:
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind) if field.name[0] != "_"]
    return list(getattr(kind, "_fields", ()))


def class_entry(name: str, kind: type) -> Iterator[str]:
    if issubclass(kind, BaseException):
        yield f"`class {name}({', '.join(base.__name__ for base in kind.__bases__)})`"
    elif fields(kind):
        yield f"A class with the fields {', '.join(f'`{field}`' for field in fields(kind))}."
    elif inspect.isfunction(kind.__init__) and name not in MADE_BY_PLANUM:
        yield f"`class {name}{parameters(kind.__init__)}`"
    yield prose(kind)
    for attribute, member in members(kind):
        if isinstance(member, property | cached_property):
            getter = member.fget if isinstance(member, property) else member.func
            yield f"#### `{name}.{attribute}{returned(getter, ': ', name)}`"
        elif callable(member := getattr(kind, attribute)):
            yield f"#### `{name}.{attribute}{parameters(member)}{returned(member, ' -> ', name)}`"
        else:
            continue
        yield prose(member)


def entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if inspect.isclass(thing):
        yield from class_entry(name, thing)
    else:
        yield f"`{name}{parameters(thing)}{returned(thing, ' -> ')}`"
        yield prose(thing)


def anchor(name: str, taken: set[str]) -> str:
    """As GitHub makes it: `layers` comes after `Layers`, and so gets a number."""
    plain = name.lower().replace(".", "")
    taken.add(chosen := f"{plain}-1" if plain in taken else plain)
    return chosen


def page() -> str:
    by_topic: dict[str, dict[str, Any]] = {package: {} for package in TOPICS}
    for name, thing in public_names().items():
        by_topic[thing.__module__.split(".")[1].replace("core", "graph")][name] = thing
    index, blocks = ["| topic | names |", "|---|---|"], []
    taken: set[str] = set()
    for package, (heading, manual) in TOPICS.items():
        things = by_topic[package]
        names = sorted(things, key=lambda name: name.endswith(("Error", "Warning")))
        links = (f"[`{name}`](#{anchor(name, taken)})" for name in names)
        index.append(f"| [{heading}]({manual}) | {', '.join(links)} |")
        blocks.append(f"## {heading}")
        for name in names:
            blocks += entry(name, things[name])
    return "\n\n".join([INTRODUCTION.rstrip(), "\n".join(index), *filter(None, blocks)]) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(page(), encoding="utf-8")
