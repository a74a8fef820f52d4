"""Orthogonal drawings, by the topology-shape-metrics approach."""

from planum.drawing._styles.orthogonal.diagram import place, require_drawable

__all__ = ["place", "require_drawable"]
