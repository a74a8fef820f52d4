"""What a user sees of an unpickled object, through released names alone."""

import numpy as np

import planum

_GRAPH = "nodes edges weights positions"
_SHOWN = {
    "Graph": _GRAPH,
    "EdgeSet": "graph ids",
    "Kuratowski": "edges kind paths",
    "PlanarityResult": "graph embedding kuratowski",
    "PlanarSubgraph": "kept removed cost lower_bound maximal optimal embedding",
    "Layers": "lower_bound",
    "Map": "graph succ faces outer_face boundaries added",
    "Faces": "darts start",
    "Face": "index nodes",
    "Region": "boundary holes isolated",
    "Drawing": "graph coordinates bends removed",
    "MapEditor": "nodes edge_ids",
    "NotPlanarError": "kuratowski",
}


def seen(thing):
    """As one line of text."""
    if type(thing).__module__.startswith("networkx"):
        return repr(list(thing.edges))
    if isinstance(thing, np.ndarray):
        return repr(thing.tolist())
    if type(thing) is list:
        return f"[{', '.join(map(seen, thing))}]"
    if hasattr(thing, "keys"):
        return repr({key: seen(thing[key]) for key in thing})
    kind = type(thing).__name__
    parts = [seen(getattr(thing, name)) for name in _SHOWN.get(kind, "").split()]
    if isinstance(thing, planum.MapEditor):
        parts += seen(thing.to_map()), seen([thing.darts_at(v) for v in thing.nodes])
    if isinstance(thing, Exception):
        kind = " ".join(c.__name__ for c in type(thing).__mro__ if c.__module__ == "builtins")
    return " ".join([kind, str(thing), *parts])
