"""`torusqmc score`: measure a point file and compare it with the optimum."""

import json
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.discrepancy.inputs import parse_weight
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import PERIODIC_L2, WRAP_AROUND, Measure, to_float
from torusqmc.discrepancy.pairs import MAX_WORK, squared_errors
from torusqmc.errors import TorusError
from torusqmc.exact.decimals import decimal_down, gap_up, root_down
from torusqmc.files import FORMAT_VERSION, Document
from torusqmc.gamma import MAX_DIGITS
from torusqmc.limits import MAX_BEST_KNOWN_SIZE, MAX_LATTICE_SIZE
from torusqmc.pointfiles.read import PointFile, read_point_file

SAME_ERROR = 1e-10  # the relative difference under which two errors are reported as equal
SLOW_WORK = 10**9  # N²·d


def score_file(source: str, gamma: str, *, as_json: bool, search: bool = False, **reading: Any) -> None:
    """Print the file's score, and on standard error what was skipped in reading it."""
    weight = parse_weight(gamma)
    file = read_point_file(source, **reading)
    n, dimension = file.points.shape
    if not isinstance(file.points, Lattice) and dimension > 2 and SLOW_WORK < n * n * dimension <= MAX_WORK:
        note(f"in {dimension} dimensions every pair of the {n:,} points is visited, which can take minutes")
    score = _score(file, weight, search)
    for message in score["notes"]:
        note(message)
    print(json.dumps(score, allow_nan=False) if as_json else _as_text(score, gamma.strip()))


def _score(file: PointFile, gamma: Fraction, search: bool) -> Document:
    n, dimension = file.points.shape
    measures = {"wce": Measure(gamma), "periodic_l2": PERIODIC_L2, "wrap_around": WRAP_AROUND}
    gammas = [measure.gamma for measure in measures.values()]
    points = file.points
    squares = points.squared_errors(gammas) if isinstance(points, Lattice) else squared_errors(points, gammas)
    notes = list(file.notes)
    if file.gamma not in (None, gamma):
        notes.append(f"{file.name} was written for gamma = {file.gamma}: add --gamma to score it there")
    values: dict[str, Any] = dict.fromkeys(measures)
    for (name, measure), square in zip(measures.items(), squares, strict=True):
        try:
            values[name] = to_float(measure.square(square, dimension), root=True)
        except TorusError as error:  # in thousands of dimensions one measure can leave the range alone
            notes.append(f"{name}: {error}")
    return {
        "format": "torusqmc-score",
        "version": FORMAT_VERSION,
        "n": n,
        "dimension": dimension,
        "gamma": str(gamma),
        **values,
        **_comparison(n, dimension, gamma, values["wce"], search),
        "notes": notes,
    }


def _comparison(n: int, dimension: int, gamma: Fraction, error: float | None, search: bool) -> Document:
    """Return the best set that is at hand, or why there is none, and a lower bound for every set."""
    found: Document = {
        "reference": None,
        "no_reference": _obstacle(n, dimension, gamma, error),
        "bound": None,
    }
    if error is None or found["no_reference"]:
        return found
    from torusqmc.catalog import serve  # the cases above need none of it

    best = serve.optimal_points(n, gamma) if search else serve.shipped_points(n, gamma)
    if best:
        found["reference"] = {"status": best.status, "wce": best.wce, "ratio": error / best.wce}
    else:
        found["no_reference"] = f"no set of {n} points ships for this gamma; --search looks for one"
    if n <= MAX_BEST_KNOWN_SIZE:
        least = mpq((best and best.wce2_lower) or serve.least_squared_error(n, gamma))
        # The float error has 15 correct digits, and the margin keeps the gap a bound.
        gap = gap_up(least, mpq(error) ** 2 * (1 + mpq(1, 10**14)))
        found["bound"] = {"wce": float(decimal_down(root_down(least), 10)), "gap": float(gap)}
    return found


def _obstacle(n: int, dimension: int, gamma: Fraction, error: float | None) -> str | None:
    if dimension != 2:
        return f"optimal sets are known in 2 dimensions only, and this set has {dimension}"
    if max(gamma.numerator, gamma.denominator) >= 10**MAX_DIGITS:
        return f"optimal sets need a gamma that is a fraction of up to {MAX_DIGITS} digits"
    if n > MAX_LATTICE_SIZE:
        return f"the package makes sets of up to {MAX_LATTICE_SIZE:,} points"
    return "the error is outside the range of a float" if error is None else None


def _as_text(score: Document, gamma: str) -> str:
    lines = {"n": score["n"], "dimension": score["dimension"], "gamma": gamma}
    for name in ("wce", "periodic_l2", "wrap_around"):
        lines[name] = "out of range" if score[name] is None else f"{score[name]:.10g}"
    if reference := score["reference"]:
        lines["reference"] = f"{reference['wce']:.10g} ({STATUS_IN_WORDS[reference['status']]})"
        lines["ratio"] = f"{reference['ratio']:.10g} ({_distance(reference)})"
    else:
        lines["reference"] = f"none: {score['no_reference']}"
    if (bound := score["bound"]) and not (reference and reference["status"] == "proved"):
        lines["bound"] = (
            f"{bound['wce']:.10g} (proved; wce is at most {100 * bound['gap']:g}% above the optimum)"
        )
    return "\n".join(f"{name:<12} {value}" for name, value in lines.items())


def _distance(reference: Document) -> str:
    target = {"proved": "the optimum", "lattice": "that lattice"}.get(reference["status"], "the best known")
    excess = reference["ratio"] - 1
    if abs(excess) < SAME_ERROR:
        return f"wce equals {target} to 10 digits"
    return f"wce is {100 * abs(excess):.4g}% {'above' if excess > 0 else 'below'} {target}"
