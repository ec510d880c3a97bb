"""`torusqmc score`: measure a point file and compare it with the optimum."""

import json
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from gmpy2 import mpq

from torusqmc.cli.messages import check_bound, note, status_in_words
from torusqmc.discrepancy.inputs import parse_weight
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import to_float
from torusqmc.discrepancy.pairs import MAX_WORK, squared_errors, visits_every_pair
from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION, Document
from torusqmc.model.case import Case
from torusqmc.model.decimals import decimal_down, gap_up, root_down
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE, MAX_DIMENSION, MAX_LATTICE_SIZE, MAX_LEVELS
from torusqmc.model.measures import MEASURES, PERIODIC, Measure
from torusqmc.model.space import Space, fitted_space, parse_weights, served_space
from torusqmc.pointfiles.read import PointFile, read_point_file

SAME_ERROR = 1e-10  # the relative difference under which two errors are reported as equal
MARGIN = Fraction(1, 10**9)  # a float wce² has 10 correct digits or more, so with this it is an upper bound
_AT_A_MIDPOINT = 1e-13
SLOW_WORK = 10**9  # N²·d
# A lattice's parameters give only the periodic measures. The others get up to a few seconds on its points.
QUICK_COORDINATES = 2**19  # N·d
QUICK_WORK = 2 * 10**8


def score_file(
    source: str,
    gamma: str | None,
    *,
    as_json: bool,
    smoothness: int = 1,
    measure: str | None = None,
    search: bool = False,
    **reading: Any,
) -> None:
    """Print the file's score, and on standard error what was skipped in reading it."""
    named = None if measure is None else served_space(gamma, 1, smoothness, measure=measure).measure
    gamma = "1" if gamma is None else gamma
    weights = parse_weights(gamma, parse_weight)
    fitted_space(weights, len(weights), smoothness)  # refuse a bad smoothness before the file is read
    file = read_point_file(source, closed=bool(named and named.kernel != PERIODIC), **reading)
    n, dimension = file.points.shape
    space = Space.of_measure(named, dimension) if named else fitted_space(weights, dimension, smoothness)
    is_slow = visits_every_pair(space) and SLOW_WORK < n * n * dimension <= MAX_WORK
    if is_slow and not isinstance(file.points, Lattice):
        note(f"in {dimension} dimensions every pair of the {n:,} points is visited, which can take minutes")
    score, left_out = _score(file, space, named, search)
    for message in score["notes"]:
        note(message)
    print(json.dumps(score, allow_nan=False) if as_json else _as_text(score, gamma.strip(), left_out))


def _score(file: PointFile, space: Space, named: Measure | None, search: bool) -> tuple[Document, list[str]]:
    """Return the score, and the keys of the measures that were not computed."""
    n, dimension = file.points.shape
    measures = {"wce": (space, Fraction(1))}
    measures |= {each.key: (Space.of_measure(each, dimension), each.base) for each in MEASURES.values()}
    squares = _squared_errors(file, [own for own, _ in measures.values()])
    notes = list(file.notes)
    written = ",".join(map(str, file.gamma)) if isinstance(file.gamma, tuple) else str(file.gamma)
    if file.gamma is not None and not named and written != space.gamma_text:
        notes.append(f"{file.name} was written for gamma = {written}: add --gamma to score it there")
    values: dict[str, Any] = dict.fromkeys(measures)
    if left_out := [name for name, (own, _) in measures.items() if own not in squares]:
        notes.append(
            f"{', '.join(left_out)}: not computed, since they need all the points of this large lattice; "
            "for them, score a file of its points"
        )
    for name, (own, base) in measures.items():
        try:
            if own in squares:
                values[name] = to_float(base**dimension * squares[own], root=True)
        except TorusError as error:  # in thousands of dimensions one measure can leave the range alone
            notes.append(f"{name}: {error}")
    return {
        "format": "torusqmc-score",
        "version": FORMAT_VERSION,
        "n": n,
        "dimension": dimension,
        "columns": file.columns,
        "gamma": space.to_document()["gamma"],
        "smoothness": space.smoothness,
        "measure": named and named.name,
        **values,
        **_comparison(n, _with_its_levels(file, space) if named else space, values["wce"], named, search),
        "notes": notes,
    }, left_out


def _squared_errors(file: PointFile, spaces: list[Space]) -> dict[Space, Fraction]:
    """Return wce² in each space, but for a large lattice only in the periodic ones."""
    lattice = file.points
    if not isinstance(lattice, Lattice):
        return dict(zip(spaces, squared_errors(file.closed_points, spaces), strict=True))
    periodic = [space for space in spaces if space.is_periodic]
    squares = dict(zip(periodic, lattice.squared_errors(periodic), strict=True))
    closed, (n, dimension) = [space for space in spaces if space not in squares], lattice.shape
    work = n * n * dimension if visits_every_pair(closed[0]) else 0
    if n * dimension <= QUICK_COORDINATES and work <= QUICK_WORK:
        squares.update(zip(closed, squared_errors(file.closed_points, closed), strict=True))
    return squares


def _with_its_levels(file: PointFile, space: Space) -> Space:
    """Return the space of a file's reference. A design is compared with those on the same levels."""
    n = file.points.shape[0]
    if levels := _balanced_levels(file):
        return replace(space, levels=levels)
    if isinstance(file.points, Lattice) or not 1 < n <= MAX_LEVELS or space.dimension > MAX_DIMENSION:
        return space
    if abs(np.sort(file.closed_points, axis=0).T - (np.arange(n) + 0.5) / n).max() > _AT_A_MIDPOINT:
        return space
    from torusqmc.catalog.entries import Catalog
    from torusqmc.catalog.serve import serving

    latin = replace(space, levels=(n,) * space.dimension)
    # Free periodic sets have a bound, so they stay the reference unless a proved design ships.
    return latin if not space.is_periodic or serving(Case(n, latin), Catalog()) else space


def _balanced_levels(file: PointFile) -> tuple[int, ...]:
    """Return the numbers of levels of a table of integers, if it is one of the designs that have them."""
    counts = file.units.level_counts if file.units else ()
    if not counts or max(counts) > MAX_LEVELS:
        return ()
    levels = (file.closed_points * counts).astype(int).T
    uses = (np.bincount(axis, minlength=count) for axis, count in zip(levels, counts, strict=True))
    return counts if all(np.ptp(each) <= 1 for each in uses) else ()


def _comparison(n: int, space: Space, error: float | None, named: Measure | None, search: bool) -> Document:
    """Return the best set that is at hand, or why there is none, and a lower bound for every set."""
    found: Document = {"reference": None, "no_reference": _obstacle(n, space, error), "bound": None}
    if error is None or found["no_reference"]:
        return found
    from torusqmc.catalog import serve  # the cases above need none of it

    best = serve.points_in_space(n, space) if search else serve.shipped_points(n, space)
    least = (best.wce2_lower if best and not best.optimal_among else None) or serve.least_squared_error(
        n, space
    )
    if best:
        check_bound(least, best.wce2_upper, n, space)
        found["reference"] = {"status": best.status, "wce": best.wce, "ratio": error / best.wce}
        found["reference"] |= {"discrepancy": best.discrepancy, "levels": best.level_counts} if named else {}
        found["reference"] |= {"optimal_among": best.optimal_among} if best.optimal_among else {}
    else:
        wanted = f"{named.name if named else 'this gamma'}{space.setting}"
        found["no_reference"] = f"no set of {n} points ships for {wanted}; --search looks for one"
    if least:
        square = Fraction(error) ** 2 * (1 + MARGIN)
        check_bound(least, square, n, space)
        gap = gap_up(mpq(least), mpq(square))
        found["bound"] = {"wce": _root_down(least), "gap": float(gap)}
        found["bound"] |= {"discrepancy": _root_down(space.squared_discrepancy(least))} if named else {}
    return found


def _root_down(square: Fraction) -> float:
    return float(decimal_down(root_down(mpq(square)), 10))


def _obstacle(n: int, space: Space, error: float | None) -> str | None:
    """Return why no set can be compared with the file: sets are made in fewer spaces than are measured."""
    try:
        served_space(space.weights, space.dimension, space.smoothness)
    except TorusError as refusal:
        return str(refusal)
    if not space.is_torus and (n > MAX_BEST_KNOWN_SIZE or space.dimension > MAX_DIMENSION):
        return f"designs are made of up to {MAX_BEST_KNOWN_SIZE:,} points and {MAX_DIMENSION} factors"
    if n > MAX_LATTICE_SIZE:
        return f"the package makes no set of over {MAX_LATTICE_SIZE:,} points"
    return "the error is outside the range of a float" if error is None else None


def _as_text(score: Document, gamma: str, left_out: list[str]) -> str:
    named, lines = score["measure"], {"n": score["n"], "dimension": score["dimension"]}
    lines |= {"measure": named} if named else {"gamma": gamma}
    compared, value = (named, "discrepancy") if named else ("wce", "wce")
    if score["smoothness"] != 1:
        lines["smoothness"] = score["smoothness"]
    for name in [*([] if named else ["wce"]), *(measure.key for measure in MEASURES.values())]:
        absent = "not computed" if name in left_out else "out of range"
        lines[name] = absent if score[name] is None else f"{score[name]:.10g}"
    if reference := score["reference"]:
        status = status_in_words(reference["status"], among := reference.get("optimal_among"))
        levels = ", on the same levels" if reference.get("levels") and not among else ""
        lines["reference"] = f"{reference[value]:.10g} ({status}{levels})"
        lines["ratio"] = f"{reference['ratio']:.10g} ({_distance(reference, compared)})"
    else:
        lines["reference"] = f"none: {score['no_reference']}"
    if (bound := score["bound"]) and not (reference and reference["status"] == "proved"):
        lines["bound"] = (
            f"{bound[value]:.10g} (proved; {compared} is at most {100 * bound['gap']:g}% above the optimum)"
        )
    if score["columns"]:
        lines["columns"] = ", ".join(name if name.isprintable() else repr(name) for name in score["columns"])
    return "\n".join(f"{name:<12} {value}" for name, value in lines.items())


def _distance(reference: Document, compared: str) -> str:
    target = {"proved": "the optimum", "lattice": "that lattice"}.get(reference["status"], "the best known")
    target = "the best of those" if "optimal_among" in reference else target
    excess = reference["ratio"] - 1
    if abs(excess) < SAME_ERROR:
        return f"{compared} equals {target} to 10 digits"
    if excess < 0 and reference["status"] == "proved":  # but not under the bound, or the data is damaged
        return f"{compared} lies between the proved bounds on the optimum"
    return f"{compared} is {100 * abs(excess):.4g}% {'above' if excess > 0 else 'below'} {target}"
