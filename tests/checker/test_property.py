"""One random change to a proof is refused, or leaves a statement that is still true."""

import json
import random
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from proof_editing import Proof

from torusqmc.checker import Refusal, verify_certificate

PRECISION = Fraction(1, 10**150)  # of the truth, far finer than any change


def bernoulli(t):
    return (t * t - abs(t) + Fraction(1, 6)) / 2


def wce2(points, gamma):
    """From the kernel's definition, with nothing of the checker."""
    kernel = 1 + gamma * bernoulli(points[:, None] - points[None, :])
    return kernel.prod(axis=2).sum() / len(points) ** 2 - 1


def coordinates(witness):
    return np.array([witness["x"], witness["y"]], dtype=object).T * Fraction(1, witness["denominator"])


def minimiser(witness, gamma):
    """Polish the undamaged candidate by Newton's method: exact residuals, and a Hessian in floating point."""

    def gradient(z):
        d = z[:, None] - z[None, :]
        return (
            ((d - np.sign(d) * Fraction(1, 2)) * (1 + gamma * bernoulli(d))[:, :, ::-1])
            .sum(axis=1)[1:]
            .ravel()
        )

    z = coordinates(witness)
    steps = np.eye(z.size, dtype=object)[2:].reshape(-1, *z.shape) * Fraction(1, 10**20)
    hessian = np.array([(gradient(z + step) - gradient(z)) * 10**20 for step in steps], dtype=float)
    for _ in range(30):
        if abs(residual := gradient(z)).max() < PRECISION / 1000:
            return z
        z[1:] -= np.vectorize(Fraction)(np.linalg.solve(hessian, residual.astype(float))).reshape(-1, 2)
    raise AssertionError("Newton's method did not converge")


def places(data):
    """Every (container, key) in nested JSON."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


def is_number(value):
    return type(value) is int or (type(value) is str and re.fullmatch(r"-?\d+([/.]\d+)?(e-?\d+)?", value))


def changed(value, rng):
    sign = rng.choice([-1, 1])
    if type(value) is int:
        return value + sign * rng.randint(1, 1 + (abs(value) >> rng.randint(0, abs(value).bit_length())))
    step = sign * rng.randint(1, 9) * Fraction(1, 10 ** rng.choice([0, 1, 2, rng.randint(3, 70)]))
    new = Fraction(value) + step * (Fraction(value) or 1)
    return f"{Decimal(f'{round(new * 10**80)}e-80'):f}" if "." in value else str(new)


def assert_true(proof, original, optimum):
    said, known = proof.certificate, original.certificate
    gamma, least = Fraction(known["gamma"]), wce2(optimum, Fraction(known["gamma"]))
    for key in "n", "status", "lattice_generator":
        assert said[key] == known[key]
    assert Fraction(said["gamma"]) == gamma
    assert said["candidate"]["permutation"] == original.winner
    assert Fraction(said["wce2_lower"]) <= least + PRECISION
    assert Fraction(said["wce2_upper"]) >= least - PRECISION
    printed = np.vectorize(Fraction)(np.array(proof.points[1:], dtype=object))
    assert abs(printed - optimum).max() <= Fraction(said["coordinate_error"]) + PRECISION


@pytest.mark.parametrize(
    ("fixture", "n", "gamma"),
    [("results", 7, "3/2"), ("results", 8, "6"), ("results", 9, "6"), ("exhaustive_results", 6, "1")],
)
def test_a_changed_number_is_refused_or_harmless(fixture, n, gamma, request, tmp_path):
    root, rng = request.getfixturevalue(fixture), random.Random(n)
    original = Proof(root, n, gamma)
    optimum = minimiser(original.certificate["candidate"], Fraction(gamma))
    assert_true(original, original, optimum)
    refusals = 0
    for _ in range(trials := 200):
        proof = Proof(root, n, gamma)
        parts = [proof.certificate, proof.floor, proof.plan, proof.shards, proof.witnesses, proof.points]
        part = rng.choice([proof.certificate] * 4 + [part for part in parts if part])
        numbers = [(data, key) for data, key in places(part) if is_number(data[key])]
        named = [(data, key) for data, key in numbers if isinstance(data, dict)]  # few, and each matters
        data, key = rng.choice(rng.choice([numbers, named or numbers]))
        data[key] = changed(data[key], rng)
        try:
            verify_certificate(proof.save(tmp_path))
        except Refusal:
            refusals += 1
        else:
            assert_true(proof, original, optimum)
    assert 0 < refusals < trials


@pytest.mark.parametrize(
    "junk", [None, True, -1, 0.5, "", "\0", [], [[]], {}, {"path": 1}, 10**100], ids=repr
)
def test_a_value_of_any_type_never_gives_a_traceback(junk, results, tmp_path):
    def named_places(proof):
        parts = [proof.certificate, proof.floor, proof.plan, proof.shards[:1], proof.witnesses[:1]]
        spots = [
            (data, key) for part in parts for data, key in places(part) if isinstance(key, str) or key == 0
        ]
        return [(data, key) for data, key in spots if key not in ("head", "rows") and data not in parts[3:]]

    refusals = 0
    for index in range(len(named_places(Proof(results, 4, "6")))):
        proof = Proof(results, 4, "6")
        data, key = named_places(proof)[index]
        data[key] = junk
        path = proof.save(tmp_path)
        data[key] = junk  # saving renews the certificate's references
        path.write_text(json.dumps(proof.certificate))
        try:
            verify_certificate(path)
        except Refusal:
            refusals += 1
    assert refusals > 30
