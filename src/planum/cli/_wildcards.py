"""Expanding wildcards in file names, which the shells of Windows leave to the program."""

import glob
import os
from collections.abc import Collection, Iterator, Sequence

SHELL_EXPANDS = os.name != "nt"


def expanded(args: Sequence[str], valued: Collection[str]) -> Iterator[str]:
    """Yield the arguments, with each pattern replaced by its sorted matches, if it has any.

    The value of an option in `valued` stays as it is, and so does the name of an existing file.
    """
    is_value = after_options = False
    for arg in args:
        is_option = arg.startswith("-") and not after_options and not is_value
        if is_option or is_value or os.path.lexists(arg):
            yield arg
        else:  # brackets are no wildcards on Windows
            yield from sorted(glob.glob(arg.replace("[", "[[]"))) or [arg]
        after_options |= is_option and arg == "--"
        is_value = is_option and arg in valued
