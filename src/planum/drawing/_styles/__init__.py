"""The styles of layout: one row for each."""

from planum.drawing._styles import auto, layered, levels, orthogonal, simple, surface, tutte
from planum.drawing._styles.interface import Style

STYLES = {
    "auto": Style(auto.place, ("straight", "fixed", "near"), has_fallback=True, is_renumbered=True),
    "grid": Style(simple.place_on_grid, ("straight",), "planar", "merged", None, is_exact=True),
    "tutte": Style(tutte.place, ("straight",), "planar", "merged"),
    "spring": Style(
        simple.place_by_springs,
        ("straight", "fixed", "box", "iterations"),
        "unembedded",
        "own",
        None,
    ),
    "levels": Style(
        levels.place, ("numbering", "s", "t"), "planar", packing="diagonal", is_exact=True
    ),
    "orthogonal": Style(orthogonal.place, ("boxes",), edges="own", packing="grid", is_exact=True),
    "layered": Style(layered.place, ("direction", "groups"), "unembedded", "own", "tops"),
    "surface": Style(surface.place, (), "handles", "own", None),
}
