"""Pictures: a drawing becomes a scene of shapes, and each format writes those."""

from importlib import import_module

from planum.drawing.pictures.compose import build_scene
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.scene import Scene

FORMATS = {
    "svg": "svg",
    "html": "html",
    "png": "matplotlib",
    "pdf": "matplotlib",
    "tikz": "tikz",
    "tex": "tikz",
}

__all__ = ["FORMATS", "PictureOptions", "build_scene", "render"]


def render(scene: Scene, format: str) -> bytes:
    data: bytes = import_module(f"{__name__}.{FORMATS[format]}").render(scene, format)
    return data
