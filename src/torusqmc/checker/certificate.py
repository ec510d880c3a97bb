"""One certificate: its checks from `threshold` to `points`, and its theorem."""

import heapq
from collections.abc import Callable, Collection, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from itertools import groupby, zip_longest
from operator import itemgetter
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from . import formats
from .floor import Floor
from .formats import DECIMAL, MAX_N, MAX_TABLES, RATIONAL, REFERENCE, document, follow, read, rows, spell
from .plan import Plan
from .report import Progress, checking, need
from .witness import Witness

SIXTH, TWELFTH = Fraction(1, 6), Fraction(1, 12)
# A certificate's keys and their shapes, by method.
TABLES, OPTIONAL = ("up to", MAX_TABLES, REFERENCE), ("null or", RATIONAL)
COMMON: dict[str, Any] = dict(gamma=RATIONAL, candidate=dict, points=str, lattice_generator=("null or", int))
PRUNED = COMMON | dict(status={"proved", "undecided"}, floor=REFERENCE, plan=REFERENCE, kappa=RATIONAL)
PRUNED |= dict(shards=TABLES, witnesses=TABLES, rivals=list, undecided=list, every_gamma=bool)
PRUNED |= dict(wce2_lower=RATIONAL, wce2_upper=RATIONAL, convexity=OPTIONAL, coordinate_error=RATIONAL)
HEURISTIC = COMMON | dict(status="best-known", floor=("null or", REFERENCE), plan=None, kappa=None)
HEURISTIC |= dict(shards=[], witnesses=[], rivals=[], undecided=[], every_gamma=False)
HEURISTIC |= dict(wce2_lower=OPTIONAL, wce2_upper=RATIONAL, convexity=None, coordinate_error=None)
SHAPES = {"pruned": PRUNED, "exhaustive": PRUNED | dict(floor=None, kappa=None), "heuristic": HEURISTIC}
Certificate = SimpleNamespace  # the keys above, with `path`, `root`, `theta` and `mu`


def read_certificate(path: Path) -> Certificate:
    with checking("format", path):
        method = document(path, "certificate", method=set(SHAPES)).method
        cert = document(path, "certificate", method=method, n=range(1, MAX_N[method] + 1), **SHAPES[method])
        need(0 < cert.gamma <= 6, "gamma is outside (0, 6]")
        unbounded = cert.floor is None and cert.plan is None
        need((cert.wce2_lower is None) == unbounded, "wce2_lower and floor should be null together")
        cert.undecided = [formats.permutation(sigma, cert.n) for sigma in cert.undecided]
        cert.candidate = Witness(cert.candidate, cert.n, cert.gamma)
        cert.path, cert.root = path, path.resolve().parent.parent
        cert.theta, cert.mu = cert.candidate.energy, 1 / cert.gamma
        return cert


def verify(cert: Certificate, passed: set[tuple[str, str]], *, replay: bool) -> str:
    """Return the theorem. `passed` holds (claim, SHA-256) for the work that several γ share."""

    def once(claim: str, sha256: str, path: Path, check: Callable[..., None], *arguments: Any) -> None:
        if (claim, sha256) not in passed:
            with checking(claim, path):
                check(*arguments)
            passed.add((claim, sha256))

    with checking("format", cert.path):
        least, shards = None, [follow(cert.root, shard) for shard in cert.shards]
        if cert.floor:
            floor = Floor(follow(cert.root, cert.floor), cert.n)
            once("floor", cert.floor.sha256, floor.path, floor.check)
            least = floor.bound
        if cert.plan:
            plan = Plan(cert.root, follow(cert.root, cert.plan))
            need((plan.n, plan.method) == (cert.n, cert.method), "the plan has another N or method")
            if cert.method == "pruned":
                need(plan.floor.path == floor.path, "the plan has another floor")
                check_threshold(cert, plan, floor.nu, floor.bound)
                check_screen(cert, plan, floor.nu, floor.bound)
            once("cover", plan.sha256, plan.path, plan.check_cover)
            need(len(shards) == len(plan.shards), "there is not one file for each shard of the plan", "cover")
            for index, shard in enumerate(shards):
                plan.nodes(shard, index)
            least = check_exclusion(cert, shards, [follow(cert.root, table) for table in cert.witnesses])
        check_enclosure(cert, least)
        check_points(cert, formats.inside(cert.root, cert.points))
    for index, shard in enumerate(shards if replay else []):  # the slow check comes last
        once("replay", cert.shards[index].sha256, shard, plan.replay, shard, index)
    return f"N = {cert.n}, γ = {cert.gamma}: {theorem(cert, replay)}"


def verify_certificate(path: Path, *, replayed: Collection[str] = ()) -> str:
    """Run every check but `summary` and return the theorem. `replayed` has SHA-256s of shards to skip."""
    return verify(read_certificate(path), {("replay", sha256) for sha256 in replayed}, replay=True)


def reaches(epsilon: Fraction, spread: Fraction, n: int) -> bool:
    """Whether ε is at least the ε(n̄) of Lemma 3."""
    return epsilon >= 0 and 12 * n * n * epsilon**2 >= TWELFTH + spread


@checking("threshold")
def check_threshold(cert: Certificate, plan: Plan, nu: Fraction, bound: Fraction) -> None:
    need(Fraction(1, 24) <= nu < SIXTH and 0 < cert.kappa < 1, "nu or kappa is out of range")
    epsilon = (cert.mu - nu) * (1 - cert.kappa) / cert.kappa - 2 * nu
    need(reaches(epsilon, (cert.theta - bound) / (cert.mu - nu), cert.n), "kappa is too large")
    need(bound + (cert.theta - bound) / cert.kappa <= plan.threshold, "the threshold is too low")


@checking("screen")
def check_screen(cert: Certificate, plan: Plan, nu: Fraction, bound: Fraction) -> None:
    if plan.weight:
        need(cert.theta <= plan.level, "the level is below the candidate's energy")
        epsilon = TWELFTH - Fraction(plan.weight, 4 * cert.n**3)
        need(reaches(epsilon, (plan.level - bound) / (SIXTH - nu), cert.n), "the weight is too large")


def bounds(cert: Certificate, table: Path) -> Iterator[tuple[tuple[int, ...], Fraction]]:
    with checking("format", table):
        head = document(table, "witnesses", n=cert.n, gamma=RATIONAL, denominator=int)
        need(head.gamma == cert.gamma, "the witnesses are for another gamma")
        for sigma, row in rows(table, cert.n, witnesses=True):
            data = {"permutation": row[0], "x": row[1], "y": row[2], "denominator": head.denominator}
            yield sigma, Witness(data, cert.n, cert.gamma).bound


@checking("exclusion")
def check_exclusion(cert: Certificate, shards: list[Path], tables: list[Path]) -> Fraction:
    """Return the least bound of the classes that are not excluded."""
    rivals = [Witness(rival, cert.n, cert.gamma) for rival in cert.rivals]
    replaced = {witness.sigma: witness.bound for witness in [*rivals, cert.candidate]}
    need(len(replaced) == len(rivals) + 1, "two rivals, or one and the candidate, share a class")
    least, unmet = cert.candidate.bound, set(cert.undecided)
    need(cert.undecided == sorted(unmet), "the undecided classes do not increase")
    classes = groupby(heapq.merge(*(rows(shard, cert.n) for shard in shards)), itemgetter(0))
    witnessed = groupby(heapq.merge(*(bounds(cert, table) for table in tables)), itemgetter(0))
    total = sum(1 for table in tables for _ in formats.lines(table)) - 2 * len(tables)
    progress = Progress(f"{cert.path.name}, witnesses", total)
    for (sigma, _), (other, group) in zip_longest(classes, witnessed, fillvalue=((cert.n,), iter(()))):
        name = f"the class ({spell(min(sigma, other))})"  # the fill value sorts after every class
        need(sigma >= other, f"{name} has no witness")
        need(sigma == other, f"{name} has a witness but is in no shard")
        found = [bound for _, bound in group]
        bound = replaced.pop(sigma, max(found))
        if bound <= cert.theta and sigma != cert.candidate.sigma:
            need(sigma in unmet, f"{name} is not excluded")
            unmet.remove(sigma)
            least = min(least, bound)
        progress.add(len(found))
    need(not replaced, "the candidate's class, or a rival's, is in no shard")
    need(not unmet, "a class is wrongly listed as undecided")
    need(cert.status == ("undecided" if cert.undecided else "proved"), "the status is wrong")
    return least


@checking("enclosure")
def check_enclosure(cert: Certificate, least: Fraction | None) -> None:
    n, gamma, best, m = cert.n, cert.gamma, cert.candidate, cert.convexity
    lower, upper, proved = cert.wce2_lower, cert.wce2_upper, cert.status == "proved"
    need(n * n * upper >= gamma**2 * cert.theta + gamma / 6, "wce2_upper is below the candidate's value")
    need(lower is None or n * n * lower <= gamma**2 * least + gamma / 6, "wce2_lower is too high")
    need(not proved or (upper - lower) * 10**20 <= lower, "the enclosure is too wide")
    if m is not None:
        need(m > 0 and reaches(cert.mu - TWELFTH - m, cert.theta / cert.mu, n), "the convexity is not proved")
    elif cert.method != "heuristic":
        need(best.bound == cert.theta, "there is no convexity, and the candidate is not an exact minimiser")
    on_grid = all((n * best.x[i], n * best.y[i]) == (i * best.d, best.sigma[i] * best.d) for i in range(n))
    g = best.sigma[1] if n > 1 else 1
    lattice = on_grid and all(best.sigma[i] == i * g % n for i in range(n))
    need(cert.lattice_generator == (g if lattice else None), "lattice_generator is wrong")
    universal = proved and gamma == 6 and best.bound == cert.theta and on_grid
    need(universal or not cert.every_gamma, "every_gamma is not proved")


def check_points(cert: Certificate, path: Path) -> None:
    n, best, m, error = cert.n, cert.candidate, cert.convexity, cert.coordinate_error
    with checking("points", path):
        text = formats.read_text(path).replace("\r\n", "\n").removesuffix("\n")
        head, *table = (line.split(",") for line in text.split("\n", n + 1))
        shaped = head == ["x", "y"] and [len(row) for row in table] == [2] * n
        need(shaped, "the file is not the header x,y and N points")
        points = read(table, ("exactly", n, ("exactly", 2, DECIMAL)), "a coordinate")
        axes = enumerate([best.x, best.y])
        r = max(abs(points[i][axis] - Fraction(z[i], best.d)) for axis, z in axes for i in range(n))
        need(r * 10**25 <= 1, "a point differs from the candidate's")
    if error is not None:
        close = r <= error and (m is None or n * m * (error - r) ** 2 >= 2 * (cert.theta - best.bound))
        need(close, "coordinate_error is too small", "points")


def theorem(cert: Certificate, replayed: bool) -> str:
    n, cell, upper = cert.n, f"({spell(cert.candidate.sigma)})", digits(cert.wce2_upper, ROUND_CEILING)
    lower = None if cert.wce2_lower is None else digits(cert.wce2_lower, ROUND_FLOOR)
    if cert.status == "best-known":
        text = f"best known, optimality is NOT proved. A set in the cell {cell} has wce² ≤ {upper}."
        return text + (f" No {n} points have a wce² below {lower}." if lower else "")
    skipped = "NOT a full proof, as the replay was skipped. If the shard files are complete:"
    exact = cert.wce2_lower == cert.wce2_upper
    value = f"is exactly {cert.wce2_upper}" if exact else f"lies in [{lower}, {upper}]"
    text = f"{cert.status + '.' if replayed else skipped} The least wce² of any {n} points {value}. "
    if cert.status == "undecided":
        others = ", ".join(f"({spell(sigma)})" for sigma in cert.undecided)
        return text + f"Every optimal set lies in the class of one of {cell}, {others}."
    text += f"Up to the torus symmetries exactly one set attains it. It lies in the cell {cell}, and the "
    error = digits(cert.coordinate_error, ROUND_CEILING, 3)
    text += f"point file is within {error} of it in each coordinate."
    return text + (" It is optimal for every γ in (0, 6]." if cert.every_gamma else "")


def digits(value: Fraction, rounding: str, count: int = 25) -> str:
    return f"{Context(prec=count, rounding=rounding).divide(value.numerator, value.denominator):g}"
