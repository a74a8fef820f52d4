"""Scenes as SVG."""

from html import escape

from planum.drawing.pictures.scene import PAPER, Curve, Disc, Scene, Stroke, Text


def render(scene: Scene, format: str) -> bytes:
    low, high = scene.bounds()
    width, height = (f"{side:.0f}" for side in ((high - low).real, (high - low).imag))
    corner = complex(low.real, high.imag)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" '
        'text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">',
        f'<rect width="100%" height="100%" fill="{PAPER}"/>',
    ]
    parts += (f'<path d="{_path(a.curve, corner)}Z" fill="{a.fill}"/>' for a in scene.areas)
    for curves, stroke in scene.lines:
        parts.append(f'<g fill="none" {_stroke(stroke)}>')
        parts += (f'<path d="{_path(curve, corner)}"/>' for curve in curves)
        parts.append("</g>")
    parts += (_disc(disc, corner) for disc in scene.discs)
    parts += (_text(text, corner) for text in scene.texts)
    return "\n".join([*parts, "</svg>\n"]).encode()


def _xy(point: complex, corner: complex) -> tuple[str, str]:
    return f"{point.real - corner.real:.2f}", f"{corner.imag - point.imag:.2f}"


def _path(curve: Curve, corner: complex) -> str:
    parts = ["M" + " ".join(_xy(curve[0].end, corner))]
    for end, control in curve[1:]:
        lead = "L" if control is None else f"Q{' '.join(_xy(control, corner))} "
        parts.append(lead + " ".join(_xy(end, corner)))
    return "".join(parts)


def _stroke(stroke: Stroke) -> str:
    dashes = f' stroke-dasharray="{3 * stroke.width:.3g}"' if stroke.dashed else ""
    return f'stroke="{stroke.color}" stroke-width="{stroke.width:.3g}"{dashes}'


def _disc(disc: Disc, corner: complex) -> str:
    paint = f'fill="{disc.fill}" {_stroke(disc.stroke)}'
    if disc.square:
        x, y = _xy(disc.centre - disc.half.conjugate(), corner)
        width, height = (f"{2 * side:.4g}" for side in (disc.half.real, disc.half.imag))
        return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" {paint}/>'
    x, y = _xy(disc.centre, corner)
    return f'<circle cx="{x}" cy="{y}" r="{disc.radius:.3g}" {paint}/>'


def _text(text: Text, corner: complex) -> str:
    x, y = _xy(text.centre - 0.35j * text.size, corner)
    rim = f' stroke="{PAPER}" stroke-width="{text.size / 4:.3g}" paint-order="stroke"'
    halo = rim if text.halo else ""
    anchor = ' text-anchor="start"' if text.from_left else ""
    return (
        f'<text x="{x}" y="{y}" font-size="{text.size:.3g}" fill="{text.color}"{halo}{anchor}>'
        f"{escape(text.text)}</text>"
    )
