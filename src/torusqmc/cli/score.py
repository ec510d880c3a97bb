"""`torusqmc score`: measure a point file and compare it with the optimum."""

import json
from fractions import Fraction
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.cli.messages import STATUS_IN_WORDS, check_bound, note
from torusqmc.discrepancy.inputs import parse_weight
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import PERIODIC_L2, WRAP_AROUND, Measure, to_float
from torusqmc.discrepancy.pairs import MAX_WORK, squared_errors, visits_every_pair
from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION, Document
from torusqmc.model.decimals import decimal_down, gap_up, root_down
from torusqmc.model.limits import MAX_LATTICE_SIZE
from torusqmc.model.space import Space, parse_weights, served_space
from torusqmc.pointfiles.read import PointFile, read_point_file

SAME_ERROR = 1e-10  # the relative difference under which two errors are reported as equal
MARGIN = Fraction(1, 10**9)  # a float wce² has 10 correct digits or more, so with this it is an upper bound
SLOW_WORK = 10**9  # N²·d


def score_file(
    source: str, gamma: str, *, as_json: bool, smoothness: int = 1, search: bool = False, **reading: Any
) -> None:
    """Print the file's score, and on standard error what was skipped in reading it."""
    own = Measure(parse_weights(gamma, parse_weight), smoothness=smoothness)
    own.space(len(own.weights))  # refuse a bad smoothness before the file is read
    file = read_point_file(source, **reading)
    n, dimension = file.points.shape
    is_slow = visits_every_pair(own.space(dimension)) and SLOW_WORK < n * n * dimension <= MAX_WORK
    if is_slow and not isinstance(file.points, Lattice):
        note(f"in {dimension} dimensions every pair of the {n:,} points is visited, which can take minutes")
    score = _score(file, own, search)
    for message in score["notes"]:
        note(message)
    print(json.dumps(score, allow_nan=False) if as_json else _as_text(score, gamma.strip()))


def _score(file: PointFile, own: Measure, search: bool) -> Document:
    n, dimension = file.points.shape
    measures = {"wce": own, "periodic_l2": PERIODIC_L2, "wrap_around": WRAP_AROUND}
    spaces = [measure.space(dimension) for measure in measures.values()]
    space, squares = spaces[0], _squared_errors(file.points, spaces)
    notes = list(file.notes)
    written = ",".join(map(str, file.gamma)) if isinstance(file.gamma, tuple) else str(file.gamma)
    if file.gamma is not None and written != space.gamma_text:
        notes.append(f"{file.name} was written for gamma = {written}: add --gamma to score it there")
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
        "columns": file.columns,
        "gamma": space.gamma_text,
        "smoothness": space.smoothness,
        **values,
        **_comparison(n, space, values["wce"], search),
        "notes": notes,
    }


def _squared_errors(points: NDArray[np.float64] | Lattice, spaces: list[Space]) -> list[Fraction]:
    """Return wce² in each space. The smoothest is the first to be refused for its size, so it goes first."""
    squares: dict[Space, Fraction] = {}
    for smoothness in sorted({space.smoothness for space in spaces}, reverse=True):
        alike = [space for space in spaces if space.smoothness == smoothness]
        found = points.squared_errors(alike) if isinstance(points, Lattice) else squared_errors(points, alike)
        squares.update(zip(alike, found, strict=True))
    return [squares[space] for space in spaces]


def _comparison(n: int, space: Space, error: float | None, search: bool) -> Document:
    """Return the best set that is at hand, or why there is none, and a lower bound for every set."""
    found: Document = {"reference": None, "no_reference": _obstacle(n, space, error), "bound": None}
    if error is None or found["no_reference"]:
        return found
    from torusqmc.catalog import serve  # the cases above need none of it

    best = serve.points_in_space(n, space) if search else serve.shipped_points(n, space)
    least = (best.wce2_lower if best else None) or serve.least_squared_error(n, space)
    if best:
        check_bound(least, best.wce2_upper, n, space)
        found["reference"] = {"status": best.status, "wce": best.wce, "ratio": error / best.wce}
    else:
        found["no_reference"] = (
            f"no set of {n} points ships for this gamma{space.setting}; --search looks for one"
        )
    if least:
        square = Fraction(error) ** 2 * (1 + MARGIN)
        check_bound(least, square, n, space)
        gap = gap_up(mpq(least), mpq(square))
        found["bound"] = {"wce": float(decimal_down(root_down(mpq(least)), 10)), "gap": float(gap)}
    return found


def _obstacle(n: int, space: Space, error: float | None) -> str | None:
    """Return why no set can be compared with the file: sets are made in fewer spaces than are measured."""
    try:
        served_space(space.weights, space.dimension, space.smoothness)
    except TorusError as refusal:
        return str(refusal)
    if n > MAX_LATTICE_SIZE:
        return f"the package makes no set of over {MAX_LATTICE_SIZE:,} points"
    return "the error is outside the range of a float" if error is None else None


def _as_text(score: Document, gamma: str) -> str:
    lines = {"n": score["n"], "dimension": score["dimension"], "gamma": gamma}
    if score["smoothness"] != 1:
        lines["smoothness"] = score["smoothness"]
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
    if score["columns"]:
        lines["columns"] = ", ".join(name if name.isprintable() else repr(name) for name in score["columns"])
    return "\n".join(f"{name:<12} {value}" for name, value in lines.items())


def _distance(reference: Document) -> str:
    target = {"proved": "the optimum", "lattice": "that lattice"}.get(reference["status"], "the best known")
    excess = reference["ratio"] - 1
    if abs(excess) < SAME_ERROR:
        return f"wce equals {target} to 10 digits"
    if excess < 0 and reference["status"] == "proved":  # but not under the bound, or the data is damaged
        return "wce lies between the proved bounds on the optimum"
    return f"wce is {100 * abs(excess):.4g}% {'above' if excess > 0 else 'below'} {target}"
