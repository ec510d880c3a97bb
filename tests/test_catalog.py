import json
import shutil
from fractions import Fraction

import numpy as np
import pytest
import yaml
from driver import ROOT

from torusqmc import available_sizes, optimal_points, wce
from torusqmc.catalog import entries
from torusqmc.cli import main
from torusqmc.errors import TorusError
from torusqmc.exact.grid import best_lattice
from torusqmc.files import digest, write_document

PROVED = [n for n, status in available_sizes().items() if status == "proved"]


def test_every_size_of_the_shipped_configs_is_served_with_its_status():
    expected = {}
    for name in ("config", "frontier"):
        config = yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8"))
        expected |= dict.fromkeys(config["sizes"], "proved")
        expected |= dict.fromkeys(config["best_known_sizes"], "best-known")
    assert available_sizes() == expected


@pytest.mark.parametrize("n", PROVED)
def test_a_proved_size_is_proved_at_any_gamma(n):
    for gamma in (1e-30, np.random.default_rng(n).uniform(0, 6), 6):
        best = optimal_points(n, gamma=gamma)
        assert (best.status, np.asarray(best).shape) == ("proved", (n, 2))
        assert best.wce2_upper - best.wce2_lower <= best.wce2_lower / 10**20
        assert wce(best.points, gamma=gamma) == pytest.approx(best.wce, rel=1e-12)


def test_the_optimal_class_can_change_with_gamma():
    assert optimal_points(16, gamma=1).permutation != optimal_points(16, gamma=6).permutation


@pytest.mark.parametrize(("index", "n"), [(8, 21), (9, 34), (10, 55), (11, 89), (12, 144)])
def test_the_fibonacci_optima_match_the_closed_form(index, n):
    low, high = 0, 1
    for _ in range(2 * index):
        low, high = high, low + high
    expected = Fraction(index * low, 75 * n * n) + Fraction(83, 900) - Fraction((-1) ** index, 30 * n * n)
    best = optimal_points(n, gamma=6)
    assert n * n * best.wce2_lower / 9 == n * n * best.wce2_upper / 9 == expected


@pytest.mark.parametrize("n", [37, 64, 128])
def test_a_best_known_set_is_at_least_as_good_as_the_best_lattice(n):
    best = optimal_points(n, gamma=2)
    lattice = [(Fraction(i, n), Fraction(rank, n)) for i, rank in enumerate(best_lattice(n))]
    assert best.status == "best-known"
    assert best.wce2_upper <= wce(lattice, gamma=2, squared=True, exact=True)
    assert best.wce2_lower is None if n > 64 else best.wce2_lower < best.wce2_upper


@pytest.mark.parametrize(
    ("n", "gamma", "cause"),
    [
        (500, 1, r"best_known_sizes=\[500\]"),
        (0, 1, "whole"),
        (2.5, 1, "whole"),
        (5, 7, "convex"),
        (5000, 1, "limit"),
    ],
)
def test_what_is_not_served_gets_the_reason(n, gamma, cause):
    with pytest.raises(TorusError, match=cause):
        optimal_points(n, gamma=gamma)


def test_gamma_may_be_given_by_position_and_n_as_a_whole_float():
    assert optimal_points(21.0, 6) == optimal_points(21, gamma=6) != optimal_points(21)


def test_the_evidence_stays_under_5_mb():
    assert sum(path.stat().st_size for path in entries.DATA.rglob("*") if path.is_file()) < 5_000_000


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    """A copy of the catalogue with a few sizes, and a function that changes an entry."""
    sizes = (16, 22, 40)
    (tmp_path / "evidence").mkdir()
    for n in sizes:
        for path_of in (entries.entry_path, entries.evidence_path):
            shutil.copy(path_of(entries.DATA, n), path_of(tmp_path, n))
    monkeypatch.setattr(entries, "DATA", tmp_path)

    def relist():
        listed = [(n, digest(entries.entry_path(tmp_path, n))) for n in sizes]
        write_document(tmp_path / "manifest.json", "manifest", {"entries": listed})

    def change(n, edit, *, in_the_manifest_too):
        entry = json.loads(entries.entry_path(tmp_path, n).read_text())
        entries.entry_path(tmp_path, n).write_text(json.dumps(entry | edit(entry)))
        if in_the_manifest_too:
            relist()

    relist()
    return change


def without_the_winner(entry):
    winner = list(optimal_points(entry["n"]).permutation)
    return {"classes": [permutation for permutation in entry["classes"] if permutation != winner]}


def test_the_command_verifies_the_catalogue_with_its_replay(catalog, capsys):
    assert main(["verify", "--catalog"]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == "Verified all 3 entries of the catalogue."


def test_a_changed_entry_is_refused_when_it_is_loaded(catalog):
    catalog(22, without_the_winner, in_the_manifest_too=False)
    for call in (lambda: optimal_points(22), available_sizes):
        with pytest.raises(TorusError, match=r"n022\.json has changed"):
            call()
    assert main(["verify", "--catalog", "--no-replay"]) == 1


@pytest.mark.parametrize(
    ("n", "edit"),
    [
        (22, without_the_winner),
        (16, lambda entry: {"threshold": "1/2"}),
        (16, lambda entry: {"level": entry["threshold"]}),
        (40, lambda entry: {"floor": entry["floor"] | {"bound": "66/1000"}}),
        (40, lambda entry: {"status": "proved"}),
    ],
)
def test_a_forged_manifest_does_not_get_a_false_entry_past_the_checker(catalog, capsys, n, edit):
    catalog(n, edit, in_the_manifest_too=True)
    assert main(["verify", "--catalog", "--no-replay"]) == 1
    assert f"N = {n}: " in capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize("fault", ["missing", "truncated", "of another size", "unlisted"])
def test_an_entry_without_its_evidence_does_not_verify(catalog, fault):
    archive = entries.evidence_path(entries.DATA, 16)
    if fault == "missing":
        archive.unlink()
    elif fault == "truncated":
        archive.write_bytes(archive.read_bytes()[:500])
    elif fault == "unlisted":
        shutil.copy(entries.entry_path(entries.DATA, 16), entries.entry_path(entries.DATA, 17))
    else:
        shutil.copy(entries.evidence_path(entries.DATA, 22), archive)
    assert main(["verify", "--catalog", "--no-replay"]) == 1


def test_an_entry_whose_search_was_too_narrow_proves_nothing(catalog):
    catalog(16, lambda entry: {"threshold": entry["level"]}, in_the_manifest_too=True)
    with pytest.raises(TorusError, match="the checker refuses.*threshold"):
        optimal_points(16, gamma=6)


def test_a_fault_in_the_prover_is_caught_by_the_checker(monkeypatch):
    from torusqmc.catalog import serve

    choose, bound = serve.select_candidate, serve.exclude_cells
    winner = optimal_points(16).permutation

    def second_best(minima, gamma):
        return choose([minimum for minimum in minima if minimum.witness.permutation != winner], gamma)

    def blind(witnesses, gamma, energy):
        return bound([witness for witness in witnesses if witness.permutation != winner], gamma, energy)

    monkeypatch.setattr(serve, "select_candidate", second_best)
    monkeypatch.setattr(serve, "exclude_cells", blind)
    with pytest.raises(TorusError, match="the checker refuses"):
        optimal_points(16)


def test_ship_takes_only_what_the_checker_passed(results, tmp_path, monkeypatch):
    exported = shutil.copytree(results / "catalog", tmp_path / "exported")
    monkeypatch.setattr(entries, "DATA", tmp_path / "data")
    entries.ship_entries([exported / "n009.json"])
    entries.ship_entries([exported / "n014.json"])
    assert available_sizes() == {9: "proved", 14: "best-known"}
    assert main(["verify", "--catalog"]) == 0

    with (exported / "n010.json").open("a") as stream:
        stream.write("\n")
    with pytest.raises(TorusError, match="foreign"):
        entries.ship_entries([exported / "n010.json"])
