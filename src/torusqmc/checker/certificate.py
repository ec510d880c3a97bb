"""One certificate: its checks from `threshold` to `points`, and its theorem."""

import heapq
from collections.abc import Collection, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from itertools import groupby, zip_longest
from operator import itemgetter
from pathlib import Path

from .floor import Floor
from .formats import (
    MAX_N,
    MAX_TABLES,
    Permutation,
    agree,
    array,
    decimal,
    document,
    header,
    inside,
    integer,
    lines,
    permutation,
    rational,
    read_text,
    reference,
    rows,
    spell,
)
from .plan import Plan
from .report import Progress, Refusal, about, need
from .witness import Witness

SIXTH, TWELFTH = Fraction(1, 6), Fraction(1, 12)


class Certificate:
    def __init__(self, path: Path) -> None:
        with about(path):
            self.data = data = document(read_text(path), "certificate")
            self.path, self.root = path, path.resolve().parent.parent
            self.method, self.status = data["method"], data["status"]
            need(self.method in list(MAX_N), "format", "the method is unknown")
            heuristic = self.method == "heuristic"
            statuses = ["best-known"] if heuristic else ["proved", "undecided"]
            need(self.status in statuses, "format", "the status does not go with the method")
            self.n = integer(data["n"], "n", 1, MAX_N[self.method])
            self.gamma = rational(data["gamma"], "gamma")
            need(0 < self.gamma <= 6, "format", "gamma is outside (0, 6]")
            need(type(data["every_gamma"]) is bool, "format", "every_gamma is not a boolean")
            if heuristic:
                agree(data, plan=None, kappa=None, convexity=None, coordinate_error=None, every_gamma=False)
                agree(data, shards=[], witnesses=[], rivals=[], undecided=[])
            if self.method == "exhaustive":
                agree(data, floor=None, kappa=None)
            if unbounded := heuristic and data["floor"] is None:
                agree(data, wce2_lower=None)
            self.lower = None if unbounded else rational(data["wce2_lower"], "wce2_lower")
            self.upper = rational(data["wce2_upper"], "wce2_upper")
            self.error = None if heuristic else rational(data["coordinate_error"], "coordinate_error")
            self.convexity = None if data["convexity"] is None else rational(data["convexity"], "convexity")
            self.undecided = [permutation(sigma, self.n) for sigma in array(data["undecided"], "undecided")]
            self.candidate = Witness(data["candidate"], self.n, self.gamma)
            self.theta, self.mu = self.candidate.energy, 1 / self.gamma

    def verify(self, passed: set[tuple[str, str]], *, replay: bool) -> str:
        """Return the theorem. `passed` holds (check, SHA-256) for the work that several γ share."""
        with about(self.path):
            data, least, shards = self.data, None, []
            floor_file = None if data["floor"] is None else reference(self.root, data["floor"])
            if floor_file:
                floor = Floor(floor_file.path, self.n)
                if ("floor", floor_file.sha256) not in passed:
                    floor.check()
                    passed.add(("floor", floor_file.sha256))
                least = floor.bound
            if self.method != "heuristic":
                plan = Plan(self.root, reference(self.root, data["plan"]))
                need(
                    (plan.n, plan.method) == (self.n, self.method),
                    "format",
                    "the plan has another N or method",
                )
                if self.method == "pruned":
                    need(plan.floor_file == floor_file, "format", "the plan has another floor")
                    self.check_threshold_and_screen(plan)
                if ("cover", plan.file.sha256) not in passed:
                    plan.check_cover()
                    passed.add(("cover", plan.file.sha256))
                shards = [
                    reference(self.root, shard) for shard in array(data["shards"], "shards", MAX_TABLES)
                ]
                need(
                    len(shards) == len(plan.shards),
                    "cover",
                    "there is not one file for each shard of the plan",
                )
                for index, shard in enumerate(shards):
                    plan.nodes(shard.path, index)
                least = self.check_exclusion([shard.path for shard in shards])
            self.check_enclosure(least)
            self.check_points()
        for index, shard in enumerate(shards):  # the slow check comes last
            if replay and ("replay", shard.sha256) not in passed:
                from .replay import check_replay  # only the replay needs Numba

                check_replay(plan, shard.path, index)
                passed.add(("replay", shard.sha256))
        return self.theorem(replay)

    def absorbs(self, epsilon: Fraction, spread: Fraction) -> bool:
        """The inequality that Lemmas 5, 8 and 10 share."""
        return epsilon >= 0 and 12 * self.n**2 * epsilon**2 >= TWELFTH + spread

    def check_threshold_and_screen(self, plan: Plan) -> None:
        nu, bound, kappa = plan.floor.nu, plan.floor.bound, rational(self.data["kappa"], "kappa")
        need(Fraction(1, 24) <= nu < SIXTH and 0 < kappa < 1, "threshold", "nu or kappa is out of range")
        epsilon = (self.mu - nu) * (1 - kappa) / kappa - 2 * nu
        need(self.absorbs(epsilon, (self.theta - bound) / (self.mu - nu)), "threshold", "kappa is too large")
        need(bound + (self.theta - bound) / kappa <= plan.threshold, "threshold", "the threshold is too low")
        if plan.weight:
            need(self.theta <= plan.level, "screen", "the level is below the candidate's energy")
            epsilon = TWELFTH - Fraction(plan.weight, 4 * self.n**3)
            need(
                self.absorbs(epsilon, (plan.level - bound) / (SIXTH - nu)),
                "screen",
                "the weight is too large",
            )

    def bounds(self, path: Path) -> Iterator[tuple[Permutation, Fraction]]:
        with about(path):
            head = header(path, "witnesses", n=self.n)
            need(
                rational(head["gamma"], "gamma") == self.gamma,
                "format",
                "the witnesses are for another gamma",
            )
            for sigma, row in rows(path, self.n, witnesses=True):
                data = {"permutation": row[0], "x": row[1], "y": row[2], "denominator": head["denominator"]}
                yield sigma, Witness(data, self.n, self.gamma).bound

    def check_exclusion(self, shards: list[Path]) -> Fraction:
        """Return the least bound of the classes that are not excluded."""
        tables = [
            reference(self.root, t).path for t in array(self.data["witnesses"], "witnesses", MAX_TABLES)
        ]
        rivals = [Witness(rival, self.n, self.gamma) for rival in array(self.data["rivals"], "rivals")]
        replaced = {witness.sigma: witness.bound for witness in [*rivals, self.candidate]}
        need(
            len(replaced) == len(rivals) + 1,
            "exclusion",
            "two rivals, or one and the candidate, share a class",
        )
        classes = groupby(heapq.merge(*(rows(shard, self.n) for shard in shards)), itemgetter(0))
        witnessed = groupby(heapq.merge(*map(self.bounds, tables)), itemgetter(0))
        least, unmet = self.candidate.bound, set(self.undecided)
        need(self.undecided == sorted(unmet), "exclusion", "the undecided classes do not increase")
        progress = Progress(f"{self.path.name}, witnesses", sum(sum(1 for _ in lines(t)) - 2 for t in tables))
        done = 0
        for (sigma, _), (other, group) in zip_longest(classes, witnessed, fillvalue=((self.n,), iter(()))):
            if sigma != other:
                lack = "has no witness" if sigma < other else "has a witness but is in no shard"
                raise Refusal("exclusion", f"the class ({spell(min(sigma, other))}) {lack}")
            found = [bound for _, bound in group]
            bound = replaced.pop(sigma, max(found))
            if bound <= self.theta and sigma != self.candidate.sigma:
                need(sigma in unmet, "exclusion", f"the class ({spell(sigma)}) is not excluded")
                unmet.remove(sigma)
                least = min(least, bound)
            progress.show(done := done + len(found))
        need(not replaced, "exclusion", "the candidate's class, or a rival's, is in no shard")
        need(not unmet, "exclusion", "a class is wrongly listed as undecided")
        need((self.status == "proved") != bool(self.undecided), "exclusion", "the status is wrong")
        return least

    def wce2(self, energy: Fraction) -> Fraction:
        return (self.gamma**2 * energy + self.gamma / 6) / self.n**2

    def check_enclosure(self, least: Fraction | None) -> None:
        n, best, m, exact = self.n, self.candidate, self.convexity, self.candidate.bound == self.theta
        need(self.upper >= self.wce2(self.theta), "enclosure", "wce2_upper is below the candidate's value")
        if self.lower is not None:
            need(least is not None and self.lower <= self.wce2(least), "enclosure", "wce2_lower is too high")
            tight = (self.upper - self.lower) * 10**20 <= self.lower
            need(tight or self.status != "proved", "enclosure", "the enclosure is too wide")
        if m is not None:
            convex = m > 0 and self.absorbs(self.mu - TWELFTH - m, self.theta / self.mu)
            need(convex, "enclosure", "the convexity is not proved")
        elif self.method != "heuristic":
            need(exact, "enclosure", "there is no convexity, and the candidate is not an exact minimiser")
        on_grid = all(
            (n * best.x[i], n * best.y[i]) == (i * best.d, best.sigma[i] * best.d) for i in range(n)
        )
        g = best.sigma[1] if n > 1 else 1
        generator = g if on_grid and all(best.sigma[i] == i * g % n for i in range(n)) else None
        need(
            repr(self.data["lattice_generator"]) == repr(generator), "enclosure", "lattice_generator is wrong"
        )
        universal = self.status == "proved" and self.gamma == 6 and exact and on_grid
        need(universal or not self.data["every_gamma"], "enclosure", "every_gamma is not proved")

    def check_points(self) -> None:
        best, path = self.candidate, inside(self.root, self.data["points"])
        with about(path):
            table = [line.split(",") for line in read_text(path).splitlines()[: self.n + 2]]
            shaped = (
                len(table) == self.n + 1 and table[0] == ["x", "y"] and all(len(row) == 2 for row in table)
            )
            need(shaped, "points", "the file is not the header x,y and N points")
            r = max(
                abs(decimal(row[axis], "a coordinate") - Fraction(value, best.d))
                for axis, values in enumerate([best.x, best.y])
                for row, value in zip(table[1:], values, strict=True)
            )
            need(r * 10**25 <= 1, "points", "a point differs from the candidate's")
        if self.error is not None:
            m, slack = self.convexity, self.error - r
            close = slack >= 0 and (m is None or self.n * m * slack**2 >= 2 * (self.theta - best.bound))
            need(close, "points", "coordinate_error is too small")

    def theorem(self, replayed: bool) -> str:
        n, cell, upper = self.n, f"({spell(self.candidate.sigma)})", digits(self.upper, ROUND_CEILING)
        lower = None if self.lower is None else digits(self.lower, ROUND_FLOOR)
        if self.error is None:
            text = f"best known, optimality is NOT proved. A set in the cell {cell} has wce² ≤ {upper}."
            text += f" No {n} points have a wce² below {lower}." if lower else ""
            return f"N = {n}, γ = {self.gamma}: {text}"
        value = f"is exactly {self.upper}" if self.lower == self.upper else f"lies in [{lower}, {upper}]"
        text = f"The least wce² of any {n} points {value}. "
        if self.status == "proved":
            text += (
                f"Up to the torus symmetries exactly one set attains it. It lies in the cell {cell}, and the "
            )
            text += f"point file is within {digits(self.error, ROUND_CEILING, 3)} of it in each coordinate."
            text += " It is optimal for every γ in (0, 6]." if self.data["every_gamma"] else ""
        else:
            others = ", ".join(f"({spell(sigma)})" for sigma in self.undecided)
            text += f"Every optimal set lies in the class of one of {cell}, {others}."
        verdict = (
            f"{self.status}."
            if replayed
            else "NOT a full proof, as the replay was skipped. If the shard files are complete:"
        )
        return f"N = {n}, γ = {self.gamma}: {verdict} {text}"


def digits(value: Fraction, rounding: str, count: int = 25) -> str:
    return f"{Context(prec=count, rounding=rounding).divide(value.numerator, value.denominator):g}"


def verify_certificate(path: Path, *, replayed: Collection[str] = ()) -> str:
    """Run every check but `summary` and return the theorem. `replayed` has SHA-256s of shards to skip."""
    return Certificate(path).verify({("replay", sha256) for sha256 in replayed}, replay=True)
