"""Numbers at the ends of their range, and pictures of lopsided graphs."""

import numpy as np
import pytest

import planum
from planum import Drawing, Graph, InputError, generate
from planum.drawing.pictures.curves import edge_curves
from planum.drawing.pictures.faces import face_shapes

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
K4 = generate.complete(4)
POINTS = np.array([(0, 0), (4, 0), (2, 4), (2, 1.0)])
REFUSED = {
    "wide box": lambda: planum.layout(K4, "spring", box=(-1e308, 0, 1e308, 1)),
    "thin box": lambda: planum.layout(K4, "spring", box=(0, 0, 1e300, 1e-300)),
    "integer box": lambda: planum.layout(K4, "spring", box=(0, 0, 10**400, 1)),
    "far apart": lambda: planum.layout(K4, "spring", fixed={0: (-1e308, 0), 1: (1e308, 0)}),
    "iterations": lambda: planum.layout(K4, "spring", iterations=10**30),
    "asymmetric": lambda: planum.pmfg([[0, 1e308], [-1e308, 0]]),
    "similarity": lambda: planum.pmfg([[0, 10**400], [10**400, 0]]),
    "removed": lambda: Drawing(K4, POINTS).to_svg(removed=np.arange(2)),
    "layers": lambda: Drawing(K4, POINTS).to_svg(layers=np.arange(2)),
    "made-up faces": lambda: planum.Faces(K4, np.full(12, 99, np.int32), np.zeros(0, np.int32)),
}


@pytest.mark.parametrize("call", REFUSED.values(), ids=REFUSED)
def test_refused(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize("method", ["auto", "exact", "greedy", "jayakumar"])
@pytest.mark.parametrize("heavy", [0, 5e-324, 1e290])
def test_extreme_weights(method, heavy):
    g = Graph(generate.petersen(), weights=[heavy] * 10 + [5e-324] * 5)
    found = planum.planar_subgraph(g, method, time_limit=10**400)
    assert planum.is_planar(found.kept)
    assert found.lower_bound <= found.cost == found.removed.weight


@pytest.mark.parametrize(
    "points",
    [POINTS * 1e299, POINTS * 1e-299, POINTS + 1e15, POINTS * (1e150, 1e-150), POINTS * (1, 1e-12)],
)
def test_pictures_of_extreme_coordinates(points):
    drawing = Drawing([*K4.edges, (0, 0), (0, 1)], points)
    assert drawing.crossings() == []
    assert "nan" not in drawing.to_svg(faces=True, dual=True)


def test_a_tiny_face_is_not_taken_for_an_outer_one():
    drawing = Drawing(K4, [(0, 0), (400, 0), (200, 400), (200, 1e-10)])
    curves = edge_curves(K4, drawing.coordinates @ (1, 1j), {}, np.zeros(0, int), 5)
    assert sum(shape.is_outer for shape in face_shapes(drawing.embedding, curves)) == 1


def test_many_equal_components_stand_apart():
    g = Graph([(3 * i + a, 3 * i + (a + 1) % 3) for i in range(300) for a in range(3)])
    assert planum.layout(g).crossings() == []


def test_a_long_cycle_is_round_and_its_dual_stays_small():
    drawing = planum.layout(generate.cycle(250))
    assert np.ptp(np.hypot(*drawing.coordinates.T)) < 1e-9
    assert len(drawing.to_svg(dual=True)) < 400_000
