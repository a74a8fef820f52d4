"""What users store: codes of version 1, which must never change, and saved results."""

import hashlib
import io
import json
import pickle

import numpy as np
import pytest
from oracles import output_of
from symmetry_oracles import map_of, torus

import planum
from planum import CertificateError, Graph, automorphisms, canonical_form, generate

PAW = [(0, 1), (1, 2), (2, 0), (2, 3)]


def scattered(size, bound):
    """The same numbers under any version of NumPy."""
    return np.array([hashlib.sha256(b"%d" % i).digest()[0] % bound for i in range(size)])


def listed(*flags):
    return list(planum.read_maps(io.BytesIO(output_of("plantri", *flags))))


def decorated(g):
    nodes, edges = scattered(g.n, 2), scattered(g.m, 3)
    doubled = np.vstack((g.ends, g.ends[:1], [(0, 0)]))
    yield canonical_form(Graph(doubled, range(g.n + 1)))
    yield canonical_form(g, node_colors=nodes, edge_colors=edges)
    yield canonical_form(Graph(g, directed=True))


def population(name):
    if name == "plane graphs":
        return [canonical_form(plane.graph) for plane in listed("-pc1m1", 6)]
    if name == "polyhedra":
        return [canonical_form(plane.graph) for plane in listed("-p", 8)]
    if name == "maps":
        maps = listed("-pc1m1", 6) + [
            map_of(np.argsort(scattered(k, 251), kind="stable")) for k in range(2, 60, 2)
        ]
        return [canonical_form(plane, mirror=mirror) for plane in maps for mirror in (True, False)]
    if name == "decorated":
        forms = (canonical_form(plane.graph).relabeled() for plane in listed("-pc1m1", 5))
        return [form for g in sorted(forms, key=lambda g: g.ends.tolist()) for form in decorated(g)]
    rings = [(generate.wheel(n), scattered(n, 2)) for n in (60, 130, 260, 2000)]
    forms = [canonical_form(g, node_colors=colors) for g, colors in rings]
    large = (
        generate.grid(20, 21),
        generate.capped_nanotube(30),
        torus(20, 21, 3),
        generate.prism(99),
    )
    return forms + [canonical_form(thing) for thing in large]


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("plane graphs", "74f5e25b6450c2ae"),
        ("polyhedra", "7d8f420285a3ae05"),
        ("maps", "aeab4edbd76d8f4d"),
        ("decorated", "900192a584d9b1f2"),
        ("large", "6e8cbadf59480d27"),
    ],
)
def test_the_codes_of_version_1(name, digest):
    codes = sorted(form.code for form in population(name))
    assert hashlib.sha256(b"".join(codes)).hexdigest()[:16] == digest


def test_the_layout_of_a_code():
    assert canonical_form(PAW).code.hex(" ", -10) == "01000000000400000004 0001000200030203"
    assert (
        canonical_form(planum.embed(PAW)).code.hex(" ", -10)
        == "01060000000400000004 01030202010004060207 0305"
    )
    colors = ["C", 1.5, None, ("é", 2)]
    assert (
        canonical_form(Graph((), range(4)), node_colors=colors).code[10:]
        == b'N["","\\"C\\"","(\\"\\\\u00e9\\",0x2,)","0x3/0x2"]\x00\x01\x02\x03'
    )


def reloaded(result, change=lambda document: None):
    planum.save(result, file := io.BytesIO())
    change(document := json.loads(file.getvalue()))
    return planum.load(io.BytesIO(json.dumps(document).encode()))


@pytest.mark.parametrize("thing", [Graph(PAW), planum.embed(PAW), torus(3, 3)])
def test_results_are_saved_and_pickled_whole(thing):
    colors = {"node_colors": {2: "N"}, "edge_colors": [0.5] * thing.m}
    form, group = canonical_form(thing, **colors), automorphisms(thing, **colors)
    for back in reloaded(form), pickle.loads(pickle.dumps(form)):
        back.verify()
        assert (back, back.order, back.relabeled()) == (form, form.order, form.relabeled())
    for back in reloaded(group), pickle.loads(pickle.dumps(group)):
        back.verify()
        assert (back.order, back.orbits) == (group.order, group.orbits)
        assert back.generators == group.generators != []


@pytest.mark.parametrize("thing", [Graph(PAW), planum.embed(PAW)])
@pytest.mark.parametrize(
    ("make", "changed", "message"),
    [
        (automorphisms, {"order": 6}, "has 2 symmetries"),
        (automorphisms, {"order": "many"}, "positive number"),
        (automorphisms, {"orbits": [[0, 1, 2], [3]]}, "not those of the generators"),
        (automorphisms, {"orbits": [[0], [1], [2], [3]], "generators": []}, "has 2 symmetries"),
        (automorphisms, {"orbits": [[0, 1]]}, "each of the 4 nodes"),
        (
            automorphisms,
            {"generators": [{"nodes": [0, 3], "node_images": [3, 0]}]},
            "not a symmetry",
        ),
        (automorphisms, {"generators": [{"nodes": [0], "node_images": [1]}]}, "not a permutation"),
        (automorphisms, {"generators": [{"nodes": [9], "node_images": [9]}]}, "outside"),
        (automorphisms, {"compared": {"as": "graph", "node_colors": {}}}, "palette"),
        (canonical_form, {"code": "0100"}, "not the canonical code"),
        (canonical_form, {"code": 7}, "hexadecimal"),
        (canonical_form, {"order": [3, 0, 1, 2]}, "does not give the code"),
        (canonical_form, {"compared": None}, "compared"),
    ],
)
def test_false_claims_are_found(thing, make, changed, message):
    with pytest.raises((CertificateError, planum.FormatError), match=message):
        reloaded(make(thing), lambda document: document.update(changed)).verify()


def test_a_false_reflection_is_found():
    group = automorphisms(planum.embed(PAW))
    with pytest.raises(CertificateError, match="order around a node"):
        reloaded(group, lambda document: document["generators"][0].update(reflects=False)).verify()


def test_a_wrong_isomorphism_is_never_returned(monkeypatch):
    monkeypatch.setattr("planum.symmetry._graphs.graph_code", lambda subject, order: b"")
    with pytest.raises(CertificateError, match="bug in planum"):
        planum.isomorphism(PAW, generate.cycle(4))
