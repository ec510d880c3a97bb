import json
import shutil
from fractions import Fraction

import numpy as np
import pytest
import yaml
from driver import ROOT
from gmpy2 import mpq

from torusqmc import available_sizes, optimal_points, wce
from torusqmc.catalog import bounds, entries
from torusqmc.cli import main
from torusqmc.errors import TorusError
from torusqmc.files import digest, follow, write_document
from torusqmc.methods.plane import serve as answers
from torusqmc.model.grid import best_lattice
from torusqmc.stored.archive import unpack_evidence

PROVED = [n for n, status in available_sizes(6).items() if status == "proved"]


def test_every_size_of_the_shipped_configs_is_served_with_its_status():
    expected = {}
    for name in ("config", "frontier", "best_known", "catalog/uniform", "catalog/fibonacci"):
        config = yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8"))
        expected |= dict.fromkeys(config["sizes"], "proved")
        expected |= dict.fromkeys(config.get("best_known_sizes", []), "best-known")
    assert available_sizes() == expected


@pytest.mark.parametrize("n", PROVED)
def test_a_proved_size_is_proved_at_any_gamma(n):
    for gamma in (1e-30, np.random.default_rng(n).uniform(0, 6), 6):
        best = optimal_points(n, gamma=gamma)
        assert (best.status, np.asarray(best).shape) == ("proved", (n, 2))
        assert best.wce2_upper - best.wce2_lower <= best.wce2_lower / 10**20
        assert wce(best.points, gamma=gamma) == pytest.approx(best.wce, rel=1e-12)


@pytest.mark.parametrize(
    "n", [n for n, status in available_sizes().items() if status == "proved" and n not in PROVED]
)
def test_a_size_with_a_narrow_search_is_proved_in_its_range_and_best_known_above(n):
    for gamma in (1e-30, np.random.default_rng(n).uniform(0, 1.5), "3/2"):
        assert optimal_points(n, gamma).status == "proved"
    at_reach, above = optimal_points(n, "3/2"), optimal_points(n, "1.5000000001")
    assert (above.status, available_sizes(2)[n]) == ("best-known", "best-known")
    assert above.wce == pytest.approx(at_reach.wce, rel=1e-9)


def test_the_optimal_class_can_change_with_gamma():
    assert optimal_points(16, gamma=1).permutation != optimal_points(16, gamma=6).permutation


@pytest.mark.parametrize(
    ("index", "n"), [(8, 21), (9, 34), (10, 55), (11, 89), (12, 144), (13, 233), (15, 610), (16, 987)]
)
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
    assert best.wce2_lower < best.wce2_upper


@pytest.mark.parametrize(
    ("n", "gamma", "cause"),
    [
        (0, 1, "whole"),
        (2.5, 1, "whole"),
        (5, 0, "positive"),
        (2**20 + 1, 1, "limit"),
    ],
)
def test_what_is_not_served_gets_the_reason(n, gamma, cause):
    with pytest.raises(TorusError, match=cause):
        optimal_points(n, gamma=gamma)


def test_gamma_may_be_given_by_position_and_n_as_a_whole_float():
    assert optimal_points(21.0, 6) == optimal_points(21, gamma=6) != optimal_points(21)


def test_the_evidence_stays_under_15_mb():
    assert sum(path.stat().st_size for path in entries.DATA.rglob("*") if path.is_file()) < 15_000_000


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    """A copy of the catalogue with a few sizes, and a function that changes an entry."""
    names = ("n016", "n016_to12", "n022", "n040", "n233_to12", "bound016_nu1_24", "bound150_nu1_18")
    (tmp_path / "evidence").mkdir()
    for name in names:
        for path_of in (entries.entry_path, entries.evidence_path):
            shutil.copy(path_of(entries.DATA, name), path_of(tmp_path, name))
    monkeypatch.setattr(entries, "DATA", tmp_path)

    def relist():
        listed = {name: digest(entries.entry_path(tmp_path, name)) for name in names}
        write_document(tmp_path / "manifest.json", "manifest", {"entries": listed})

    def change(name, edit, *, in_the_manifest_too):
        entry = json.loads(entries.entry_path(tmp_path, name).read_text())
        entries.entry_path(tmp_path, name).write_text(json.dumps(entry | edit(entry)))
        if in_the_manifest_too:
            relist()

    relist()
    return change


def without_the_winner(entry):
    winner = list(optimal_points(entry["n"]).permutation)
    return {"classes": [permutation for permutation in entry["classes"] if permutation != winner]}


def test_the_command_verifies_the_catalogue_with_its_replay(catalog, capsys):
    assert main(["verify", "--catalog"]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == "Verified all 7 entries of the catalogue."


def test_a_changed_entry_is_refused_when_it_is_loaded(catalog):
    catalog("n022", without_the_winner, in_the_manifest_too=False)
    for call in (lambda: optimal_points(22), available_sizes):
        with pytest.raises(TorusError, match=r"n022\.json has changed"):
            call()
    assert main(["verify", "--catalog", "--no-replay"]) == 1


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("n022", without_the_winner),
        ("n016", lambda entry: {"threshold": "1/2"}),
        ("n016", lambda entry: {"level": entry["threshold"]}),
        ("n040", lambda entry: {"floor": entry["floor"] | {"bound": "66/1000"}}),
        ("n040", lambda entry: {"status": "proved"}),
        ("n016_to12", lambda entry: {"classes": entry["classes"][:1]}),
        ("n233_to12", lambda entry: {"reach": "14"}),
        ("bound016_nu1_24", lambda entry: {"origin": "1"}),
        ("bound016_nu1_24", lambda entry: {"n": 160}),
        ("bound016_nu1_24", lambda entry: {"nu": "1/64"}),
        ("bound150_nu1_18", lambda entry: {"origin": "1"}),
        ("bound150_nu1_18", lambda entry: {"mean": "0"}),
    ],
)
def test_a_forged_manifest_does_not_get_a_false_entry_past_the_checker(catalog, capsys, name, edit):
    catalog(name, edit, in_the_manifest_too=True)
    assert main(["verify", "--catalog", "--no-replay"]) == 1
    assert f"{name}: " in capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize("fault", ["missing", "truncated", "of another size", "unlisted"])
def test_an_entry_without_its_evidence_does_not_verify(catalog, fault):
    archive = entries.evidence_path(entries.DATA, "n016")
    if fault == "missing":
        archive.unlink()
    elif fault == "truncated":
        archive.write_bytes(archive.read_bytes()[:500])
    elif fault == "unlisted":
        shutil.copy(entries.entry_path(entries.DATA, "n016"), entries.entry_path(entries.DATA, "n017"))
    else:
        shutil.copy(entries.evidence_path(entries.DATA, "n022"), archive)
    assert main(["verify", "--catalog", "--no-replay"]) == 1


def test_an_entry_whose_search_was_too_narrow_proves_nothing(catalog):
    catalog("n016", lambda entry: {"threshold": entry["level"]}, in_the_manifest_too=True)
    with pytest.raises(TorusError, match=r"the checker refuses.*threshold"):
        optimal_points(16, gamma=6)


def test_every_bound_of_the_config_ships_with_its_floor(tmp_path):
    config = yaml.safe_load((ROOT / "config" / "bounds.yaml").read_text(encoding="utf-8"))["bounds"]
    names = {f"bound{n:03d}_nu{nu.replace('/', '_')}" for nu, sizes in config.items() for n in sizes}
    assert names == set(entries.Catalog().bound_names)
    for name in names:
        unpack_evidence(entries.evidence_path(entries.DATA, name), tmp_path)
        assert follow(tmp_path, entries.Catalog().bound(name).floor).is_file()


def test_a_large_bound_that_claims_more_than_its_floor_does_not_verify(catalog):
    def raised(entry):
        return {"origin": str(mpq(entry["origin"]) + mpq(1, 10**15))}

    catalog("bound150_nu1_18", raised, in_the_manifest_too=True)
    with pytest.raises(TorusError, match="the checker refuses"):
        bounds.verify_shipped("bound150_nu1_18", entries.Catalog())


def test_a_bound_above_a_real_set_gives_an_error_and_no_gap(catalog, tmp_path, capsys):
    np.save(tmp_path / "mine.npy", optimal_points(40, 6).points)
    catalog("bound150_nu1_18", lambda entry: {"origin": "1/100"}, in_the_manifest_too=True)
    with pytest.raises(TorusError):
        optimal_points(40, 6)
    assert main(["score", str(tmp_path / "mine.npy"), "--gamma", "7"]) == 1
    assert "%" not in capsys.readouterr().out


def test_a_fault_in_the_prover_is_caught_by_the_checker(monkeypatch):
    choose, bound = answers.select_candidate, answers.exclude_cells
    winner = optimal_points(16).permutation

    def second_best(minima, gamma):
        return choose([minimum for minimum in minima if minimum.witness.permutation != winner], gamma)

    def blind(witnesses, gamma, energy):
        return bound([witness for witness in witnesses if witness.permutation != winner], gamma, energy)

    monkeypatch.setattr(answers, "select_candidate", second_best)
    monkeypatch.setattr(answers, "exclude_cells", blind)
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
