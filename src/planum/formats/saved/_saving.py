"""save and load, which store whole results. `write` and `read` are for graphs."""

from typing import Any

from planum.formats import catalog
from planum.formats.input import File, name_of
from planum.formats.readers import read_result
from planum.formats.saved.document import dumps
from planum.formats.saved.parts import document_of, restored_part
from planum.formats.writers import opened
from planum.graph import FormatError


def save(result: object, path: File) -> None:
    """Save a graph, a map or any result whole, as planum's JSON. `load` gives it back.

    `path` is a path, "-" for standard output, or a binary file object. A name that ends in ".gz"
    is compressed. What `load` could not restore, such as a Face, is refused. A failure leaves the
    old file whole.
    """
    name = name_of(path, "write")
    suffix = catalog.extension(name)
    if suffix in catalog.PICTURES or catalog.named_format(name) not in (None, "json"):
        raise FormatError(
            f"{name}: save() writes JSON, not .{suffix}: name the file .json, or use "
            f"{'draw' if suffix in catalog.PICTURES else 'write'}()"
        )
    save_json(result, path)


def save_json(result: object, path: File) -> None:
    """Save a result as JSON, whatever the file's extension."""
    data = dumps(document_of(result))
    with opened(path) as stream:
        stream.write(data)


def load(path: File) -> Any:
    """Return the result that `save` or a command's `--json` wrote, whole and of the same type.

    Any other graph file gives its Graph, or its Map if it stores an embedding. A malformed file
    raises FormatError. The claims of a result are not checked until its `verify()` is called.

    >>> import io, planum
    >>> planum.save(planum.layers(planum.generate.complete(5)), file := io.BytesIO())
    >>> [len(layer) for layer in planum.load(io.BytesIO(file.getvalue()))]
    [9, 1]
    """
    return read_result(path, restore=restored_part)
