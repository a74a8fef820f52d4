"""Warnings about names in a netlist that are read literally, but probably mean something else."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping

from planum.graph import Label

_NUMBERED = re.compile(r"(?i)[a-z]{0,4}[0-9]+[a-z]?|EP|MP|SH|PAD|TAB")  # the last five come last
_NOT_CONNECTED = re.compile(r"(?i)n[./]?[ac]\.?|-+")
_SUM = re.compile(r"(?i)totals?|sum")


def doubts(
    parts: Mapping[Label, Mapping[str, Label]], sorted_parts: Collection[Label]
) -> Iterator[str]:
    """Yield a warning for each kind. `sorted_parts` are those whose pins are sorted by name."""
    for part in sorted_parts:
        pins = [pin for pin, net in parts[part].items() if net is not None]
        if odd := sorted(pin for pin in pins if not _NUMBERED.fullmatch(pin)):
            yield (
                f"{part!r} has pins that are not numbers ({', '.join(map(repr, odd[:4]))}), "
                "so they are sorted by name: number them, or list them in orders= (--pin-order)"
            )
            break
    nets = [net for pins in parts.values() for net in pins.values() if net is not None]
    loose = [net for net in nets if isinstance(net, str) and _NOT_CONNECTED.fullmatch(net)]
    if len(loose) > 1:
        yield f"{loose[0]!r} is taken as a net: leave it empty for an unconnected pin"
    if not nets and any(parts.values()):
        yield "no pin has a net"
    for noun, names in (("parts", parts), ("nets", dict.fromkeys(nets))):
        if twins := _look_alikes(names):
            yield f"{twins[0]!r} and {twins[1]!r} are spelled nearly alike, but are two {noun}"
    for part in (part for part in parts if isinstance(part, str) and _SUM.fullmatch(part)):
        yield f"{part!r} is taken as a part"


def _look_alikes(names: Iterable[Label]) -> tuple[Label, Label] | None:
    seen: dict[str, Label] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", str(name)).casefold().strip(" .")
        if seen.setdefault(plain, name) is not name:
            return seen[plain], name
    return None
