"""What a run claims, gathered for the sentences of the report and of the closing message."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from gmpy2 import mpq

from torusqmc.files import Document
from torusqmc.methods.table import labelled
from torusqmc.model.case import Case
from torusqmc.model.decimals import decimal_up
from torusqmc.stored.summary import BEST_KNOWN, PROVED, UNDECIDED, Result
from torusqmc.wording import listing, size_ranges, size_runs

_STATUS_WORDS = {
    PROVED: "Proved optimal and verified",
    UNDECIDED: "Undecided between classes (see undecided_with)",
    BEST_KNOWN: "Best known, not proved",
}


def every_gamma_reach(result: Result) -> Fraction:
    """Return the γ up to which a row's `every_gamma` holds."""
    return labelled(Case(result.n, result.space), result.method).reach


def every_gamma_claims(results: Iterable[Result]) -> list[tuple[list[int], str, Fraction]]:
    """Return the sizes, the setting and the reach of each claim that one set is optimal for every γ."""
    sizes_of: dict[tuple[str, Fraction], set[int]] = {}
    for result in in_order_of_space(results):
        if result.every_gamma:
            sizes_of.setdefault((result.space.setting, every_gamma_reach(result)), set()).add(result.n)
    return [(sorted(sizes), setting, reach) for (setting, reach), sizes in sizes_of.items()]


def formal_distance(results: Iterable[Result]) -> Fraction | None:
    """Return the largest distance among Coq's marks, or None if there is no mark or one has no distance."""
    distances = [result.formal_distance for result in results if result.formal]
    known = [distance for distance in distances if distance is not None]
    return max(known) if known and known == distances else None


def in_order_of_space(results: Iterable[Result]) -> list[Result]:
    """Sort by dimension, smoothness, weights and N."""
    return sorted(results, key=lambda each: (each.space.dimension, each.space.smoothness, each.space, each.n))


def cases(results: Iterable[Result]) -> str:
    """Name the N and γ of some results, with the γ that have the same sizes together."""
    results, sizes_of = in_order_of_space(results), defaultdict(list)
    for result in results:
        if result.space.is_torus:
            sizes_of[result.space].append(result.n)
    gammas_of: dict[tuple[str, str], list[str]] = {}
    for space, sizes in sizes_of.items():
        gamma = space.gamma_text if space.has_one_weight else f"({space.gamma_text})"
        gammas_of.setdefault((size_ranges(sizes), space.setting), []).append(gamma)
    named = [
        f"N = {sizes} at γ = {listing(gammas)}{setting}" for (sizes, setting), gammas in gammas_of.items()
    ]
    designs = families(result for result in results if not result.space.is_torus)
    named += [f"N = {size_ranges([each.n for each in alike])} {words}" for words, alike in designs.items()]
    return ", and for ".join(named)


def families(results: Iterable[Result]) -> dict[str, list[Result]]:
    """Group results by their space in words. Latin hypercubes of all sizes go together."""
    grouped = defaultdict(list)
    for result in in_order_of_space(results):
        grouped[Case(result.n, result.space).family("γ")].append(result)
    return {words: sorted(alike, key=lambda result: result.n) for words, alike in grouped.items()}


def summary_in_words(rows: list[Document]) -> str:
    """Say which N and γ have which status, in each dimension and smoothness."""
    settings: dict[str, list[Result]] = {}
    designs: list[Result] = []
    for result in map(Result.of, rows):
        (settings.setdefault(result.space.setting, []) if result.space.is_torus else designs).append(result)
    lines = [line for setting, alike in settings.items() for line in _lines(alike, setting)]
    for family, alike in families(designs).items():
        for status, words in _STATUS_WORDS.items():
            if chosen := [result for result in alike if result.status == status]:
                sizes = ", ".join(size_runs([result.n for result in chosen]))
                among = chosen[0].optimal_among and f", among {chosen[0].optimal_among} only"
                lines.append(f"{words}{among}: N = {sizes} {family}.")
    return "".join(f"{line}\n" for line in lines)


def unreached_in_words(count: int) -> str:
    """Say how many of the cases that were to be proved got a best-known set instead."""
    if count == 0:
        return ""
    which = (
        "1 case that was to be proved got a best-known set"
        if count == 1
        else (f"{count} cases that were to be proved got best-known sets")
    )
    return f"{which}, as no method reaches that far within the budget. `strict: true` refuses such a case.\n"


def _lines(results: Sequence[Result], setting: str) -> list[str]:
    lines = []
    kinds = {
        words: [result for result in results if result.status == status]
        for status, words in _STATUS_WORDS.items()
    }
    kinds["Also checked by Coq"] = [result for result in results if result.formal]
    for words, chosen in kinds.items():
        sizes_by_gamma: dict[str, list[int]] = {}
        for result in chosen:
            sizes_by_gamma.setdefault(result.space.gamma_text, []).append(result.n)
        for listed, alike in groupby(sizes_by_gamma, key=sizes_by_gamma.__getitem__):
            lines.append(f"{words}: N = {', '.join(size_runs(listed))} at γ = {', '.join(alike)}{setting}.")
    if (distance := formal_distance(results)) is not None:
        within = decimal_up(mpq(distance), 2)
        lines.append(f"Coq shows each such optimum unique to within {within}, up to the symmetries.")
    for sizes, _, reach in every_gamma_claims(results):
        always = ", ".join(size_runs(sizes))
        lines.append(f"One set is optimal for every γ in (0, {reach}] at N = {always}{setting}.")
    return lines
