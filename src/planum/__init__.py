"""planum: the planar-graph toolkit.

The public names are listed in __init__.pyi. Each is imported on first use, so `import planum` costs
next to nothing, and NetworkX can ask about the backend without loading a kernel.
"""

import sys

from planum import _hooks, _uncompiled  # noqa: F401  (the latter must act before any kernel)
from planum._lazy import attach

__version__ = "0.1.0"

_hooks.provide("graph of features", "planum.geo.features", "graph_of")
_hooks.provide("graph of a code", "planum.formats.readers", "graph_of_code")
_hooks.provide("shorter obstruction", "planum.planarity._shortening", "shortened")

_look_up, __dir__, __all__ = attach(__name__, __file__)


def __getattr__(name: str) -> object:
    if "numpy" not in sys.modules and name in __all__:
        from planum.core.extras import import_whole

        import_whole("numpy")
    return _look_up(name)
