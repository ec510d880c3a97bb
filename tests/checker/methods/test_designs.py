"""A design: its value is the table's, it passes at every entry point, and each tampering is refused."""

import json
import random
from decimal import Context
from fractions import Fraction as F
from itertools import pairwise
from math import prod

import numpy as np
import pytest
from proof_editing import as_csv, encode, summary_rows, write_text
from scipy.stats import qmc
from space_editing import STORED

from torusqmc.checker import (
    Refusal,
    check_certificate,
    check_summary,
    run,
    verify_answer,
    verify_space_answer,
    verify_space_entry,
)
from torusqmc.checker.checks import design_error
from torusqmc.checker.checks.design_error import MAX_INT64, design_wce2, groups_of, pair_factor
from torusqmc.checker.checks.design_kernels import AXIS_KERNELS
from torusqmc.checker.checks.measures import MEASURES
from torusqmc.checker.formats.space import CLOSED_KERNELS, Space
from torusqmc.checker.formats.witness import Witness

PLANE = STORED.parent / "version1"
HALF = F(1, 2)


def u(x):
    return abs(x - HALF)


# K(x, y, γ), h(x) and c, as docs/theory/designs.md has them.
TABLE = {
    "periodic": (lambda x, y, g: 1 + g * ((x - y) ** 2 - abs(x - y) + F(1, 6)) / 2, lambda x: 1, F(1)),
    "centered": (
        lambda x, y, g: 1 + u(x) / 2 + u(y) / 2 - abs(x - y) / 2,
        lambda x: 1 + u(x) / 2 - u(x) ** 2 / 2,
        F(13, 12),
    ),
    "mixture": (
        lambda x, y, g: F(15, 8) - u(x) / 4 - u(y) / 4 - 3 * abs(x - y) / 4 + (x - y) ** 2 / 2,
        lambda x: F(5, 3) - u(x) / 4 - u(x) ** 2 / 4,
        F(19, 12),
    ),
    "star": (lambda x, y, g: 1 - max(x, y), lambda x: (1 - x * x) / 2, F(1, 3)),
    "extreme": (lambda x, y, g: min(x, y) - x * y, lambda x: x * (1 - x) / 2, F(1, 12)),
}
NAMES = {"centered": "CD", "mixture": "MD", "star": "L2-star", "extreme": "extreme-L2"}
NAMES |= {"6": "periodic-L2", "3/2": "WD"}
FACTORS = {"periodic-L2": F(1, 3), "WD": F(4, 3)}


def brute_force(axes, denominator, kernel, weights):
    pair, mean, whole = TABLE[kernel]
    points = [[F(x, denominator) for x in point] for point in zip(*axes, strict=True)]
    singles = sum(prod(map(mean, x)) for x in points)
    pairs = sum(prod(map(pair, x, y, weights or x)) for x in points for y in points)
    return whole ** len(axes) - F(2 * singles, len(points)) + pairs / len(points) ** 2


def value(axes, denominator, kernel, weights=()):
    return design_wce2(Witness((), denominator, axes, 0), Space(len(axes), 1, weights, kernel))


def assert_value(axes, denominator, kernel):
    weights = tuple(F(3 + 7 * index, 2) for index in range(len(axes))) if kernel == "periodic" else ()
    assert value(axes, denominator, kernel, weights) == brute_force(axes, denominator, kernel, weights)


def integral(function, *breaks):
    """Simpson's rule, which is exact for a cubic between the breaks."""
    knots = sorted({F(0), HALF, F(1), *breaks})
    pieces = pairwise(knots)
    return sum((b - a) * (function(a) + 4 * function((a + b) / 2) + function(b)) / 6 for a, b in pieces)


@pytest.mark.parametrize("kernel", TABLE)
def test_h_and_c_are_the_means_of_the_kernel(kernel):
    """Both sides are at most cubic in x on each half, so seven points of each settle it."""
    pair, mean, whole = TABLE[kernel]
    for x in (F(i, 12) for i in range(13)):
        assert integral(lambda y, x=x: pair(x, y, F(7, 3)), x) == mean(x)
    assert integral(mean) == whole


def test_the_tables_name_the_same_kernels():
    assert set(AXIS_KERNELS) == {"periodic", *CLOSED_KERNELS} == {m.kernel for m in MEASURES} == set(TABLE)


@pytest.mark.parametrize("kernel", TABLE)
@pytest.mark.parametrize(
    ("n", "dimension", "denominator"),
    [(1, 1, 1), (2, 3, 1), (5, 2, 7), (33, 1, 66), (4, 32, 512), (6, 3, 2**30), (5, 2, 3**90)],
)
def test_the_value_is_the_brute_force(kernel, n, dimension, denominator):
    rng = random.Random(n)
    assert_value(
        [[rng.randint(0, denominator) for _ in range(n)] for _ in range(dimension)], denominator, kernel
    )


@pytest.mark.parametrize("kernel", TABLE)
def test_blocks_of_any_size_and_one_axis_with_a_huge_denominator(kernel, monkeypatch):
    big = 2**200
    axes = [[x * big for x in (1, 3, 5, 7, 0, 8, 3)], [1, big, 0, 5, 8 * big, 9, 1], [0] * 7, [4 * big] * 7]
    for rows in 1, 2, 7:
        monkeypatch.setattr(design_error, "BLOCK_ROWS", rows)
        assert_value(axes, 8 * big, kernel)
        assert_value(axes[::3], 8 * big, kernel)


@pytest.mark.parametrize(
    ("method", "kernel"), [("CD", "centered"), ("MD", "mixture"), ("WD", "periodic"), ("L2-star", "star")]
)
def test_the_value_is_scipys(method, kernel):
    axes = np.random.default_rng(1).integers(0, 1001, (3, 70))
    theirs = qmc.discrepancy(axes.T / 1000, method=method) ** (2 if method == "L2-star" else 1)
    ours = value(axes.tolist(), 1000, kernel, (F(3, 2),) * 3 if method == "WD" else ())
    (measure,) = (measure for measure in MEASURES if measure.name == method)
    assert float(ours * measure.axis_factor**3) == pytest.approx(theirs, rel=1e-9)


@pytest.mark.parametrize("kernel", TABLE)
@pytest.mark.parametrize("d", [1, 2, 7, 12])
def test_the_bound_holds_for_every_step(kernel, d):
    for weight in [(F(1, 9),), (F(6),), (F(1000),)] if kernel == "periodic" else [()]:
        for axis in range(d + 1), [0], [d]:
            factor = pair_factor(AXIS_KERNELS[kernel](axis, d, *weight), axis, d)
            assert 0 <= factor.bend * d <= factor.slope <= d * factor.slope <= factor.bound >= d
            assert 0 <= factor.ends.min() <= 2 * factor.ends.max() <= factor.bound
            assert abs(factor.at(slice(None), slice(None))).max() <= factor.bound


def star_factor(d):
    """Two points at 0 attain its bound, which is 2D."""
    return pair_factor(AXIS_KERNELS["star"]([0, 1], d), [0, 1], d)


def test_the_edge_of_int64_for_an_axis_and_for_a_group():
    assert star_factor(2**62 - 1).ends.dtype == np.int64
    assert star_factor(2**62).ends.dtype == object
    assert star_factor(2**62).at(slice(1), slice(1)) == MAX_INT64 + 1
    assert len(groups_of([star_factor(2**30), star_factor(2**31 - 1)])) == 1
    assert len(groups_of([star_factor(2**30), star_factor(2**31)])) == 2
    for d in 2**62 - 1, 2**62:
        assert_value([[0, 1, d]], d, "star")
    for other in 2**31 - 1, 2**31:
        assert_value([[0, other], [0, 2**30]], 2**30 * other, "star")


@pytest.mark.parametrize("kernel", TABLE)
def test_the_value_is_right_on_both_sides_of_every_edge(kernel):
    for bits in range(10, 66):
        for d in 2**bits - 1, 2**bits:
            assert_value([[0, 1, d]], d, kernel)
            assert_value([[0, 1], [0, 1]], d, kernel)


def test_the_edge_of_int64_for_a_sum():
    """All pairs of 32 points near 0 add up to almost 2048·D."""
    for d in 2**52 - 1, 2**52, 2**52 + 2**20:
        assert_value([[1] + [0] * 31], d, "star")


AXES = [[1, 3, 5, 7], [3, 7, 1, 5]]


def design(axes=AXES, denominator=8, kernel="centered", gamma=None, levels="4", given=0):
    """An entry with the true value, which also serves as an answer."""
    weights = tuple(map(F, gamma.split(","))) * len(axes) if gamma else ()
    return {
        **{"format": "torusqmc-design-certificate", "version": 1, "n": len(axes[0])},
        **{"dimension": len(axes), "smoothness": 1, "gamma": gamma, "kernel": kernel, "levels": levels},
        **{"method": "heuristic", "status": "best-known", "every_gamma": False},
        "candidate": {"denominator": denominator, "coordinates": axes, "given": given},
        "wce2_upper": str(brute_force(axes, denominator, kernel, weights)),
        **dict.fromkeys(["wce2_lower", "lattice_generator", "points", "floor", "plan"]),
        **dict.fromkeys(["kappa", "convexity", "coordinate_error"]),
        **{key: [] for key in ("shards", "witnesses", "rivals", "undecided")},
    }


def decimal(number, root=False):
    context = Context(prec=40, rounding="ROUND_CEILING")
    quotient = context.divide(number.numerator, number.denominator)
    return f"{context.sqrt(quotient) if root else quotient:f}"


def save(root, document, name="design", candidate=None):
    candidate = candidate or document["candidate"]
    lines = [",".join("xyz"[: len(candidate["coordinates"])])]
    for point in zip(*candidate["coordinates"], strict=True):
        lines.append(",".join(decimal(F(x, candidate["denominator"])) for x in point))
    points = write_text(root, f"best_known/{name}.csv", "\n".join(lines))["path"]
    return (
        root / write_text(root, f"best_known/{name}.json", json.dumps(document | {"points": points}))["path"]
    )


def row_of(document, name="design"):
    upper = F(document["wce2_upper"])
    measure = NAMES.get(document["gamma"] or document["kernel"], "")
    square = upper * FACTORS.get(measure, 1) ** document["dimension"]
    return {
        **{
            key: document[key]
            for key in ("n", "dimension", "smoothness", "gamma", "levels", "status", "method")
        },
        **{"measure": measure, "discrepancy": decimal(square, root=True) if measure else ""},
        **{"wce": decimal(upper, root=True), "wce2_upper": decimal(upper)},
        **{"points": f"best_known/{name}.csv", "certificate": f"best_known/{name}.json"},
        **dict.fromkeys(["wce2_lower", "wce2_exact", "gap", "coordinate_error", "every_gamma", "formal"], ""),
        **dict.fromkeys(["lattice_generator", "permutation", "undecided_with"], ""),
    }


def refusal_of(function, *arguments, **keywords):
    with pytest.raises(Refusal) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


GOOD = {
    "dimension 2, measure CD, levels 4": design(),
    "dimension 2, measure CD, no levels": design([[0, 8, 8, 1], [3, 3, 0, 2]], levels=None),
    "dimension 2, measure MD, levels 4": design(kernel="mixture"),
    "dimension 3, measure L2-star, levels 2,3,6": design(
        [[3, 9, 3, 9], [2, 6, 10, 2], [1, 3, 7, 11]], 12, "star", levels="2,3,6"
    ),
    "dimension 1, measure extreme-L2, levels 1": design([[1] * 4], 2, "extreme", levels="1"),
    "dimension 2, measure WD, γ = 3/2, levels 4": design(kernel="periodic", gamma="3/2"),
    "dimension 2, measure periodic-L2, γ = 6, levels 4": design(kernel="periodic", gamma="6"),
    "dimension 2, periodic kernel, γ = 6,1, levels 4": design(kernel="periodic", gamma="6,1"),
    "dimension 2, periodic kernel, γ = 1, no levels": design([[0, 1, 2, 3]] * 2, 4, "periodic", "1", None, 2),
}


@pytest.mark.parametrize("case", GOOD)
def test_a_design_passes_at_every_entry_point(case, tmp_path):
    document = GOOD[case]
    theorem = check_certificate(save(tmp_path, document)).theorem
    assert theorem.startswith(f"N = 4, {case}: best known, optimality is NOT proved. The design has wce² ≤ ")
    assert ("It is balanced" in theorem) == (document["levels"] is not None)
    assert verify_space_entry(encode(document), tmp_path, None) == theorem
    verify_space_answer(document)
    verify_space_answer(document, entry=encode(document))
    check_summary(tmp_path, as_csv([row_of(document)]))


def test_a_folder_has_one_row_for_each_kernel_and_levels(tmp_path, capsys):
    paths = [save(tmp_path, document, str(index)) for index, document in enumerate(GOOD.values())]
    rows = [row_of(document, str(index)) for index, document in enumerate(GOOD.values())]
    write_text(tmp_path, "tables/summary.csv", as_csv(rows))
    assert run(tmp_path) == 0
    assert "Verified 9 of 9 certificates and 9 of 9 summary rows." in capsys.readouterr().err
    assert run(paths[0]) == 0
    assert "Verified 1 of 1 certificates and 1 of 1 summary rows." in capsys.readouterr().err
    save(tmp_path, design(), "twin")
    assert "two rows" in refusal_of(check_summary, tmp_path, as_csv([*rows, row_of(design(), "twin")]))


def scaled(factor):
    return design() | {"wce2_upper": str(F(design()["wce2_upper"]) * factor)}


def with_candidate(**changes):
    return design() | {"candidate": design()["candidate"] | changes}


def on_two_levels(axis, given, denominator=4):
    return design([axis], denominator, levels="2", given=given)


NEAR = 2 * 10**9  # over this denominator, one step is 10⁻⁹ of one of two levels
FALSE = [
    (scaled(1 - F(1, 10**90)), "`enclosure`: wce2_upper is below"),
    (scaled(1 + F(1, 10**40) + F(1, 10**90)), "`enclosure`: wce2_upper is above"),
    (design() | {"kernel": "mixture"}, "`enclosure`: wce2_upper is below"),
    (design() | {"kernel": "extreme"}, "`enclosure`: wce2_upper is above"),
    (design() | {"lattice_generator": 1}, "lattice_generator is wrong"),
    (design() | {"wce2_lower": "0"}, "wce2_lower"),
    (design() | {"status": "proved"}, "status should be"),
    (design() | {"status": "undecided"}, "status should be"),
    (design([[1, 3, 5, 7], [3, 7, 1, 4]]), "`design`: a point that was not given is off"),
    (design([[1, 3, 5, 7], [3, 6, 1, 5]], given=1), "`design`: a point that was not given is off"),
    (design(levels="4,2"), "`design`: a point that was not given is off"),
    (design([[1, 3, 5, 7], [3, 7, 1, 1]]), "`design`: the levels are not balanced"),
    (design([[1, 1]], 8), "not balanced"),
    (on_two_levels([1, 1, 1, 3], 0), "not balanced"),
    (on_two_levels([0, 1], 1), "not balanced"),
    (on_two_levels([4, 3], 1), "not balanced"),
    (on_two_levels([2, 3], 1), "not balanced"),
    (on_two_levels([0, 0, 0, 3, 1], 3), "not balanced"),
    (on_two_levels([NEAR // 2 - 1, 3 * NEAR // 4], 1, NEAR), "not balanced"),
    (on_two_levels([NEAR // 2 - 2, NEAR // 4], 1, NEAR), "not balanced"),
    (design([[1, 9]], levels=None), "`design`: a coordinate lies outside"),
    (design([[-1, 3]], given=1), "`design`: a coordinate lies outside"),
    (with_candidate(denominator=0), "denominator is not positive"),
    (with_candidate(given=5), "given is under 0 or past"),
    (with_candidate(given=-1), "given is under 0 or past"),
    (with_candidate(given=None), "given takes only integers"),
    (with_candidate(coordinates=AXES[:1]), "should have 2 entries"),
    (design() | {"n": 3}, "should have 3 entries"),
    (design() | {"kernel": "CD"}, "kernel should be one of"),
    (design() | {"kernel": "periodic"}, "gamma takes only strings"),
    (design() | {"gamma": "1"}, "gamma should be null"),
    (design() | {"smoothness": 2}, "smoothness should be 1"),
    *(
        (design() | {"levels": bad}, "`format`")
        for bad in (4, "", "0", "04", "4,4", "1025", "4,4,2", "4\n", "٤")
    ),
    ({key: part for key, part in design().items() if key != "levels"}, "'levels' is missing"),
]


@pytest.mark.parametrize(("document", "cause"), FALSE, ids=range(len(FALSE)))
def test_a_false_design_is_refused_at_every_entry_point(document, cause, tmp_path):
    assert cause in refusal_of(check_certificate, save(tmp_path, document, candidate=design()["candidate"]))
    assert cause in refusal_of(verify_space_entry, encode(document), tmp_path, None)
    assert cause in refusal_of(verify_space_answer, document)
    assert cause in refusal_of(verify_space_answer, document, entry=encode(document))


@pytest.mark.parametrize(
    "document",
    [
        scaled(1 + F(1, 10**40)),
        on_two_levels([1, 1, 3], 0),
        on_two_levels([0, 0, 0, 3], 3),
        on_two_levels([0, 0, 0], 3),
        on_two_levels([4, 1], 1),
        on_two_levels([NEAR // 2 - 1, NEAR // 4], 1, NEAR),
        on_two_levels([NEAR // 2 - 2, 3 * NEAR // 4], 1, NEAR),
    ],
)
def test_what_is_just_allowed_passes_and_the_theorem_counts_the_given_runs(document, tmp_path):
    theorem = check_certificate(save(tmp_path, document)).theorem
    given = document["candidate"]["given"]
    assert (f"after the first {given}, which were given" in theorem) == (given > 0)
    assert ("It is balanced" in theorem) == (given == 0)


@pytest.mark.parametrize(
    "change",
    [
        {"method": "pruned"},
        {"floor": {"path": "floor.json", "sha256": "0" * 64}, "wce2_lower": "0"},
        {"every_gamma": True},
        {"coordinate_error": "0"},
        {"reach": "6"},
        {"format": "torusqmc-space-certificate"},
        {"format": "torusqmc-certificate"},
        {"version": 2},
    ],
)
def test_a_certificate_claims_no_more_than_a_design_can(change, tmp_path):
    assert "`format`" in refusal_of(check_certificate, save(tmp_path, design() | change))


def test_in_the_point_file_one_is_not_zero(tmp_path):
    path = save(
        tmp_path, design([[8, 1]], levels=None), candidate={"denominator": 8, "coordinates": [[0, 1]]}
    )
    assert "`points`" in refusal_of(check_certificate, path)


def test_an_answer_is_held_to_its_entry_and_rests_on_no_floor():
    for other, cause in [
        (design(kernel="star"), "another kernel"),
        (design(levels=None), "other levels"),
        (design(given=1), "another candidate"),
        (design(AXES[::-1]), "another candidate"),
        (scaled(1 + F(1, 10**50)), "the ends are not"),
    ]:
        assert cause in refusal_of(verify_space_answer, other, entry=encode(design()))
    assert "rests on no floor" in refusal_of(verify_space_answer, design(), floor=b"{}")


def test_a_design_and_a_set_of_the_torus_do_not_serve_each_other():
    axes = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]]
    plain = design(axes, 4, "periodic", "1", None)
    plain["candidate"]["permutation"] = axes[1] + axes[2]
    torus = {key: part for key, part in plain.items() if key not in ("kernel", "levels")}
    torus["format"] = "torusqmc-space-certificate"
    verify_space_answer(torus, entry=encode(torus))
    assert "another candidate" in refusal_of(verify_space_answer, plain, entry=encode(torus))
    assert "another candidate" in refusal_of(verify_space_answer, torus, entry=encode(plain))
    assert "only a design" in refusal_of(verify_space_answer, torus | {"levels": "4"})


@pytest.mark.parametrize("key", [{"kernel": "centered"}, {"levels": "5"}, {"levels": None}])
def test_no_other_format_takes_the_keys_of_a_design(key, tmp_path):
    for root in PLANE, STORED:
        document = json.loads((root / summary_rows(root)[0]["certificate"]).read_text())
        write_text(tmp_path, "certificates/old.json", json.dumps(document | key))
        assert "only a design" in refusal_of(check_certificate, tmp_path / "certificates/old.json")
    entry = encode({"format": "torusqmc-catalog", "version": 1, **key})
    assert "only a design" in refusal_of(verify_answer, entry, {})


@pytest.mark.parametrize(
    ("column", "lie"),
    [
        *[("measure", "MD"), ("measure", ""), ("levels", ""), ("levels", "2"), ("gamma", "1")],
        *[("discrepancy", "0.1"), ("discrepancy", ""), ("permutation", "1 3 0 2"), ("status", "proved")],
        ("discrepancy", "-" + row_of(design())["discrepancy"]),
        *[("formal", "true"), ("gap", "0"), ("wce2_lower", "0")],
    ],
)
def test_a_row_that_lies_about_a_design_is_refused(column, lie, tmp_path):
    save(tmp_path, design())
    assert column in refusal_of(check_summary, tmp_path, as_csv([row_of(design()) | {column: lie}]))


def test_a_row_of_a_design_needs_the_three_columns(tmp_path):
    document = design(kernel="periodic", gamma="1", levels=None)
    save(tmp_path, document)
    for lacking in ["measure"], ["discrepancy"], ["levels"], ["measure", "discrepancy", "levels"]:
        row = {column: text for column, text in row_of(document).items() if column not in lacking}
        assert "is missing" in refusal_of(check_summary, tmp_path, as_csv([row]))


@pytest.mark.parametrize("root", [PLANE, STORED])
def test_a_row_of_the_torus_has_its_own_measure_and_no_levels(root):
    for old in summary_rows(root):
        measure = NAMES.get(old["gamma"], "") if old.get("smoothness", "1") == "1" else ""
        square = F(old["wce2_upper"]) * FACTORS.get(measure, 1) ** int(old.get("dimension", 2))
        row = old | {
            "measure": measure,
            "discrepancy": decimal(square, root=True) if measure else "",
            "levels": "",
        }
        check_summary(root, as_csv([row]))
        for lie in {"levels": old["n"]}, {"measure": "CD"}, {"discrepancy": old["wce"]}:
            assert "disagrees" in refusal_of(check_summary, root, as_csv([row | lie]))
            assert "`summary`" in refusal_of(check_summary, root, as_csv([old | lie]))
