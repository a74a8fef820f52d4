"""Writing a tree into a batch. The C version, a memcpy, is in _rows.pxd."""

from planum.core.kernel import Ints


def copy_row(out: Ints, at: int, row: Ints) -> None:
    """Copy all of `row`, which is not empty, to out[at:]."""
    out[at : at + len(row)] = row
