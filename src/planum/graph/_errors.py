"""The errors, under the module name that released pickles use."""

from planum.core.errors import *  # noqa: F403
