"""The methods that make a picture of a drawing, or of a sheet of drawings."""

import os
from abc import abstractmethod
from typing import Any

import numpy as np

from planum.core.errors import choose
from planum.core.files import FilePath, open_output
from planum.drawing.pictures import FORMATS, render
from planum.drawing.pictures.scene import Scene
from planum.graph import InputError

_TEXT_WIDTH = 345 * 96 / 72.27  # that of LaTeX's article, in pixels


class Pictured:
    __slots__ = ()

    @abstractmethod
    def _scene(self, options: dict[str, Any], widest: float = np.inf) -> Scene:
        """Return the picture. Without the option `width`, it is at most `widest` pixels wide."""

    def save(self, path: FilePath, format: str | None = None, **options: Any) -> None:
        """Write a picture: "svg", "png", "pdf", "html", "tikz", or "tex" for a LaTeX document.

        The HTML page has pan, zoom, search, and each node's data on hover. Without `format` the
        extension decides. PNG and PDF need Matplotlib.
        """
        name = picture_format(path, format)
        data = render(
            self._scene(options, _TEXT_WIDTH if FORMATS[name] == "tikz" else np.inf), name
        )
        with open_output(path) as stream:
            stream.write(data)

    def to_svg(self, **options: Any) -> str:
        """Return the picture as an SVG document."""
        return render(self._scene(options), "svg").decode()

    def to_tikz(self, **options: Any) -> str:
        """Return the picture as a `tikzpicture` environment, by default at most LaTeX's
        text width.
        """
        return render(self._scene(options, _TEXT_WIDTH), "tikz").decode()

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Return Matplotlib axes, `ax` or new ones, with the picture in the units of
        `positions`.
        """
        from planum.drawing.pictures.matplotlib import plot

        return plot(self._scene(options), ax)


def picture_format(path: FilePath, format: str | None) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {path!r}")
    implied = "svg" if path == "-" else os.path.splitext(path)[1][1:].lower()
    name = implied if format is None else format
    choose("picture format", name, FORMATS)
    return name
