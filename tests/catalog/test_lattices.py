"""Lattices past 1,024 points or 32 dimensions: their error, points on demand, the engine and the files."""

import copy
import dataclasses
import io
import json
import os
import pickle
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from torusqmc import OptimalEngine, optimal_points, wce
from torusqmc.catalog import spot
from torusqmc.cli import main
from torusqmc.pointfiles.read import read_point_file

FALLING = [Fraction(2, j * j) for j in range(1, 101)]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(spot, "cache_root", lambda: tmp_path / "cache")
    monkeypatch.chdir(tmp_path)


def test_the_error_at_65521_points():
    assert optimal_points(65521, FALLING[:32], effort=0.001).wce <= 2.59e-5


def test_a_million_points_are_good_and_take_no_memory_until_they_are_asked_for():
    best = optimal_points(1048573, FALLING[:32])
    assert best.wce <= 2.28e-6
    tracemalloc.start()
    clone = pickle.loads(pickle.dumps(best))
    assert clone == copy.copy(best) and len({best, clone}) == 1 and len(repr(best)) < 2000
    assert (len(best), best.dimension, best.space.weights) == (1048573, 32, tuple(FALLING[:32]))
    assert best.rows(-1, 2**21).tolist() == [[(best.n - g) / best.n for g in best.lattice_generator]]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**20


@pytest.mark.parametrize(
    ("n", "dimension", "smoothness"), [(1025, 1, 3), (1031, 2, 3), (1100, 3, 2), (1, 33, 1), (30, 100, 1)]
)
def test_a_lattice_claims_only_an_upper_bound_and_its_digits_are_right(n, dimension, smoothness):
    best = optimal_points(n, FALLING[:dimension], dimension=dimension, smoothness=smoothness, effort=0.001)
    assert (best.status, best.gap, best.wce2_lower, best.points.shape) == (
        "lattice",
        None,
        None,
        (n, dimension),
    )
    exact = best.lattice.exact_squared_error(best.space)
    assert exact <= best.wce2_upper <= exact * (1 + Fraction(1, 10**16))
    assert abs(Fraction(best.wce) ** 2 / exact - 1) < 2**-51
    assert best.permutation == tuple(best.points[:, 1:].argsort(axis=0).argsort(axis=0).T.ravel())


def test_made_points_behave_as_any_others():
    best, untouched = (optimal_points(1100, dimension=3, effort=0.001) for _ in range(2))
    assert wce(best) == pytest.approx(best.wce, rel=1e-9)
    assert dataclasses.replace(best) == best == untouched
    best.points[0] = 0.5
    assert best != untouched and pickle.loads(pickle.dumps(best)) == best
    assert next(best.blocks())[0, 0] == 0.5 and not untouched[0].any()
    assert not hasattr(untouched, "pionts")


def test_the_cache_spares_the_search_unless_it_is_damaged(monkeypatch):
    arguments = {"n": 1111, "dimension": 4, "effort": 0.001}
    best, (path,) = optimal_points(**arguments), Path("cache/sets").iterdir()
    path.write_text(path.read_text().replace('"generators": [1,', '"generators": [2,'))
    spot.searched_lattice.cache_clear()
    assert optimal_points(**arguments) == best
    spot.searched_lattice.cache_clear()
    monkeypatch.setattr(spot, "search_lattice", lambda *_, **__: pytest.fail("a search was started"))
    assert optimal_points(**arguments) == best


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_engine_folds_and_draws_a_large_lattice_in_any_pieces():
    def engine(**options):
        return OptimalEngine(2048, d=40, rng=1, effort=0.001, **options)

    plain, folded, pieces = engine().random(3 * 2048), engine(tent=True).random(3 * 2048), engine(tent=True)
    assert np.allclose(folded, 1 - abs(2 * plain - 1), rtol=0, atol=1e-15)
    assert np.allclose((plain[:2048] - plain[0] - pieces.point_set.points + 0.5) % 1, 0.5)
    assert np.array_equal(np.concatenate([pieces.random(n) for n in (5, 2000, 4100, 39)]), folded)
    assert np.array_equal(pieces.reset().fast_forward(7).fast_forward(4200).random(9), folded[4207:4216])
    assert pieces._init_quad["tent"]
    assert OptimalEngine(2, shift=False, tent=True).integers(5, n=2).tolist() == [[0, 0], [4, 4]]


def test_every_format_is_written_in_blocks_and_read_back(monkeypatch, capsys):
    monkeypatch.setattr("torusqmc.pointset._BLOCK", 1000)
    best = optimal_points(1100, "2,1,1/2", effort=0.001)
    command = ["points", "1100", "--gamma", "2,1,1/2", "--effort", "0.001"]
    for name in ("set.csv", "set.npy", "set.json", "set.lattice"):
        assert main([*command, "-o", name]) == 0
        assert "no more than that" in capsys.readouterr().err
        assert main(["score", name, "--gamma", "2,1,1/2", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["wce"] == pytest.approx(best.wce, rel=1e-9)
    stored, saved = json.loads(Path("set.json").read_text()), io.BytesIO()
    assert (stored["points"], tuple(stored["permutation"])) == (best.points.tolist(), best.permutation)
    np.save(saved, best.points)
    assert Path("set.npy").read_bytes() == saved.getvalue()
    assert main([*command, "--format", "lattice"]) == 0
    assert capsys.readouterr().out == Path("set.lattice").read_text()


@pytest.mark.parametrize(
    ("n", "dimension", "status"),
    [(13, 2, "proved"), (24, 2, "lattice"), (1, 1, "lattice"), (7, 1, "lattice")],
)
def test_a_small_set_in_the_lattice_format_is_a_lattice_and_says_which(n, dimension, status):
    assert main(["points", str(n), "--dimension", str(dimension), "--format", "lattice", "-o", "z.txt"]) == 0
    assert read_point_file("z.txt").points.shape == (n, dimension)
    assert f"status {status}," in Path("z.txt").read_text()


def test_qmcpy_reads_the_lattice_format(monkeypatch):
    qmcpy = pytest.importorskip("qmcpy", reason="`make qmcpy` installs it")
    monkeypatch.setattr("urllib.request.urlopen", lambda *_, **__: pytest.fail("QMCPy went to the network"))
    assert (
        main(
            ["points", "2048", "--dimension", "40", "--effort", "0.001", "--format", "lattice", "-o", "z.txt"]
        )
        == 0
    )
    # QMCPy looks in its own folder, then on the web, and only then at the path as it stands.
    own = Path(qmcpy.__file__).parent / "discrete_distribution" / "lattice" / "generating_vectors"
    theirs = qmcpy.Lattice(
        40, generating_vector=os.path.relpath("z.txt", own.resolve()), randomize=False, order="LINEAR"
    )
    points, ours = theirs.gen_samples(2048, warn=False), optimal_points(2048, dimension=40, effort=0.001)
    assert np.array_equal(points[points[:, 0].argsort()], ours.points)
