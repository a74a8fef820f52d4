"""Planarity tests that prove their answers, and the structure of a graph's embeddings.

The names are listed in __init__.pyi. Each is imported on first use, so `check` loads only its own.
"""

from planum._lazy import attach

__getattr__, __dir__, __all__ = attach(__name__, __file__)
