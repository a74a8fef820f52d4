"""Wording that messages and reports share."""


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 node" or "1,024 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def written(label: object) -> str:
    """Return a label as text: an identifier as it is, and anything else as its `repr`."""
    return label if isinstance(label, str) and label.isidentifier() else repr(label)
