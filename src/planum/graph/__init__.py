"""Graph, its data columns, EdgeSet, the base class of results, and the errors.

The public names are those that `planum` lists. The others are for the packages above. All are
listed in __init__.pyi, and each is imported on first use.
"""

from planum._lazy import attach

__getattr__, __dir__, __all__ = attach(__name__, __file__)
