"""Orthogonal drawings, by topology, shape and metrics."""

from planum.drawing._styles.orthogonal.whole import MOST_PIECES, diagram, too_many_pieces

__all__ = ["MOST_PIECES", "diagram", "too_many_pieces"]
