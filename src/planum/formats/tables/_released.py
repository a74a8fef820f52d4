"""The edge lists of version 1 of the formats, which must stay readable whatever they look like.

That version had few checks against non-edge lists, and added its closing comment only for those. So
this describes what it wrote without one, and must not follow changes to the current writer.
"""

import re

from planum.formats._names import number_text
from planum.graph.cells import whole_numbers

_BARE = r"-?\w[\w.\-]*+"
_NAME = rf'(?:{_BARE}|"(?!{_BARE}"(?!"))(?:[^"\n\t]|"")++")'  # in quotes only where it needs them
_NUMBER = r"-?[0-9]++(?:\.[0-9]++)?(?:e[-+][0-9]++)?"
_ROWS = re.compile(rf"(?:{_NAME} {_NAME}\n)++|(?P<weighted>(?:{_NAME} {_NAME} {_NUMBER}\n)++)")
_BINARY_SQUARE = re.compile(r"(?:[01] [01] [01]\n){3}")
_ENDS = re.compile(rf"(?m)^({_NAME}) ({_NAME})")


def is_spelled_as_released(text: str) -> bool:
    """Return whether the text matches: single blanks, no comments, shortest weights."""
    text = text.removesuffix("\n") + "\n"
    found = _ROWS.fullmatch(text)
    if not found or _BINARY_SQUARE.fullmatch(text):
        return False
    weights = set(re.findall(r" (\S++)\n", text)) if found["weighted"] else ()
    if any(number_text(float(weight)) != weight for weight in weights):
        return False
    return whole_numbers(list({name for ends in _ENDS.findall(text) for name in ends})) is None
