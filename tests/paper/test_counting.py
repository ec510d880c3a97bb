"""The counts of docs/theory/counting.md, against brute force and published values."""

from itertools import permutations

import pytest

from torusqmc.errors import TorusError
from torusqmc.model.symmetry import images, least_member
from torusqmc.paper.burnside import count_classes
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.semicanonical import (
    count_reached_classes,
    count_semi_canonical,
    is_semi_canonical,
    list_semi_canonical,
)

A006841 = [1, 1, 1, 2, 4, 10, 28, 127, 686, 4975, 42529, 420948, 4622509, 55670332, 726738971, 10217376792]


def semi_canonical_members(permutation):
    return sorted(filter(is_semi_canonical, set(images(permutation))))


@pytest.mark.parametrize("n", range(1, 11))
def test_the_count_and_the_list_match_a_test_of_every_permutation(n):
    tested = list(filter(is_semi_canonical, ((0, *rest) for rest in permutations(range(1, n)))))
    assert list(list_semi_canonical(n)) == tested
    assert count_semi_canonical(n) == len(tested)


@pytest.mark.parametrize("n", range(1, 17))
def test_the_count_is_the_printed_one(n):
    assert count_semi_canonical(n) == printed_rows()[n].semi_canonical


@pytest.mark.parametrize("n", range(1, 9))
def test_class_counts_match_the_listed_orbits(n):
    classes = {least_member((0, *rest)) for rest in permutations(range(1, n))}
    assert count_classes(n) == len(classes)
    assert count_reached_classes(n) == sum(bool(semi_canonical_members(member)) for member in classes)


def test_burnside_gives_the_published_sequence():
    assert [count_classes(n) for n in range(1, 17)] == A006841


def test_each_printed_row_lists_all_semi_canonical_members_of_one_class():
    for n, row in printed_rows().items():
        if n > 1:
            assert semi_canonical_members(row.permutations[0]) == list(row.permutations)


@pytest.mark.parametrize(
    ("count", "limit"), [(count_semi_canonical, 16), (count_reached_classes, 10), (count_classes, 1024)]
)
def test_sizes_past_the_limits_are_refused(count, limit):
    for n in (0, limit + 1):
        with pytest.raises(TorusError, match=f"from 1 to {limit}, not {n}"):
            count(n)
