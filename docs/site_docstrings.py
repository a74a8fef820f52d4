"""A Griffe extension that fits planum's plain docstrings to the reference."""

import re

import griffe

EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
# Their constructors are not for users.
MADE_BY_PLANUM = {"Face", "Faces", "Layers", "Skeleton", "SPQRTree", "VirtualEdge"}


class PlainDocstrings(griffe.Extension):
    def on_instance(self, *, obj, **_):
        if obj.docstring:
            obj.docstring.value = EXAMPLE.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)

    def on_class_members(self, *, cls, **_):
        if cls.name in MADE_BY_PLANUM:
            cls.members.pop("__init__", None)
