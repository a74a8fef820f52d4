"""PLANUM_UNCOMPILED=1 runs the kernels from their source, so that a debugger can step through."""

import os
import sys
from importlib.machinery import FileFinder

UNCOMPILED = os.environ.get("PLANUM_UNCOMPILED") == "1"


def _source_finder(folder: str) -> FileFinder:
    """Return a finder that ignores the compiled modules, for planum's own folders only."""
    if not folder.startswith(os.path.dirname(__file__) + os.sep):
        raise ImportError
    return FileFinder(folder, (KernelLoader, [".py"]))


if UNCOMPILED:
    from planum._kernel_loader import KernelLoader

    sys.path_hooks.insert(0, _source_finder)
