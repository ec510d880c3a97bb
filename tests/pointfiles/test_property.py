"""A random set in a random form is read back exactly or refused, and never misread."""

import numpy as np
import pytest
from point_forms import FORMS, POINTS, TEXTS, TRAPS, parse

from torusqmc import TorusError


def random_set(rng, n, d):
    """Return a set whose values every form can write in full."""
    kind = rng.integers(4)
    if kind == 0:  # a lattice, with its first point at the origin
        generators = rng.choice([g for g in range(1, n + 1) if np.gcd(g, n) == 1], d)
        points = np.outer(np.arange(n), generators) % n / n
    elif kind == 1:  # a Latin hypercube
        points = (np.column_stack([rng.permutation(n) for _ in range(d)]) + 0.5) / n
    else:  # some values are so small that they print with an exponent
        points = rng.random((n, d)) ** (1 if kind == 2 else 6)
    return points.round(rng.choice([3, 9])) % 1


def read_or_none(content):
    try:
        return parse(content).points.tolist()
    except TorusError as error:
        assert "\n" not in str(error)
        return None


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_lattice_of_five_points(form):
    assert parse(FORMS[form](POINTS)).points.tolist() == POINTS.tolist()


def test_a_random_set_is_read_exactly_or_refused_and_seldom_refused():
    rng, refused, rounds = np.random.default_rng(9), [], 15
    for form in list(FORMS) * rounds:
        d = rng.choice([1, 2, 2, 2, 3, 4, 7])
        points = random_set(rng, rng.integers(max(d + 1, 3), 30), d)
        content = FORMS[form](points)
        if form in TEXTS:
            content = content.replace("\n", rng.choice(["\n", "\r\n"]))
            content = content.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        read = read_or_none(content)
        assert read in (None, points.tolist()), (form, content)
        refused += [form] * (read is None)
    assert len(refused) < 0.02 * rounds * len(FORMS), refused
    assert max(map(refused.count, FORMS)) < rounds / 2, refused


@pytest.mark.parametrize("form", TRAPS)
def test_a_file_that_invites_a_misreading_is_read_exactly_or_refused(form):
    rng = np.random.default_rng(9)
    for _ in range(30):
        points = random_set(rng, rng.integers(5, 40), rng.integers(2, 5))
        assert read_or_none(content := TRAPS[form](points)) in (None, points.tolist()), content
