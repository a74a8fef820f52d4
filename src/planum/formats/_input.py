"""The file errors, under the module name that released pickles use."""

from planum.core.files import FileError as _FileError
from planum.core.files import Forbidden as _Forbidden
from planum.core.files import IsFolder as _Directory
from planum.core.files import NotFound as _NotFound

__all__ = ["_Directory", "_FileError", "_Forbidden", "_NotFound"]
