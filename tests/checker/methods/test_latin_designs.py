"""The methods `latin` and `grid`: evidence made by brute force passes, and each tampering is refused."""

import json
import shutil
from decimal import Context
from fractions import Fraction as F
from functools import cache
from importlib.resources import files
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from proof_editing import Evidence, as_csv, encode, grid_energy, plain_floor, shift, summary_rows, write_text
from space_editing import STORED

from torusqmc.checker import (
    Refusal,
    check_certificate,
    check_intervals,
    check_summary,
    load_replay,
    replay_shard,
    run,
    verify_answer,
    verify_space_answer,
    verify_space_entry,
)
from torusqmc.checker.checks.design_error import design_wce2
from torusqmc.checker.formats.space import Space
from torusqmc.checker.formats.witness import Witness
from torusqmc.checker.methods.latin.cost import design_cost
from torusqmc.checker.methods.latin.grid import least_shifted
from torusqmc.checker.methods.latin.plan import MAX_THRESHOLD, bands_of

DATA = files("torusqmc") / "data"
AMONG = "Latin designs at the midpoints"


# docs/theory/latin.md, word for word.


def errors(levels, n):
    return [n * sum(level < k for level in levels) - len(levels) * k for k in range(n + 1)]


@cache
def g(levels, n):
    return sum(e * e for e in errors(levels, n))


def cost(sigma):
    return sum(g(frozenset(sigma[:j]), len(sigma)) for j in range(len(sigma)))


def images(sigma):
    n = len(sigma)
    for first in sigma, [list(sigma).index(level) for level in range(n)]:
        for second in first, first[::-1]:
            yield list(second)
            yield [n - 1 - level for level in second]


def shifted_images(sigma):
    n = len(sigma)
    return [[(s[(i + j) % n] - s[j]) % n for i in range(n)] for s in images(sigma) for j in range(n)]


@cache
def best(n):
    """The least cost and its classes, from the shortest paths to all 2ᴺ sets."""
    paths = {frozenset(): (0, [[]])}
    for size in range(1, n + 1):
        for levels in map(frozenset, combinations(range(n), size)):
            least = min(paths[levels - {a}][0] for a in levels)
            last = [a for a in levels if paths[levels - {a}][0] == least]
            paths[levels] = least + g(levels, n), [[*s, a] for a in last for s in paths[levels - {a}][1]]
    least, designs = paths[frozenset(range(n))]
    return least, sorted(sigma for sigma in designs if sigma == min(images(sigma)))


@cache
def value(levels, n, low, high):
    """The value of a set's view, as the least over all paths of the set itself."""
    e = errors(levels, n)
    share = e[low] ** 2 + 2 * sum(x * x for x in e[low + 1 : high]) + e[high] ** 2
    later = [value(levels | {level}, n, low, high) for level in range(n) if level not in levels]
    return share + min(later, default=0)


def count_nodes(n, cuts, threshold):
    layer, nodes = {frozenset(): 0}, 0
    for _ in range(n - n // 2):
        reached = {}
        for levels, p in layer.items():
            for child in (levels | {level} for level in range(n) if level not in levels):
                name = min(child, frozenset(n - 1 - a for a in child), key=lambda s: sum(2**a for a in s))
                reached.setdefault(name, []).append(p + 2 * g(levels, n))
        bounds = {name: sum(value(name, n, *band) for band in pairwise(cuts)) for name in reached}
        layer = {name: min(ps) for name, ps in reached.items() if min(ps) + bounds[name] <= 2 * threshold}
        nodes += len(layer)
    return nodes


# Evidence.


def claim_of(sigma, kernel, gamma=None):
    """The keys that say what a Latin design is, and its value."""
    n = len(sigma)
    axes = [[2 * i + 1 for i in range(n)], [2 * level + 1 for level in sigma]]
    weights = tuple(map(F, gamma.split(","))) if gamma else ()
    exact = str(design_wce2(Witness((), 2 * n, axes, 0), Space(2, 1, (weights * 2)[:2], kernel)))
    return {
        **{"n": n, "dimension": 2, "smoothness": 1, "kernel": kernel, "gamma": gamma, "levels": str(n)},
        **{"candidate": {"denominator": 2 * n, "coordinates": axes, "given": 0}},
        **{"wce2_lower": exact, "wce2_upper": exact, "status": "proved", "lattice_generator": None},
    }


def decimal(number, rounding="ROUND_CEILING", root=False):
    context = Context(prec=40, rounding=rounding)
    quotient = context.divide(F(number).numerator, F(number).denominator)
    return f"{context.sqrt(quotient) if root else quotient:f}"


class Design(Evidence):
    def start(self, **keys):
        self.certificate = {
            **{"format": "torusqmc-design-certificate", "version": 1, "every_gamma": False},
            **dict.fromkeys(["points", "floor", "kappa", "convexity"]),
            **{key: [] for key in ("witnesses", "rivals", "undecided")},
            **{"coordinate_error": f"1/{10**30}", **keys},
        }

    def choose(self, sigma):
        """Take another candidate, with its true value."""
        self.certificate |= claim_of(sigma, self.certificate["kernel"], self.certificate["gamma"])

    def save(self, root):
        self.save_evidence(root)
        candidate = self.certificate["candidate"]
        axes = [[decimal(F(x, candidate["denominator"])) for x in axis] for axis in candidate["coordinates"]]
        write_text(root, "points.csv", "\n".join(map(",".join, ["xy", *zip(*axes, strict=True)])))
        text = json.dumps(self.certificate | {"points": "points.csv"})
        return root / write_text(root, "certificates/design.json", text)["path"]

    def replay(self, root):
        self.save_evidence(root)
        return replay_shard(root, root / "plan.json", root / "shard0.jsonl")

    def list_classes(self, classes):
        self.certificate["optima"] = self.shards[0]["rows"] = sorted(classes)

    def row(self):
        c = self.certificate
        return {
            **{
                key: c[key] for key in ("n", "dimension", "smoothness", "gamma", "levels", "status", "method")
            },
            **{"measure": "CD", "optimal_among": AMONG, "optimal_classes": len(c["optima"])},
            **dict.fromkeys(["wce", "discrepancy"], decimal(c["wce2_upper"], root=True)),
            **{"wce2_lower": decimal(c["wce2_lower"], "ROUND_FLOOR"), "wce2_upper": decimal(c["wce2_upper"])},
            **{"wce2_exact": c["wce2_upper"], "coordinate_error": "1e-30"},
            **{"points": "points.csv", "certificate": "certificates/design.json"},
            **dict.fromkeys(["gap", "every_gamma", "lattice_generator", "permutation", "undecided_with"], ""),
        }


class Latin(Design):
    def __init__(self, n=6, cuts=(0, 2, 4, 6), slack=0, kernel="centered"):
        least, classes = best(n)
        self.floor = None
        self.plan = {"format": "torusqmc-plan", "version": 1, "n": n, "method": "latin"}
        self.plan |= {"floor": None, "screen": None, "shards": [list(cuts)]}
        self.shards = [{"head": {"format": "torusqmc-shard", "version": 1, "n": n, "index": 0}}]
        self.start(method="latin", **claim_of(classes[0][::-1], kernel))
        self.list_classes(classes)
        self.search_to(least + slack)

    def search_to(self, threshold):
        self.plan["threshold"] = str(threshold)
        self.shards[0]["head"]["nodes"] = count_nodes(self.plan["n"], self.plan["shards"][0], threshold)


def shipped(name):
    return (DATA / f"{name}.json").read_bytes()


def grid_answer(name, gamma="3/2"):
    entry = json.loads(shipped(name))
    classes = entry.get("classes") or [list(least_shifted(tuple(entry["candidate"]["permutation"])))]
    least = min(map(grid_energy, classes)) if len(classes) > 1 else None
    optima = [sigma for sigma in classes if least is None or grid_energy(sigma) == least]
    sigma = [(level + 2) % entry["n"] for level in optima[-1][::-1]]
    return claim_of(sigma, "periodic", gamma) | {"method": "grid", "optima": optima}


class Grid(Design):
    def __init__(self, root, name="n011", gamma="3/2"):
        shutil.unpack_archive(DATA / f"evidence/{name}.tar.xz", root)
        write_text(root, "evidence.json", json.dumps(json.loads(shipped(name))["evidence"]))
        self.load(root, root / "evidence.json")
        self.start(**grid_answer(name, gamma))

    def loser(self):
        return max(self.shards[0]["rows"], key=grid_energy)


def refused(claim, words, function, *arguments, **keywords):
    with pytest.raises(Refusal, match=words) as caught:
        function(*arguments, **keywords)
    assert caught.value.claim == claim


# The lemmas, and the replay against brute force.


@pytest.mark.parametrize("kernel", ["centered", "star"])
def test_the_error_is_the_cost_and_a_constant(kernel):
    designs = list(permutations(range(5)))
    assert [design_cost(sigma) for sigma in designs] == [cost(sigma) for sigma in designs]
    assert len({F(claim_of(sigma, kernel)["wce2_upper"]) - F(cost(sigma), 5**6) for sigma in designs}) == 1


@pytest.mark.parametrize("n", range(1, 8))
def test_the_shortest_paths_are_the_best_of_all_designs(n):
    least, classes = best(n)
    at_most = {sigma for sigma in permutations(range(n)) if cost(sigma) <= least}
    assert at_most == {tuple(image) for sigma in classes for image in images(sigma)}
    assert set(map(cost, at_most)) == {least}


def symmetric_cuts(n):
    for count in range(n // 2 + 1):
        for inner in combinations(range(1, n // 2 + 1), count):
            yield sorted({0, n, *inner, *(n - cut for cut in inner)})


@pytest.mark.parametrize("n", range(1, 9))
def test_the_replay_agrees_with_brute_force_for_all_cuts(n, tmp_path):
    load_replay(2, method="latin")
    least, _ = best(n)
    for cuts in symmetric_cuts(n):
        for slack in 0, least // 4, MAX_THRESHOLD - least:
            proof = Latin(n, cuts, slack)
            assert proof.replay(tmp_path) == proof.certificate["shards"][0]["sha256"]
        if least > 0:
            proof.search_to(least - 1)
            refused("replay", "not of the least cost", proof.replay, tmp_path)
            proof.list_classes([])
            proof.replay(tmp_path)


def test_layers_that_take_many_batches_agree_with_a_search_of_all_sets(tmp_path, monkeypatch):
    monkeypatch.setattr("torusqmc.checker.methods.latin.search.BATCH", 3)
    for slack in 0, 10**6:
        Latin(11, [0, 4, 7, 11], slack).replay(tmp_path)


def test_the_widest_sets_and_values_fit_their_integers():
    from torusqmc.checker.methods.latin import layer, search, views

    n, cuts = 62, (0, *range(1, 62, 5), 62)
    table = views.views_of(bands_of(cuts, n))
    assert table.bound(range(n)) == 0 < table.values.max() <= views.MAX_VALUE
    for levels in map(frozenset, [range(31), range(1, 62, 2), range(1, 62), range(40, 62)]):
        children = [levels | {a} for a in range(n) if a not in levels]
        p = 2 * g(levels, n)
        kept = [child for child in children if p + table.bound(child) <= 2 * MAX_THRESHOLD]
        names = {min(sum(2**a for a in child), sum(2 ** (61 - a) for a in child)) for child in kept}
        start = np.array([(sum(2**a for a in levels), 0)], layer.NODE)
        parts = (
            search.Search(n, table, 2 * MAX_THRESHOLD, lambda count: None).next_layer([start]).take_parts()
        )
        assert names and sorted(np.concatenate(parts).tolist()) == [(name, p) for name in sorted(names)]


def test_a_class_of_the_plane_is_named_by_its_least_image():
    rng = np.random.default_rng(0)
    for n in 1, 2, 3, 7, 12, 260:  # the last has levels that take two bytes
        sigma = rng.permutation(n).tolist()
        assert list(least_shifted(tuple(sigma))) == min(shifted_images(sigma))


# `latin`.


@pytest.mark.parametrize("kernel", ["centered", "star"])
@pytest.mark.parametrize("n", [1, 2, 7, 10])
def test_a_latin_design_passes_at_every_entry_point(n, kernel, tmp_path):
    proof = Latin(n, [0, n], kernel=kernel)
    proof.certificate["candidate"]["coordinates"] = [
        axis[1:] + axis[:1] for axis in proof.certificate["candidate"]["coordinates"]
    ]  # the runs may come in any order
    theorems = [check_certificate(proof.save(tmp_path)).theorem]
    entry = encode(proof.certificate)
    theorems += [verify_space_entry(entry, tmp_path, None, replay=replay) for replay in (True, False)]
    for theorem in theorems:
        assert (
            f"optimal among {AMONG}: their least wce² is exactly {proof.certificate['wce2_upper']}."
            in theorem
        )
        assert f"exactly {len(best(n)[1])} class" in theorem
        assert "Nothing is claimed of other sets" in theorem and " points" not in theorem
    assert ["NOT a full proof" in theorem for theorem in theorems] == [False, False, True]
    assert [": proved." in theorem for theorem in theorems] == [True, True, False]
    assert "receipt" in verify_space_entry(entry, tmp_path, None, replayed=[proof.replay(tmp_path)])
    refused("format", "takes no witnesses", verify_space_entry, entry, tmp_path, tmp_path / "points.csv")


def change(part, **values):
    return lambda proof: getattr(proof, part).update(values)


def move_ends(lower, upper):
    def move(proof):
        shift(proof.certificate, "wce2_lower", lower)
        shift(proof.certificate, "wce2_upper", upper)

    return move


def edit_candidate(**values):
    return lambda proof: proof.certificate["candidate"].update(values)


def repeat_a_level(proof):
    _, second = proof.certificate["candidate"]["coordinates"]
    second[0] = second[1]


def add_an_axis(proof):
    proof.certificate["dimension"] = 3
    axes = proof.certificate["candidate"]["coordinates"]
    axes.append(axes[0])


TINY = F(1, 10**60)
# For certificates and answers, with either method.
FALSE_CLAIMS = [
    ("enclosure", "an end is not", move_ends(-TINY, -TINY)),
    ("enclosure", "an end is not", move_ends(TINY, TINY)),
    ("enclosure", "an end is not", move_ends(-TINY, 0)),
    ("enclosure", "an end is not", move_ends(0, TINY)),
    ("enclosure", "lattice_generator", change("certificate", lattice_generator=1)),
    ("design", "not balanced", repeat_a_level),
    ("format", "given runs|another candidate", edit_candidate(given=1)),
    ("format", "N levels|other levels", change("certificate", levels=None)),
    ("format", "kernel", change("certificate", kernel="mixture", gamma=None)),
    ("format", "kernel", change("certificate", kernel="extreme", gamma=None)),
    ("format", "kernel", change("certificate", kernel="periodic", gamma="1,2")),
    ("format", "should be", change("certificate", status="best-known")),
    ("format", "should be", change("certificate", status="undecided")),
    ("format", "should be", change("certificate", method="heuristic")),
    ("format", "optima", change("certificate", optima=[])),
    ("format", "optima", change("certificate", optima=None)),
    ("format", "optima", lambda proof: proof.certificate.pop("optima")),
    ("format", "method", lambda proof: proof.certificate.pop("method")),
    (
        "format",
        "do not increase",
        lambda proof: proof.certificate["optima"].extend(proof.certificate["optima"]),
    ),
]
FALSE_CERTIFICATES = [
    ("points", "too small", change("certificate", coordinate_error="-1")),
    ("format", "every_gamma", change("certificate", every_gamma=True)),
    ("format", "kappa", change("certificate", kappa="1/2")),
    ("format", "reach", change("certificate", reach="6")),
    ("format", "undecided", change("certificate", undecided=[[0, 1, 2, 3, 4, 5]])),
    ("format", "witnesses", change("certificate", witnesses=[{"path": "plan.json", "sha256": ""}])),
    ("format", "another N or method", change("plan", method="grid")),
    ("format", "another N or method", change("plan", n=5)),
    ("format", "another dimension", change("plan", dimension=3)),
    ("cover", "one file for each", lambda proof: proof.shards.clear()),
    ("replay", "more nodes", lambda proof: proof.shards[0]["head"].update(nodes=3)),
    ("replay", "not 1000000", lambda proof: proof.shards[0]["head"].update(nodes=10**6)),
]
TIED = 10  # the least N with two best classes
WORSE = list(range(TIED))


def crown_a_worse_design(proof):
    proof.choose(WORSE)
    proof.list_classes([WORSE])
    proof.search_to(cost(WORSE))


def drop_a_class_everywhere(proof):
    proof.list_classes(best(TIED)[1][:-1])


def drop_the_candidates_class(proof):
    proof.list_classes(best(TIED)[1][1:])


def pass_off_a_narrower_search(proof):
    proof.plan["threshold"] = str(2 * best(TIED)[0])


FALSE_LATIN = [
    ("format", "kernel", change("certificate", kernel="periodic", gamma="3/2")),
    ("format", "not a permutation", change("certificate", optima=[[0] * TIED])),
    ("format", "not a permutation", lambda proof: proof.shards[0]["rows"].append([9] * TIED)),
    ("format", "limit of 62", change("certificate", n=63)),
    ("format", "another N or method", change("plan", method="pruned")),
    ("format", "not an integer", change("plan", threshold="100001/2")),
    ("format", "past the limit", change("plan", threshold=str(2**29))),
    ("format", "under 0", change("plan", threshold="-1")),
    ("format", "rational", change("plan", threshold=None)),
    ("format", "screen", change("plan", screen={"level": "1"})),
    ("format", "integers", change("plan", shards=[[0, "10"]])),
    *[
        ("cover", "from 0 to N", change("plan", shards=[cuts]))
        for cuts in ([], [0], [2, 8], [0, 4, 6], [10, 0])
    ],
    *[
        ("cover", "increase", change("plan", shards=[c]))
        for c in ([0, 6, 4, 10], [0, 0, 10], [0, 11, -1, 10])
    ],
    ("cover", "symmetric", change("plan", shards=[[0, 3, 10]])),
    ("optima", "above the threshold", lambda proof: proof.search_to(best(TIED)[0] - 1)),
    ("optima", "above the threshold", lambda proof: proof.choose(WORSE)),
    ("optima", "another cost", lambda proof: (proof.choose(WORSE), proof.search_to(cost(WORSE)))),
    ("optima", "shard's rows", lambda proof: proof.certificate.update(optima=best(TIED)[1][:1])),
    ("optima", "shard's rows", lambda proof: proof.shards[0].update(rows=best(TIED)[1][:1])),
    ("optima", "shard's rows", lambda proof: proof.certificate.update(optima=[WORSE, *best(TIED)[1]])),
    ("optima", "another cost", lambda proof: proof.list_classes([WORSE, *best(TIED)[1]])),
    ("optima", "least member", lambda proof: proof.list_classes([max(images(best(TIED)[1][0]))])),
    ("optima", "not among", drop_the_candidates_class),
    ("replay", "is missing", drop_a_class_everywhere),
    ("replay", "is missing", crown_a_worse_design),
    ("replay", "more nodes", pass_off_a_narrower_search),
]


@pytest.mark.parametrize(("claim", "words", "tamper"), FALSE_CLAIMS + FALSE_CERTIFICATES + FALSE_LATIN)
def test_a_false_latin_certificate_is_refused(claim, words, tamper, tmp_path):
    proof = Latin(TIED, [0, 4, 6, 10])
    tamper(proof)
    refused(claim, words, check_certificate, proof.save(tmp_path))


def test_a_latin_design_has_two_axes_and_one_shard(tmp_path):
    for proof in Latin(), Grid(tmp_path):
        add_an_axis(proof)
        proof.save_evidence(tmp_path)
        refused("format", "dimension", verify_space_entry, encode(proof.certificate), tmp_path, None)
    proof = Latin()
    proof.plan["shards"] *= 2
    proof.shards *= 2
    refused("format", "1 entries", check_certificate, proof.save(tmp_path))


@pytest.mark.parametrize(
    ("claim", "words", "plan"),
    [
        ("cover", "views are past", {"n": 62, "shards": [[0, 31, 62]]}),
        ("cover", "symmetric", {"shards": [[0, 1, 6]]}),
        ("format", "limit of 62", {"n": 63}),
        ("format", "no search", {"dimension": 3}),
        ("format", "no search", {"method": "grid"}),
    ],
)
def test_a_replay_alone_holds_its_plan_to_the_limits(claim, words, plan, tmp_path):
    proof = Latin()
    proof.plan |= plan
    refused(claim, words, proof.replay, tmp_path)


def latin_entry(root):
    proof = Latin(TIED, [0, 4, 6, 10])
    proof.save(root)
    return proof, encode(proof.certificate)


def test_a_latin_entry_serves_both_kernels_and_only_its_own_claim(tmp_path):
    proof, entry = latin_entry(tmp_path)
    answer = proof.certificate
    first, second, *_ = best(TIED)[1]
    verify_space_answer(answer, entry=entry)
    verify_space_answer(
        claim_of(first[::-1], "star") | {"method": "latin", "optima": answer["optima"]}, entry=entry
    )
    for claim, words, other in [
        ("enclosure", "an end is not", {"kernel": "star"}),
        ("optima", "other optima", {"optima": [first]}),
        ("format", "another candidate", claim_of(second, "centered")),
        ("format", "another candidate", claim_of(WORSE, "centered")),
        ("format", "another N", Latin().certificate),
        ("format", "`grid` needs", claim_of(first, "periodic", "1") | {"method": "grid", "optima": [WORSE]}),
    ]:
        refused(claim, words, verify_space_answer, answer | other, entry=entry)


def heuristic_of(certificate):
    plain = {key: part for key, part in certificate.items() if key != "optima"}
    plain |= dict.fromkeys(["wce2_lower", "plan", "floor", "coordinate_error"])
    return plain | {"method": "heuristic", "status": "best-known", "shards": []}


def test_a_proved_design_needs_its_own_kind_of_entry(tmp_path):
    proof, entry = latin_entry(tmp_path)
    answer = proof.certificate
    plain = heuristic_of(answer)
    verify_space_answer(plain, entry=encode(plain))
    refused("format", "needs an entry", verify_space_answer, answer)
    refused("format", "needs an entry", verify_space_answer, answer, floor=b"{}")
    for other in encode(plain), shipped("n010"), shipped("n233_to12"), shipped("n010_d3_gamma1"):
        refused("format", "should be one of", verify_space_answer, answer, entry=other)
    refused("format", "another status", verify_space_answer, plain, entry=entry)
    proud = plain | {"status": "proved", "wce2_lower": plain["wce2_upper"]}
    for other in None, entry, encode(plain), encode(proud):
        refused("format", "should be best-known", verify_space_answer, proud, entry=other)


def test_nothing_else_has_the_key_optima(tmp_path):
    plain = heuristic_of(Latin().certificate) | {"optima": None}
    words = "has the key optima"
    refused("format", words, verify_space_answer, plain)
    refused("format", words, verify_space_entry, encode(plain), tmp_path, None)
    refused("format", words, verify_answer, encode(json.loads(shipped("n005")), optima=None), {})
    lattice = shipped("n005_r2_gamma100")
    refused("format", words, verify_space_answer, json.loads(lattice) | {"optima": None}, entry=lattice)
    for root in STORED, STORED.parent / "version1":
        document = json.loads((root / summary_rows(root)[0]["certificate"]).read_text())
        (tmp_path / "old.json").write_bytes(encode(document, optima=None))
        refused("format", words, check_certificate, tmp_path / "old.json")
    (tmp_path / "old.json").write_bytes(encode({"format": "torusqmc-intervals", "version": 1, "optima": []}))
    refused("format", words, check_intervals, tmp_path / "old.json")


@pytest.mark.parametrize(("claim", "words", "tamper"), FALSE_CLAIMS)
def test_a_false_answer_is_refused(claim, words, tamper, tmp_path):
    grid = Design()
    grid.start(**grid_answer("n011"))
    for proof, entry in latin_entry(tmp_path), (grid, shipped("n011")):
        tamper(proof)
        refused(claim, words, verify_space_answer, proof.certificate, entry=entry)


def test_the_summary_says_among_which_designs_and_how_many(tmp_path, capsys):
    proof, _ = latin_entry(tmp_path)
    row = proof.row()
    write_text(tmp_path, "tables/summary.csv", as_csv([row]))
    assert run(tmp_path) == run(tmp_path / row["certificate"]) == 0
    assert capsys.readouterr().err.count("1 of 1 summary rows") == 2
    for column, lies in {
        "optimal_among": ["", "all sets"],
        "optimal_classes": ["", "1", "16"],
        "gap": ["0"],
    }.items():
        for lie in lies:
            refused("summary", column, check_summary, tmp_path, as_csv([row | {column: lie}]))
    for lacking in {"optimal_among"}, {"optimal_classes"}, {"optimal_among", "optimal_classes"}:
        shorter = {column: row[column] for column in row.keys() - lacking}
        refused("summary", "is missing", check_summary, tmp_path, as_csv([shorter]))


@pytest.mark.parametrize("folder", ["version1", "designs"])
def test_any_other_row_leaves_both_columns_empty_or_out(folder):
    root = STORED.parent / folder
    old = summary_rows(root)[0]
    empty = {"optimal_among": "", "optimal_classes": ""}
    check_summary(root, as_csv([old | empty]))
    for more in empty | {"optimal_among": AMONG}, empty | {"optimal_classes": "0"}, {"optimal_among": ""}:
        refused("summary", "optimal_", check_summary, root, as_csv([old | more]))


# `grid`.


@pytest.mark.parametrize("n", range(1, 8))
def test_the_planes_entry_gives_the_best_of_all_periodic_designs(n):
    energies = {(0, *rest): grid_energy((0, *rest)) for rest in permutations(range(1, n))}
    least = min(energies.values())
    winners = [sigma for sigma in energies if energies[sigma] == least]
    optima = [list(sigma) for sigma in winners if list(sigma) == min(shifted_images(sigma))]
    answer = claim_of(winners[-1], "periodic", "100") | {"method": "grid", "optima": optima}
    assert F(answer["wce2_upper"]) == (100**2 * least + F(100, 6)) / n**2
    verify_space_answer(answer, entry=shipped(f"n{n:03}"))


@pytest.mark.parametrize("gamma", ["3/2", "1000"])
def test_a_grid_design_passes_at_any_weight(gamma, tmp_path):
    proof = Grid(tmp_path, gamma=gamma)
    proof.plan["reach"] = "1"
    theorem = check_certificate(proof.save(tmp_path)).theorem
    assert f"optimal among {AMONG}: their least wce² is exactly {proof.certificate['wce2_upper']}." in theorem
    assert f"exactly {len(proof.certificate['optima'])} class" in theorem
    assert "cyclic shifts" in theorem and " points" not in theorem
    for name in "n011", "n016", "n035_to3_2", "n233_to12":
        verify_space_answer(grid_answer(name, gamma), entry=shipped(name))


def lower_by_a_hair(proof):
    return str(grid_energy(proof.certificate["optima"][0]) - TINY)


def crown_a_loser(proof):
    loser = proof.loser()
    proof.choose(loser)
    proof.certificate["optima"] = [loser]
    proof.plan["screen"] = None


def hide_the_winners(proof):
    crown_a_loser(proof)
    proof.list_classes(proof.certificate["optima"])


def rename_the_classes(proof):
    proof.list_classes([max(shifted_images(sigma)) for sigma in proof.certificate["optima"]])


def add_a_loser(proof):
    proof.certificate["optima"] = sorted([proof.loser(), *proof.certificate["optima"]])


FALSE_GRID = [
    ("format", "kernel", change("certificate", kernel="centered", gamma=None)),
    ("format", "starts at 0", lambda proof: proof.certificate["optima"][0].reverse()),
    ("format", "another N or method", change("plan", method="wide", reach="12")),
    ("format", "another N or method", change("plan", method="exhaustive")),
    ("floor", "bound", lambda proof: shift(proof.floor, "bound", "1/1000")),
    ("threshold", "above", lambda proof: proof.plan.update(threshold=lower_by_a_hair(proof))),
    ("threshold", "above", lambda proof: proof.choose(list(range(11)))),
    ("threshold", "nu is out", lambda proof: setattr(proof, "floor", plain_floor(11) | {"nu": "1/25"})),
    ("screen", "level", lambda proof: proof.plan["screen"].update(level=lower_by_a_hair(proof))),
    ("screen", "too large", lambda proof: proof.plan["screen"].update(weight=11**3 // 3)),
    ("cover", "no shard covers", change("plan", shards=[[[0, 2]]])),
    ("optima", "is worse", crown_a_loser),
    ("optima", "that tie", add_a_loser),
    ("optima", "that tie", lambda proof: proof.shards[0]["rows"].remove(proof.certificate["optima"][0])),
    ("optima", "not among", rename_the_classes),
    ("replay", "is missing", hide_the_winners),
    ("replay", "is missing", lambda proof: proof.shards[0]["rows"].remove(proof.loser())),
]


@pytest.mark.parametrize(("claim", "words", "tamper"), FALSE_CLAIMS + FALSE_CERTIFICATES + FALSE_GRID)
def test_a_false_grid_certificate_is_refused(claim, words, tamper, tmp_path):
    proof = Grid(tmp_path)
    tamper(proof)
    refused(claim, words, check_certificate, proof.save(tmp_path))


def test_a_grid_answer_is_held_to_its_entrys_classes_and_limits():
    answer, entry = grid_answer("n016"), json.loads(shipped("n016"))
    under = str(grid_energy(answer["optima"][0]) - TINY)
    refused("threshold", "above", verify_space_answer, answer, entry=encode(entry, threshold=under))
    refused("level", "above", verify_space_answer, answer, entry=encode(entry, level=under))
    refused(
        "optima", "that tie", verify_space_answer, answer | {"optima": entry["classes"]}, entry=encode(entry)
    )
    loser = max(entry["classes"], key=grid_energy)
    worse = answer | claim_of(loser, "periodic", "1") | {"optima": [loser]}
    refused("optima", "is worse", verify_space_answer, worse, entry=encode(entry, level="1"))

    answer, entry = grid_answer("n233_to12"), shipped("n233_to12")
    other = [i * 55 % 233 for i in range(233)]
    worse = answer | claim_of(other, "periodic", "1")
    refused("optima", "is worse", verify_space_answer, worse, entry=entry)
    refused("optima", "that tie", verify_space_answer, answer | {"optima": [other]}, entry=entry)


def test_a_grid_answer_rests_on_two_kinds_of_entry_and_no_other(tmp_path):
    proof = Grid(tmp_path)
    proof.save(tmp_path)
    exhaustive = json.loads(shipped("n011")) | {"method": "exhaustive", "floor": None, "threshold": None}
    exhaustive["evidence"]["floor"] = None
    for name, entry in [
        ("n016", shipped("n016_to12")),
        ("n035_to3_2", shipped("n035")),
        ("n013", shipped("n013_r2_gamma100")),
        ("n011", shipped("n011_d3_gamma1")),
        ("n011", encode(exhaustive)),
        ("n011", encode(proof.certificate)),
    ]:
        refused("format", "`grid` needs", verify_space_answer, grid_answer(name), entry=entry)
    for name in "n016", "n233_to12":
        refused("format", "another N", verify_space_answer, proof.certificate, entry=shipped(name))
    refused("format", "needs an entry", verify_space_answer, proof.certificate)
    lattice = shipped("n233_to12")
    refused(
        "format",
        "proved design",
        verify_space_answer,
        json.loads(lattice) | {"method": "grid"},
        entry=lattice,
    )
