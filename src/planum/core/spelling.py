"""Spelling suggestions for a mistyped name."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import islice

_MOST_COMPARED = 2_000  # among more names, only those one edit away are looked up
_LONGEST = 80


def did_you_mean(name: object, known: Collection[object]) -> str:
    """Return the end of a message that rejects `name`: ". Did you mean 'x'?", or ""."""
    for meant in _likely(name, known):
        return f". Did you mean {meant!r}?"
    return ""


def _likely(name: object, known: Collection[object]) -> Iterator[object]:
    """Yield suggestions, likeliest first. For a number, only the same number as text or back."""
    if isinstance(name, int) and name.bit_length() < _LONGEST:
        yield from _among([str(name)], known)
    if not isinstance(name, str) or len(name) > _LONGEST:
        return
    with suppress(ValueError):
        yield from _among([int(name)], known)
        return
    yield from _among([name.strip(), name.lower(), name.upper(), name.title()], known)
    if len(known) <= _MOST_COMPARED:
        yield from _similar(name, known)
    if len(name) > 2:
        yield from _among(list(_single_edits(name, known)), known)


def _among(guesses: list[object], known: Collection[object]) -> list[object]:
    if isinstance(known, range):  # which would compare a text with each of its numbers
        return [guess for guess in guesses if isinstance(guess, int) and guess in known]
    present = known if isinstance(known, Mapping) else set(guesses).intersection(known)
    return [guess for guess in guesses if guess in present]


def _similar(name: str, known: Collection[object]) -> Iterator[str]:
    from difflib import get_close_matches

    texts = {text.casefold(): text for text in known if isinstance(text, str)}
    folded = name.casefold()
    yield from (texts[text] for text in get_close_matches(folded, texts, 1, 0.7))
    if len(name) > 2:
        yield from (texts[text] for text in texts if text.startswith(folded))


def _single_edits(name: str, known: Collection[object]) -> Iterator[str]:
    """Yield `name` with two letters swapped, or with one deleted, inserted or replaced."""
    from string import ascii_letters, digits

    sample = "".join(text[:_LONGEST] for text in islice(known, 50) if isinstance(text, str))
    letters = dict.fromkeys(ascii_letters + digits + " _-." + name + sample)
    cuts = [(name[:i], name[i:]) for i in range(len(name) + 1)]
    yield from (left + right[1::-1] + right[2:] for left, right in cuts[:-2])
    yield from (left + right[1:] for left, right in cuts[:-1])
    yield from (left + letter + right for left, right in cuts for letter in letters)
    yield from (left + letter + right[1:] for left, right in cuts[:-1] for letter in letters)
