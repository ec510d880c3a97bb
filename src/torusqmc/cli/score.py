"""`torusqmc score`: measure a point file and compare it with the optimum."""

import json
from fractions import Fraction
from typing import Any

from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.discrepancy.inputs import parse_weight
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import PERIODIC_L2, WRAP_AROUND, Measure, to_float
from torusqmc.discrepancy.pairs import MAX_WORK, squared_errors
from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION, Document
from torusqmc.gamma import MAX_CONVEX_GAMMA, MAX_DIGITS
from torusqmc.pointfiles.read import PointFile, read_point_file

SAME_ERROR = 1e-10  # the relative difference under which two errors are reported as equal
SLOW_WORK = 10**9  # N²·d


def score_file(source: str, gamma: str, *, as_json: bool, **reading: Any) -> None:
    """Print the file's score, and on standard error what was skipped in reading it."""
    weight = parse_weight(gamma)
    file = read_point_file(source, **reading)
    n, dimension = file.points.shape
    if not isinstance(file.points, Lattice) and dimension > 2 and SLOW_WORK < n * n * dimension <= MAX_WORK:
        note(f"in {dimension} dimensions every pair of the {n:,} points is visited, which can take minutes")
    score = _score(file, weight)
    for message in score["notes"]:
        note(message)
    print(json.dumps(score, allow_nan=False) if as_json else _as_text(score, gamma.strip()))


def _score(file: PointFile, gamma: Fraction) -> Document:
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
    try:
        reference, no_reference = _reference(n, dimension, gamma, values["wce"]), None
    except TorusError as error:
        reference, no_reference = None, str(error)
    return {
        "format": "torusqmc-score",
        "version": FORMAT_VERSION,
        "n": n,
        "dimension": dimension,
        "gamma": str(gamma),
        **values,
        "reference": reference,
        "no_reference": no_reference,
        "notes": notes,
    }


def _reference(n: int, dimension: int, gamma: Fraction, error: float | None) -> Document:
    if dimension != 2:
        raise TorusError(f"optimal sets are known in 2 dimensions only, and this set has {dimension}")
    if gamma > MAX_CONVEX_GAMMA:
        raise TorusError(f"optimal sets are known for gamma up to {MAX_CONVEX_GAMMA} only")
    if max(gamma.numerator, gamma.denominator) >= 10**MAX_DIGITS:
        raise TorusError(f"optimal sets need a gamma that is a fraction of up to {MAX_DIGITS} digits")
    if error is None:
        raise TorusError("the error is outside the range of a float")
    from torusqmc.catalog.serve import available_sizes, optimal_points  # the cases above need none of it

    if n not in available_sizes():
        raise TorusError(f"the package has no optimal or best-known set of {n} points")
    best = optimal_points(n, gamma=gamma)
    return {"status": best.status, "wce": best.wce, "ratio": error / best.wce}


def _as_text(score: Document, gamma: str) -> str:
    lines = {"n": score["n"], "dimension": score["dimension"], "gamma": gamma}
    for name in ("wce", "periodic_l2", "wrap_around"):
        lines[name] = "out of range" if score[name] is None else f"{score[name]:.10g}"
    if reference := score["reference"]:
        lines["reference"] = f"{reference['wce']:.10g} ({STATUS_IN_WORDS[reference['status']]})"
        lines["ratio"] = f"{reference['ratio']:.10g} ({_distance(reference)})"
    else:
        lines["reference"] = f"none: {score['no_reference']}"
    return "\n".join(f"{name:<12} {value}" for name, value in lines.items())


def _distance(reference: Document) -> str:
    target = "the optimum" if reference["status"] == "proved" else "the best known"
    excess = reference["ratio"] - 1
    if abs(excess) < SAME_ERROR:
        return f"wce equals {target} to 10 digits"
    return f"wce is {100 * abs(excess):.4g}% {'above' if excess > 0 else 'below'} {target}"
