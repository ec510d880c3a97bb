"""A `cross-floor` is the floor that its formula gives, wherever a floor of d = 2 may stand."""

import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from proof_editing import Intervals, Proof, bound_document, encode, write_text
from space_editing import SpaceProof, scale

from torusqmc.checker import (
    Refusal,
    check_intervals,
    verify_bound,
    verify_certificate,
    verify_space_answer,
)
from torusqmc.checker.checks.floor import (
    check_floor,
    cosine_table,
    cross_transform,
    error_of,
    folded,
    transform_of,
)
from torusqmc.checker.formats.files import File
from torusqmc.checker.formats.floor import parse_space_floor
from torusqmc.checker.formats.space import Space
from torusqmc.checker.methods.walk.rules import PAIR_UNIT, pair_costs

PLANE = Path(__file__).parents[2] / "stored/f40030d/plane"
ONE = 2**128


def kernel_table(n, r, nu):
    """G of the specification."""
    h = Fraction(1, 2 * n)
    t = np.array([a * h for a in range(n + 1)])
    k1 = (t * t - t + Fraction(1, 6)) / 2
    k2 = -(t**4 - 2 * t**3 + t**2 - Fraction(1, 30)) / 24
    g = k1 - h**2 / 6 if r == 1 else k2 + h**2 * k1 / 4 - h**4 / 30
    return nu * np.add.outer(g, g) + np.outer(g, g)


def cross_document(n, r=1, **keys):
    head = {"format": "torusqmc-cross-floor", "version": 1, "n": n, "smoothness": r, "nu": "1/18"}
    return head | {"bound": "-1000000", "cuts": [], "denominator": ONE, "offset": 0, "rows": []} | keys


def as_cross(floor):
    """The same floor with full rows, but for a rounding of P downwards by at most 2⁻¹²⁸."""
    n, r = floor["n"], floor.get("smoothness", 1)
    if "terms" in floor:
        nu, bound, values = Fraction(floor["terms"][0]), Fraction(floor["bound"]), floor["coefficients"]
        assert floor["terms"][1] == "1"
    else:
        nu = Fraction(floor["nu"])
        bound = Fraction(floor["bound"]) + nu / 6
        values = [value for a, row in enumerate(floor["coefficients"]) for value in row[a:]]
    p = (Fraction(value, floor.get("denominator", 2**62)) for value in values)
    g, offset = kernel_table(n, r, nu), 12345
    rows = [[-((next(p) - entry) * ONE // 1) - offset for entry in g[a, a:]] for a in range(n + 1)]
    bound -= Fraction(n * n, ONE)
    return cross_document(n, r, nu=str(nu), bound=str(bound), cuts=floor["cuts"], offset=offset, rows=rows)


def parsed(document, dimension=2):
    space = Space(dimension, document["smoothness"], ())
    return parse_space_floor(File(PLANE, ""), encode(document), document["n"], space)


def refusal_of(function, *arguments, **keywords):
    with pytest.raises(Refusal) as caught:
        function(*arguments, **keywords)
    return caught.value


@pytest.mark.parametrize(("n", "r", "count"), [(1, 1, 2), (6, 1, 0), (7, 1, 3), (6, 2, 2), (5, 2, 6)])
def test_the_coefficients_and_their_transform_are_those_of_the_formula(n, r, count):
    rng = random.Random(n)
    rows = [[rng.randint(-250, 250) for _ in range(rng.randint(0, n + 1 - a))] for a in range(count)]
    floor = parsed(cross_document(n, r, nu="2/37", denominator=1001, offset=-17, rows=rows))
    g = kernel_table(n, r, Fraction(2, 37))
    for a, b in product(range(n + 1), repeat=2):
        low, step = min(a, b), abs(a - b)
        d = rows[low][step] if low < count and step < len(rows[low]) else 0
        assert Fraction(floor.coefficients[a, b], floor.denominator) == g[a, b] - Fraction(d - 17, 1001)

    cosines, weights = cosine_table(n), folded(floor.coefficients)
    transform, error = cross_transform(floor.cross, cosines)
    differences = (transform - 2 * transform_of(weights, cosines)).ravel()[1:]
    assert abs(differences).max() <= error + 2 * error_of(weights)
    assert 0 < error < abs(transform).max() >> 110


def test_a_cross_floor_serves_a_plan_intervals_and_a_bound(tmp_path):
    proof = Proof(PLANE, 6, "6")
    theorem = verify_certificate(proof.save(tmp_path))
    proof.floor = floor = as_cross(proof.floor)
    assert verify_certificate(proof.save(tmp_path)) == theorem

    intervals = Intervals(PLANE, "n006_to6")
    intervals.floor = floor
    assert check_intervals(intervals.save(tmp_path)).n == 6

    bound = bound_document(floor) | {"floor": write_text(tmp_path, "cross.json", json.dumps(floor))}
    assert "For every N" in verify_bound(encode(bound), tmp_path)
    assert refusal_of(verify_bound, encode(bound, mean="1"), tmp_path).claim == "bound"


def test_a_cross_floor_serves_other_weights_and_smoothness_2(tmp_path):
    lattice = SpaceProof("n008_r2_gamma50-1")
    theorem = verify_certificate(lattice.save(tmp_path))
    lattice.floor = as_cross(lattice.floor)
    assert verify_certificate(lattice.save(tmp_path)) == theorem

    for name in "n007_gamma2-1", "n006_r2_gamma100":
        proof = SpaceProof(name)
        floor = encode(as_cross(proof.floor | over_second_term(proof.floor)))
        answer = proof.answer()
        scale(answer, "wce2_lower", "999999/1000000")
        verify_space_answer(answer, floor=floor)
        scale(answer, "wce2_lower", "1001/1000")
        assert refusal_of(verify_space_answer, answer, floor=floor).claim == "enclosure"


def over_second_term(floor):
    first, second = map(Fraction, floor["terms"])
    return {
        "terms": [str(first / second), "1"],
        "bound": str(Fraction(floor["bound"]) / second),
        "denominator": floor["denominator"] * second,
    }


def sets(**changes):
    return lambda floor: floor.update(changes)


def adds(a, step, amount):
    def edit(floor):
        floor["rows"][a][step] += amount

    return edit


@pytest.mark.parametrize(
    ("edit", "claim", "words"),
    [
        (lambda floor: scale(floor, "bound", "1000001/1000000"), "floor", "bound"),
        (sets(offset=-(ONE >> 30)), "floor", "Bernstein"),
        (sets(offset=ONE >> 20), "floor", "bound"),
        (adds(6, 0, -(ONE >> 5)), "floor", "Bernstein"),
        (adds(0, 0, ONE >> 5), "floor", "Fourier"),
        (adds(1, 4, ONE >> 5), "floor", "Fourier"),
        (sets(cuts=[]), "floor", "Bernstein"),
        (sets(cuts=["1/2", "1/8"]), "floor", "increase"),
        (sets(cuts=["1/65537"]), "format", "65536"),
        (sets(nu="1/5"), "floor", "[0, 1/6]"),
        (sets(nu="-1/18"), "floor", "[0, 1/6]"),
        (sets(smoothness=2), "format", "smoothness"),
        (sets(n=5), "format", "n should"),
        (sets(version=2), "format", "version"),
        (sets(denominator=0), "format", "denominator"),
        (sets(denominator=ONE + 1), "format", "denominator"),
        (sets(offset=ONE // 4 + 1), "format", "offset"),
        (sets(rows=[[-(ONE // 4) - 1]]), "format", "rows"),
        (sets(rows=[[True]]), "format", "integers"),
        (lambda floor: floor["rows"][2].append(0), "format", "past the index N"),
        (lambda floor: floor["rows"].append([]), "format", "limit of 7"),
        (sets(padding=" " * 2**24), "format", "16 MiB"),
    ],
)
def test_tampering_is_refused_under_its_claim(edit, claim, words, tmp_path):
    proof = Proof(PLANE, 6, "6")
    proof.floor = as_cross(proof.floor)
    edit(proof.floor)
    refusal = refusal_of(verify_certificate, proof.save(tmp_path))
    assert refusal.claim == claim and words in refusal.cause, refusal


@pytest.mark.parametrize(
    ("n", "r", "dimension", "words"),
    [(1025, 1, 2, "1024"), (145, 2, 2, "144"), (5, 3, 2, "smoothness"), (5, 1, 3, "dimension 2")],
)
def test_a_cross_floor_past_its_limits_is_refused(n, r, dimension, words):
    refusal = refusal_of(parsed, cross_document(n, r), dimension)
    assert refusal.claim == "format" and words in refusal.cause


def test_past_144_a_spline_coefficient_may_be_negative_and_a_bernstein_coefficient_may_not():
    n = 145
    rows = [[0] * (n + 1 - a) for a in range(3)]
    rows[2][100] = -9  # at its knot the spline takes 4/9 of this, and nowhere more
    check_floor(parsed(cross_document(n, offset=4, rows=rows)))
    refusal = refusal_of(check_floor, parsed(cross_document(n, offset=3, rows=rows)))
    assert "Bernstein" in refusal.cause


@pytest.mark.parametrize(("n", "sign"), list(product([1, 2, 6], [1, -1])))
def test_at_the_limits_the_pair_rule_keeps_its_range(n, sign):
    most = sign * ONE // 4
    floor = parsed(
        cross_document(n, nu="1/6", offset=most, rows=[[most] * (n + 1 - a) for a in range(n + 1)])
    )
    assert abs(floor.coefficients).max() <= floor.denominator
    assert abs(pair_costs(floor)).max() < 2 * 2 * PAIR_UNIT
