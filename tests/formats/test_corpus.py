"""Every row of the corpus's three tables."""

import csv
import io
import warnings

import pytest

from planum import FormatError, is_planar, read, read_all, read_map

pytestmark = pytest.mark.filterwarnings("ignore::planum.PlanumWarning")


def rows(corpus, table):
    with open(corpus / table) as file:
        found = list(csv.DictReader(file, delimiter="\t"))
    assert found
    return found


@pytest.mark.parametrize("named", [True, False], ids=["by name", "by content"])
def test_single_graphs(corpus, named):
    for row in rows(corpus, "expected.tsv"):
        path = corpus / row["path"]
        g = read(path if named else io.BytesIO(path.read_bytes()))
        wanted = *(int(row[key]) for key in ("nodes", "edges", "simple_edges")), row["planar"]
        assert (g.n, g.m, g.simple().m, "yes" if is_planar(g) else "no") == wanted, path


def test_several_graphs(corpus):
    for row in rows(corpus, "multi.tsv"):
        path = corpus / row["path"]
        verdicts = list(map(is_planar, read_all(io.BytesIO(path.read_bytes()))))
        assert (len(verdicts), sum(verdicts)) == (int(row["graphs"]), int(row["planar_graphs"]))
        with pytest.raises(FormatError, match="several graphs"):
            read(path)


def test_invalid_files(corpus):
    for row in rows(corpus, "invalid.tsv"):
        for format in (None, row["format"]):
            with pytest.raises(FormatError, match=r"line \d+"):
                read(corpus / row["path"], format)


def test_clean_edge_lists_and_tables_give_no_warning(corpus):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", ResourceWarning)  # from what other tests left behind
        for path in [*corpus.glob("edgelist/*"), *corpus.glob("csv/*")]:
            if "dynamic_weights" not in path.name:
                read(path)


@pytest.mark.parametrize(
    ("path", "genus", "faces"),
    [
        ("off/torus_vcglib.off", 1, 576),
        ("off/L.off", 0, 2),
        ("obj/catmark_torus_creases0.obj", 1, 32),
        ("obj/platonic_shelf.obj", 0, 50),
        ("planar_code/dodecahedron.pc", 0, 12),
        ("planar_code/grid_20x20.pc", 0, 362),
    ],
)
def test_maps(corpus, path, genus, faces):
    found = read_map(corpus / path)
    assert (found.genus, len(found.faces), found.graph) == (genus, faces, read(corpus / path))


@pytest.mark.parametrize(("name", "why"), [("moebius", "oriented"), ("hourglass_ico", "pinched")])
def test_meshes_that_are_no_maps(corpus, name, why):
    with pytest.raises(FormatError, match=why):
        read_map(corpus / "obj" / f"{name}.obj")
