"""Lemma 15 of docs/theory/intervals.md, and the intervals against the optimum at single γ."""

import csv
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from methods.test_plane import classes, energy, seeded, witnesses

from torusqmc import optimal_points
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.select import best_set
from torusqmc.floors.solve import tight_floor
from torusqmc.methods.intervals.bounds import Limit, Line, Searched, chord_bound
from torusqmc.methods.intervals.cover import Intervals
from torusqmc.methods.plane.threshold import threshold
from torusqmc.model.grid import grid_energy

weights = st.lists(st.integers(1, 120), min_size=3, max_size=3, unique=True).map(sorted)


def least(permutation, gamma):
    return evaluate(next(minimize_cells([permutation], gamma)).witness, gamma)


@seeded
@given(witnesses(sizes=(3, 7)), weights)
def test_lemma_15_1_a_cell_lies_above_its_chords_and_a_set_on_its_line(drawn, tenths):
    (z,), (low, middle, high) = drawn, (mpq(tenth, 10) for tenth in tenths)
    at = {gamma: least(z.permutation, gamma) for gamma in (low, middle, high)}
    assert chord_bound({gamma: at[gamma].bound for gamma in (low, high)}, middle) <= at[middle].energy
    assert chord_bound({gamma: at[gamma].bound for gamma in (middle, high)}, low) <= at[low].energy
    assert Line.of(z).at(middle) == energy(z, 1 / middle)


@pytest.mark.parametrize("n", [4, 6, 7])
def test_lemma_15_2_the_ends_of_a_segment_decide_its_threshold(n):
    floor, line = tight_floor(n, mpq(1, 24)), Line.of(best_set(classes(n), mpq(12)))
    for high, low in ((mpq(12), mpq(6)), (mpq(6), mpq(1)), (mpq(2), mpq(1, 10))):
        inside = [low + (high - low) * step / 20 for step in range(21)]
        needed = max(threshold(floor, 1 / gamma, line.at(gamma)) for gamma in inside)
        assert Searched(floor, needed - mpq(1, 10**12), mpq(1)).epsilon(line, high, low) is None
        assert Searched(floor, needed * mpq(102, 100), mpq(1)).epsilon(line, high, low) is not None
        assert Searched(floor, mpq(1), line.at(low) - mpq(1, 10**30)).epsilon(line, high, low) is None


@pytest.mark.parametrize("gamma", [mpq(29, 10), mpq(1), mpq(1, 100)])
def test_lemma_15_3_and_4_the_gradient_decides_small_weights(gamma):
    limits = {permutation: Limit.of(permutation) for permutation in classes(7)}
    for permutation, limit in limits.items():
        found, drop = least(permutation, gamma), limit.squared_gradient / 28
        assert limit.grid_energy - drop / (1 / gamma - mpq(1, 3)) <= found.energy
        assert limit.can_lead(gamma) and found.bound <= limit.grid_energy - drop / (1 / gamma + mpq(1, 3))
    smaller = [{p: least(p, gamma / by).energy for p in limits} for by in (1, 3, 1000)]
    ordered = [(a, b) for pair in combinations(limits, 2) for a, b in (pair, pair[::-1])]
    above = [(a, b) for a, b in ordered if limits[a].stays_above(limits[b], gamma)]
    assert above and all(energies[a] > energies[b] for a, b in above for energies in smaller)


def test_two_classes_of_one_grid_energy_are_parted_as_gamma_vanishes():
    by_energy = {}
    for permutation in classes(8):
        by_energy.setdefault(grid_energy(permutation), []).append(permutation)
    level, tied = min(
        (level, group)
        for level, group in by_energy.items()
        if len({Limit.of(p).squared_gradient for p in group}) == len(group) > 1
    )
    at_six = [found.witness for found in minimize_cells(tied, mpq(6))]
    cover = Intervals(Searched(tight_floor(8, mpq(1, 24)), mpq(1), level), mpq(6), at_six).down_to(mpq(0))
    assert cover["tail"]["classes"] == [best_set(tied, mpq(1, 10**6)).permutation]


def intervals_of(results):
    with (results / "tables" / "intervals.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert list(rows[0]) == ["n", "gamma_low", "gamma_high", "status", "permutation"]
    by_size = {}
    for row in rows:
        ends = Fraction(row["gamma_low"]), Fraction(row["gamma_high"])
        by_size.setdefault(int(row["n"]), []).append((*ends, row["status"], row["permutation"]))
    return by_size


def test_the_table_covers_every_weight_and_agrees_with_single_weights(paper_results, wide_results):
    rng = np.random.default_rng(0)
    for results, reach in ((paper_results, 6), (wide_results, 12)):
        assert (results / "figures" / "intervals.pdf").exists()
        for n, rows in intervals_of(results).items():
            assert (rows[0][0], rows[-1][1]) == (0, reach)
            assert all(below[1] == above[0] for below, above in pairwise(rows))
            for low, high, status, permutation in rows:
                if status == "undecided":
                    assert high - low <= Fraction(1, 10**9)
                    continue
                for gamma in (
                    low or Fraction(1, 10**20),
                    high,
                    low + (high - low) * Fraction(rng.integers(100), 100) or high,
                ):
                    assert " ".join(map(str, optimal_points(n, gamma).permutation)) == permutation


def test_the_class_of_16_points_changes_once_below_6(paper_results):
    by_size = intervals_of(paper_results)
    assert [n for n, rows in by_size.items() if len(rows) > 1] == [16]
    _, (low, high, status, both), _ = by_size[16]
    assert Fraction("3.20403") < low < high < Fraction("3.20404")
    assert (status, both.count("; ")) == ("undecided", 1)
