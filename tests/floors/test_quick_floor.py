"""The quick floor and Lemmas 16 and 17, against definitions that are written out afresh here."""

import logging
from functools import cache
from itertools import product

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpq, mpz
from scipy.fft import dctn
from scipy.optimize import minimize

from torusqmc.checker.checks.floor import check_floor, gap_of
from torusqmc.checker.checks.spline import gap_at
from torusqmc.checker.formats.files import pin
from torusqmc.checker.formats.floor import read_plane_floor
from torusqmc.errors import TorusError
from torusqmc.floors.ceiling import kernel_ceiling
from torusqmc.floors.certify import Units, certify_under_ceiling
from torusqmc.floors.floor import COEFFICIENT_SCALE, Floor, FloorBound
from torusqmc.floors.gap import SplineBound, least_energy
from torusqmc.floors.propose.cosine_transform import cosine_transform
from torusqmc.floors.solve import quick_floor, tight_floor
from torusqmc.floors.spectrum import least_spectrum
from torusqmc.floors.spline import controls, least_slack

SIXTH = mpq(1, 6)
LONG_NU = mpq(10**58 + 1, 7 * 10**59 + 3)
WEIGHTS = [mpq(0), LONG_NU, mpq(1, 24), SIXTH]
floor_of = cache(quick_floor)


def k(t):
    t = t - t // 1
    return (6 * t * t - 6 * t + 1) / 12


def energy(points, mu):
    """E_μ, for an array of floats or of rationals with a row for each axis."""
    along_x, along_y = (k(np.subtract.outer(axis, axis)) for axis in points)
    return mu * (along_x.sum() + along_y.sum()) - mu / 6 + (along_x * along_y).sum()


def energy_gradient(points, mu):
    s, t = (np.subtract.outer(axis, axis) % 1 for axis in points)
    return np.array([(np.sign(u) * (2 * u - 1) * (mu + k(v))).sum(axis=1) for u, v in ((s, t), (t, s))])


@cache
def sample_sets(n):
    """Random sets, local minima near them at a small and a large weight, and one repeated point."""
    sets = [np.zeros((2, n))]
    for start, mu in zip(np.random.default_rng(n).random((8, 2, n)), [0.01, 1 / 6] * 4, strict=True):
        found = minimize(
            lambda z, mu: energy(z.reshape(2, n), mu),
            start.ravel(),
            args=(mu,),
            jac=lambda z, mu: energy_gradient(z.reshape(2, n), mu).ravel(),
            method="L-BFGS-B",
            options={"maxiter": 20},
        )
        sets += [start, found.x.reshape(2, n)]
    return [np.array([[mpq(x) for x in axis] for axis in points], object) for points in sets]


@cache
def least_energy_found(n, mu):
    return min(energy(points, mu) for points in sample_sets(n))


def check(floor, folder):
    floor.write(folder / "floor.json")
    checked = read_plane_floor(pin(folder / "floor.json"), floor.n)
    check_floor(checked)
    assert gap_of(checked).coefficients.min() >= 0
    return gap_of(checked)


@pytest.mark.parametrize(("n", "nu"), [*product([1, 5], WEIGHTS), (2, mpq(0)), (14, LONG_NU), (13, SIXTH)])
def test_the_checker_accepts_a_quick_floor(n, nu, tmp_path):
    floor = floor_of(n, nu)
    gap = check(floor, tmp_path)
    assert (
        floor.cuts == ()
        and not (floor.coefficients % (COEFFICIENT_SCALE >> (20 + (n * n - 1).bit_length()))).any()
    )
    stored = Floor.read(tmp_path / "floor.json", n)
    assert stored.origin == mpq(gap_at(gap, 0, 0))
    assert SplineBound(nu, stored.mean, stored.origin).at(n) == FloorBound(n, nu, floor.bound)


@pytest.mark.parametrize(("n", "nu", "size"), list(product([1, 2, 7], WEIGHTS, [0, 1e-6, 1e-2])))
def test_any_proposal_is_mended(n, nu, size, tmp_path):
    proposal = size * np.random.default_rng(n).normal(size=(n + 1, n + 1))
    check(certify_under_ceiling((nu, mpq(1)), proposal, Units(COEFFICIENT_SCALE)), tmp_path)


@pytest.mark.parametrize(("n", "nu"), list(product([1, 2, 3, 8], WEIGHTS)))
def test_lemma_16_the_ceiling_is_the_largest_and_meets_the_bernstein_condition(n, nu, tmp_path):
    ceiling = kernel_ceiling(n, (nu, mpq(1)), COEFFICIENT_SCALE)
    assert least_slack((nu, mpq(1)), [list(controls(n, ()))] * 2, ceiling, COEFFICIENT_SCALE) >= 0
    Floor((nu, mpq(1)), 1, (), ceiling, COEFFICIENT_SCALE).write(tmp_path / "floor.json")
    gap = gap_of(read_plane_floor(pin(tmp_path / "floor.json"), n))
    folded = np.pad(np.arange(n + 1), 1, mode="reflect")
    for a, b in product(range(n + 1), repeat=2):
        assert 0 <= gap.coefficients[np.ix_(folded == a, folded == b)].min() * COEFFICIENT_SCALE < gap.scale


@pytest.mark.parametrize("nu", WEIGHTS)
def test_lemma_16_one_spline_bounds_every_size(nu):
    for floor in (floor_of(size, nu) for size in (1, 5)):
        for n in (1, 2, 3, 4, 5, 6, 8):
            assert SplineBound(nu, floor.mean, floor.origin).at(n).bound <= least_energy_found(n, nu)


@pytest.mark.parametrize("mu", [mpq(1, 1000), mpq(1, 40), mpq(1, 24), mpq(1, 12), mpq(2)])
def test_lemma_17_floors_bound_other_weights(mu):
    splines = [
        SplineBound(floor.nu, floor.mean, floor.origin) for floor in (floor_of(5, nu) for nu in WEIGHTS)
    ]
    for n in (4, 5, 6):
        assert 0 < least_energy((spline.at(n) for spline in splines), mu) <= least_energy_found(n, mu)


def test_lemma_17_takes_the_best_floor_or_chord():
    bounds = {0: -1, 2: 6, 3: 5, 4: 8, 6: 7}
    floors = [FloorBound(5, mpq(nu, 36), mpq(bound)) for nu, bound in bounds.items()]
    assert [least_energy(floors, mpq(mu, 36)) for mu in range(1, 8)] == [3, 6, 7, 8, 8, 8, 8]
    assert least_energy([], SIXTH) == least_energy(floors[:1], SIXTH) == 0


def test_bad_input_is_refused():
    for n, nu in (0, SIXTH), (1025, SIXTH), (5, mpq(-1, 100)), (5, mpq(1, 5)):
        with pytest.raises(TorusError, match="a floor needs"):
            quick_floor(n, nu)
    with pytest.raises(TorusError, match="one size"):
        least_energy([FloorBound(4, SIXTH, mpq(0)), FloorBound(5, SIXTH, mpq(0))], SIXTH)
    with pytest.raises(TorusError, match="μ > 0"):
        least_energy([], mpq(0))


def test_the_quick_floor_is_close_to_the_interior_point_floor():
    assert abs(tight_floor(13, SIXTH).bound - floor_of(13, SIXTH).bound) < 2e-4


def test_the_quick_floor_repeats_itself_and_logs(caplog):
    with caplog.at_level(logging.INFO):
        assert (quick_floor(5, SIXTH).coefficients == floor_of(5, SIXTH).coefficients).all()
    assert "round 1 of" in caplog.text


@pytest.mark.parametrize("n", [1, 2, 3, 12])
def test_the_packed_spectrum_equals_the_plain_product(n):
    with gmpy2.context(precision=200):
        wave = [mpz(gmpy2.rint(gmpy2.cos(gmpy2.const_pi() * j / n) * 2**100)) for j in range(2 * n)]
    cosines = np.array(wave, object)[np.outer(range(n + 1), range(2 * n)) % (2 * n)]
    folded = [min(a, 2 * n - a) for a in range(2 * n)]
    noise = np.random.default_rng(n).integers(-(2**62), 2**62, (n + 1, n + 1)).astype(object)
    alternating = np.array([[(-1) ** (a + b) for a in range(n + 1)] for b in range(n + 1)], object)
    for coefficients in noise, noise * 0, noise * 2**70, alternating * 2**62, -alternating, -abs(alternating):
        period = coefficients[np.ix_(folded, folded)]
        least = min((cosines @ period @ cosines.T).flat[1:])
        assert least_spectrum(coefficients) == (least - abs(period).sum() * (2**101 + 1)) // 2**200


@pytest.mark.parametrize("n", [1, 7, 64, 101, 102, 135, 256, 270])
def test_the_cosine_transform_agrees_with_scipy(n):
    noise = np.random.default_rng(n).normal(size=(n + 1, n + 1)).astype(np.float32)
    spectrum = cosine_transform(noise + noise.T)
    assert spectrum.dtype == np.float32 and (spectrum == spectrum.T).all()
    np.testing.assert_allclose(spectrum, dctn(noise + noise.T, 1), atol=1e-4 * n)
