"""summary.csv, from the frozen certificates."""

from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq
from result_rows import FROZEN, frozen_certificates

from torusqmc import TorusError
from torusqmc.stored.summary import read_results, summary_csv, summary_row


@pytest.mark.parametrize("run", ["plane", "cube", "exhaustive", "fibonacci"])
def test_the_summary_is_that_of_f40030d_with_more_columns(run):
    header, *lines = (FROZEN / run / "tables" / "summary.csv").read_text(encoding="utf-8").splitlines()
    distances = [mpq(0) if line.endswith(",true") else None for line in lines]
    pairs = zip(frozen_certificates(run), distances, strict=True)
    rows = [summary_row(*certificate, formal_distance=distance) for certificate, distance in pairs]
    expected = [f"{line},0" if line.endswith(",true") else f"{line}," for line in lines]
    written = summary_csv(rows).splitlines()
    assert written[0] == f"{header},formal_distance,measure,discrepancy,levels,optimal_among,optimal_classes"
    assert [line.rsplit(",", 5)[0] for line in written[1:]] == expected


@pytest.mark.parametrize(
    ("distance", "entries"),
    [
        (None, ",,"),
        (mpq(0), ",true,0"),
        (mpq(1, 3 * 10**24), ",true,3.4e-25"),
        (mpq("6.8e-25"), ",true,6.8e-25"),
    ],
)
def test_coqs_distance_is_rounded_up_and_read_back(tmp_path, distance, entries):
    text = summary_csv([summary_row(*frozen_certificates("plane")[0], formal_distance=distance)])
    assert text.endswith(f",2,1{entries},periodic-L2,0.098024940137134942,,,\n")
    (tmp_path / "summary.csv").write_text(text, encoding="utf-8")
    (read,) = read_results(tmp_path / "summary.csv")
    assert read.formal == (distance is not None)
    assert read.formal_distance == (None if distance is None else Fraction(entries.split(",")[-1]))


@pytest.mark.parametrize(
    ("folder", "marks"),
    [(FROZEN / "plane", 2), (FROZEN.parent / "version1", 0), (FROZEN.parent / "spaces", 0)],
)
def test_an_older_summary_is_read_whole(folder, marks):
    path = folder / "tables" / "summary.csv"
    results = read_results(path)
    assert len(results) == len(path.read_text(encoding="utf-8").splitlines()) - 1
    assert [result.formal_distance for result in results if result.formal] == [None] * marks


@pytest.mark.parametrize("place", [0, 1])
def test_ends_in_the_wrong_order_are_refused_however_close(place):
    certificate, path = frozen_certificates("cube")[place]
    certificate = replace(certificate, wce2_lower=certificate.wce2_upper + mpq(1, 10**90))
    with pytest.raises(
        TorusError, match=f"N = {5 + place} at γ = 3/2 in dimension 3 has its lower end above"
    ):
        summary_row(certificate, path)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"gap": "-0.513"}, "has a negative gap"),
        ({"wce2_lower": "0.5"}, "has its lower end above its upper end"),
        ({"wce2_lower": "", "wce2_upper": "0"}, "has an upper end that is not positive"),
        ({"status": "pro"}, "has an unknown status 'pro'"),
        ({"status": "proved", "wce2_lower": ""}, "has no positive lower end"),
        ({"status": "proved"}, "has no coordinate_error"),
        ({"formal_distance": "-1"}, "has a negative distance"),
        ({}, "is repeated"),
    ],
)
def test_a_row_that_cannot_be_true_is_named(tmp_path, changes, cause):
    rows = [summary_row(*certificate) for certificate in frozen_certificates("plane")]
    (tmp_path / "summary.csv").write_text(summary_csv([*rows, rows[-1] | changes]), encoding="utf-8")
    with pytest.raises(TorusError, match=f"summary.csv: the row of N = 9 at γ = 12 {cause}"):
        read_results(tmp_path / "summary.csv")
