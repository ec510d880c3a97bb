"""Rewrite the manual's generated tables, each between two comments that name it: `make docs-tables`."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from functools import cache, partial
from pathlib import Path

import pandas as pd
import yaml

import torusqmc
from torusqmc import PointSet, available_sizes, optimal_points
from torusqmc.model.case import Case
from torusqmc.model.symmetry import format_cell
from torusqmc.paper.design_tables import beside_the_tables
from torusqmc.wording import size_runs

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(<!-- generated: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)
_GAMMAS = ("1", "3/2", "6")
_LISTED_BEST_KNOWN = (*range(1, 65), 128, 256)


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


@cache
def shipped(gamma: str, status: str, dimension: int = 2, smoothness: int = 1) -> list[int]:
    sizes = available_sizes(gamma, dimension=dimension, smoothness=smoothness)
    return [n for n in sizes if sizes[n] == status]


def six_digits(value: float) -> str:
    return f"{value:#.6g}"


def described(best: PointSet) -> str:
    """Name a lattice by its generator, and any other set by its ranks."""
    if best.lattice_generator is None:
        return f"`{format_cell(best.permutation, best.n)}`"
    return f"lattice, g = {best.lattice_generator}"


def optimum(by_gamma: dict[str, PointSet]) -> str:
    """Name the optimum of one size, for each γ if it changes."""
    gammas_of: dict[str, list[str]] = {}
    for gamma, best in by_gamma.items():
        gammas_of.setdefault(described(best), []).append(gamma)
    if len(gammas_of) == 1:
        return next(iter(gammas_of))
    return "<br>".join(f"γ = {', '.join(gammas)}: {name}" for name, gammas in gammas_of.items())


def proved(gammas: Sequence[str], dimension: int = 2, smoothness: int = 1) -> str:
    """Return the wce of each size that is proved at any of these γ."""
    sizes = {gamma: shipped(gamma, "proved", dimension, smoothness) for gamma in gammas}
    rows = []
    for n in sorted(set().union(*sizes.values())):
        space = {"dimension": dimension, "smoothness": smoothness}
        sets = {gamma: optimal_points(n, gamma, **space) for gamma in gammas if n in sizes[gamma]}
        if any(best.status != "proved" for best in sets.values()):
            raise SystemExit(f"N = {n} ships as proved, and an answer is not")
        errors = [six_digits(sets[gamma].wce) if gamma in sets else "best known only" for gamma in gammas]
        rows.append([n, *errors, optimum(sets)])
    return markdown(["N", *(f"wce, γ = {gamma}" for gamma in gammas), "optimum"], rows)


def best_known() -> str:
    rows = []
    for n in _LISTED_BEST_KNOWN:
        if n in shipped("6", "best-known"):
            best = optimal_points(n, 6)
            percent = (100 * Decimal(str(best.gap))).quantize(Decimal("0.01"), ROUND_CEILING)
            rows.append([n, six_digits(best.wce), f"{percent}%", best.lattice_generator or ""])
    return markdown(["N", "wce, γ = 6", "gap", "g, if a lattice"], rows)


@cache
def latin_sizes(measure: str) -> list[int]:
    sizes = available_sizes(measure=measure, levels="n")
    return [n for n in sizes if sizes[n] == "proved"]


def latin() -> str:
    """Return the best Latin designs of two factors. CD and L2-star have the same."""
    rows = []
    for n in sorted({*latin_sizes("CD"), *latin_sizes("WD")} - {1}):
        row: list[object] = [n, "", "", "", "", "", ""]
        if n in latin_sizes("CD"):
            centred, star = (optimal_points(n, measure=each, levels=n) for each in ("CD", "L2-star"))
            square = centred.squared_discrepancy
            row[1:4] = (
                f"{float(square):#.9g}",
                centred.optimal_classes,
                published(Case(n, centred.space), square),
            )
            row[4] = f"{float(star.squared_discrepancy):#.9g}"
        if n in latin_sizes("WD"):
            wrapped = optimal_points(n, measure="WD", levels=n)
            row[5:] = f"{float(wrapped.squared_discrepancy):#.9g}", wrapped.optimal_classes
        rows.append(row)
    return markdown(["N", "CD²", "optima", "published CD²", "L2-star²", "WD²", "optima"], rows)


def published(case: Case, square: Fraction) -> str:
    if (beside := beside_the_tables(case, square)) is None:
        return ""
    if beside.verdict == "worse":
        raise SystemExit(f"a published design beats the proved optimum of {case}")
    return "the same" if beside.verdict == "equal" else f"{float(beside.published):#.9g}, **improved**"


def star_records() -> str:
    """Return the free L2-star sets beside the records, which have 12 decimals."""
    records = pd.read_csv(ROOT / "benchmarks/published_l2_star.csv", comment="#")
    cells: dict[int, list[str]] = {}
    for n, dimension, record in records.itertuples(index=False):
        best = optimal_points(n, dimension=dimension, measure="L2-star")
        gain = record - best.discrepancy
        mark = "tied" if abs(gain) < 1e-11 else f"**{-gain / record:+.4%}**".replace("-", "−")
        cells.setdefault(n, []).append(f"{best.discrepancy:.9f}<br>{mark}")
    return markdown(
        ["N", *(f"d = {d}" for d in records.dimension.unique())], ([n, *row] for n, row in cells.items())
    )


def what_is_proved() -> str:
    """Each row is asked for at its largest γ."""
    rows = [
        (2, 1, "every γ ≤ 3/2", "3/2"),
        (2, 1, "every γ ≤ 6", "6"),
        (2, 1, "every γ ≤ 12", "12"),
        (2, 2, "every γ ≤ 100", "100"),
        *((3, 1, f"γ = {gamma}", gamma) for gamma in _GAMMAS),
    ]
    return markdown(
        ["dimension", "smoothness", "weight", "proved optimal for N"],
        ([d, r, words, ", ".join(size_runs(shipped(gamma, "proved", d, r)))] for d, r, words, gamma in rows),
    )


def shipped_best_known() -> str:
    rows = [(2, "every γ ≤ 3/2", "3/2"), (2, "every γ in (3/2, 6]", "6")]
    rows += [(3, f"γ = {gamma}", gamma) for gamma in (*_GAMMAS, "12")]
    return markdown(
        ["dimension", "weight", "best known for N"],
        ([d, words, ", ".join(size_runs(shipped(gamma, "best-known", d)))] for d, words, gamma in rows),
    )


def config_keys() -> str:
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8"))
    defaults = yaml.safe_load((ROOT / "config/config.yaml").read_text(encoding="utf-8"))
    rows = []
    for key, rule in schema["properties"].items():
        default = defaults[key]
        if isinstance(default, list):
            default = ", ".join(size_runs(default) if key == "sizes" else map(str, default))
        shown = f"`{str(default).lower()}`" if default not in ("", {}) else "none"
        rows.append([f"`{key}`", shown, rule["title"], rule["description"]])
    return markdown(["key", "default", "meaning", "must be"], rows)


def library() -> str:
    """For those who read the plain Markdown, where the docstrings are not filled in."""
    rows = []
    for name in torusqmc.__all__:
        public = getattr(torusqmc, name)
        if callable(public) and public is not torusqmc.TorusError:
            signature = inspect.signature(public)
            bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
            summary = (inspect.getdoc(public) or "").partition("\n")[0]
            rows.append([f"`{name}{inspect.Signature(bare)}`", summary])
    return markdown(["in `torusqmc`", "what it is"], rows)


TABLES: dict[str, Callable[[], str]] = {
    "what-is-proved": what_is_proved,
    "shipped-best-known": shipped_best_known,
    "plane": partial(proved, _GAMMAS),
    "wide": partial(proved, ["12"]),
    "cube": partial(proved, _GAMMAS, dimension=3),
    "fibonacci": partial(proved, ["1", "100"], smoothness=2),
    "best-known": best_known,
    "latin": latin,
    "star-records": star_records,
    "config": config_keys,
    "library": library,
}


def refreshed(text: str) -> str:
    """Return a page with its tables made afresh. Markdown needs the empty lines around them."""
    return BLOCK.sub(lambda block: f"{block[1]}\n{TABLES[block[2]]()}\n{block[3]}", text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
