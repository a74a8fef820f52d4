"""What the XML formats share: a parser that expands no entity, and escaping."""

import re
from xml.parsers import expat

from planum.formats._names import UNSAFE
from planum.formats.reading import fault
from planum.graph import FormatError

ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
)


def xml_text(text: str) -> str:
    """Return text for display, escaped, with the characters that XML cannot hold replaced."""
    return re.sub(UNSAFE, "\ufffd", text).translate(ESCAPES)


class XmlHandler:
    def __init__(self) -> None:
        self.parser = parser = expat.ParserCreate(intern=None)
        parser.buffer_text = True
        parser.EntityDeclHandler = self.refuse_entity
        parser.AttlistDeclHandler = self.refuse_default

    def fault(self, message: str) -> FormatError:
        return fault(self.parser.CurrentLineNumber, message)

    def refuse_entity(self, name: str, *_: object) -> None:
        raise self.fault(f"the XML declares the entity {name!r}, and entities are not expanded")

    def refuse_default(
        self, element: str, name: str, kind: str, default: str | None, _: object
    ) -> None:
        if default is not None and len(default) > 256:  # it is copied into every element
            raise self.fault(f"the default of the attribute {name!r} is over 256 characters")

    def run(self, text: str) -> None:
        blank = len(text) - len(text.lstrip())
        if blank and text.startswith("<?xml", blank):  # the declaration must come first
            end = text.find(">") + 1
            text = text[blank:end] + text[:blank] + text[end:]
        try:
            self.parser.Parse(text, True)
        except expat.ExpatError as error:
            raise fault(error.lineno, f"not valid XML: {expat.ErrorString(error.code)}") from None
        except UnicodeError:
            raise self.fault("not valid XML: it holds half of a surrogate pair") from None
