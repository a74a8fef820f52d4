"""Reading the shapes back from an SVG picture."""

import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
from drawing_checks import cross


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def strokes(svg):
    """The paths of each group of lines, as polylines."""
    return [[polyline(path.get("d")) for path in group] for group in elements(svg, "g")]


def polyline(d):
    points = []
    for kind, numbers in re.findall(r"([MLQ])([^MLQ]+)", d):
        given = np.array(numbers.split(), float).reshape(-1, 2)
        t = np.linspace(0, 1, 8)[1:, None]
        arc = (
            (1 - t) ** 2 * points[-1] + 2 * t * (1 - t) * given[0] + t**2 * given[-1]
            if kind == "Q"
            else given
        )
        points += map(tuple, arc)
    return points


def meet(a, b):
    return any(cross(*s, *t) for s in pairwise(a) for t in pairwise(b))
