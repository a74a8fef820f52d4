"""Importing the optional dependencies."""

from importlib import import_module
from typing import Any

from planum.core.errors import MissingDependencyError


def import_extra(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingDependencyError(
            f"this needs {module.partition('.')[0]}: install planum with its '{extra}' extra, "
            f'as in pip install ".[{extra}]"'
        ) from error
