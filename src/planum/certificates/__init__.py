"""Certificates of planarity and non-planarity, and checkers that share no code with the tests.

The names are listed in __init__.pyi. Each is imported on first use, so `check` loads no checker.
"""

from planum._lazy import attach

__getattr__, __dir__, __all__ = attach(__name__, __file__)
