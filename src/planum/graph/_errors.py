"""Released pickles name the errors here."""

from planum.core.errors import *  # noqa: F403
