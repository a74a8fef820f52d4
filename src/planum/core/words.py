"""Wording that messages and reports share."""


def counted(count: int, noun: str) -> str:
    """Such as "1 node" or "1,024 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def written(label: object) -> str:
    """A word goes bare; quotes keep other text apart from numbers and from the separators."""
    return label if isinstance(label, str) and label.isidentifier() else repr(label)
