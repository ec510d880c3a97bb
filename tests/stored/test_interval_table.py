"""intervals.csv."""

from fractions import Fraction

import pytest
from result_rows import FROZEN

from torusqmc import TorusError
from torusqmc.checker import Interval
from torusqmc.stored.interval_table import intervals_csv, read_intervals
from torusqmc.stored.receipts import read_verified_intervals

HEADER = "n,gamma_low,gamma_high,status,permutation\n"


def interval(n, low, high, *classes):
    return n, Interval(Fraction(low), Fraction(high), classes)


@pytest.mark.parametrize("run", ["plane", "cube"])
def test_the_table_is_that_of_f40030d(run):
    verified = [
        found
        for path in (FROZEN / run).glob("intervals/*.json")
        for found in read_verified_intervals(path.parents[1], path, path.parent / "verdicts" / path.name)[0]
    ]
    assert intervals_csv(verified).encode() == (FROZEN / run / "tables" / "intervals.csv").read_bytes()


def test_only_neighbours_of_one_size_and_the_same_classes_are_joined():
    one, other = (0, 1), (1, 0)
    verified = [
        interval(10, 12, 13, one),
        interval(9, 10, 12, one),
        interval(9, 7, 9, one),
        interval(9, "20/3", 7, one, other),
        interval(9, "1/80", "20/3", one),
        interval(9, 0, "1/80", one),
    ]
    assert intervals_csv(verified).splitlines()[1:] == [
        "9,0,20/3,proved,0 1",
        "9,20/3,7,undecided,0 1; 1 0",
        "9,7,9,proved,0 1",
        "9,10,12,proved,0 1",
        "10,12,13,proved,0 1",
    ]


def test_ends_in_the_wrong_order_are_neither_written_nor_read(tmp_path):
    cause = "the row of N = 2 from γ = 10 to 9 has its lower end above its upper end"
    with pytest.raises(TorusError, match=cause):
        intervals_csv([interval(2, 10, 9, (0, 1))])
    (tmp_path / "intervals.csv").write_text(HEADER + "2,10,9,proved,0 1\n")
    with pytest.raises(TorusError, match=cause):
        read_intervals(tmp_path / "intervals.csv")
