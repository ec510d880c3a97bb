"""Write a point set as CSV, .npy or JSON, a block at a time, or a lattice as its parameters."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.files import atomic_path, document_text
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.space import axis_names
from torusqmc.pointfiles.interpret.points import Units
from torusqmc.pointfiles.options import Bounds

if TYPE_CHECKING:
    from torusqmc.pointset import PointSet


@dataclass(frozen=True)
class Sheet:
    """A set as it is written: under a file's column names and in its units, if it has any."""

    point_set: "PointSet"
    names: Sequence[str] | None = None
    units: Units | None = None  # its values are those of the first rows

    def blocks(self) -> Iterator[NDArray[Any]]:
        """Yield the rows. The first block holds all of a design."""
        if self.units is None:
            yield from self.point_set.blocks()
            return
        values, limits, are_integers = self.units
        low, high = np.array(limits).T
        for start in range(0, len(self.point_set), MAX_BEST_KNOWN_SIZE):
            block = (low + self.point_set.rows(start, start + MAX_BEST_KNOWN_SIZE) * (high - low)).clip(
                low, high
            )
            if start == 0:
                block = (
                    block if self.point_set.levels is None else self._midpoints(self.point_set.levels, limits)
                )
                block[: len(values)] = values
            yield block.astype(np.int64) if are_integers else block

    def _midpoints(self, levels: NDArray[np.int64], limits: Bounds) -> NDArray[np.float64]:
        """Work from the limits as they were typed, so that 0.15 does not become 0.15000000000000002."""
        columns = []
        for axis, count, pair in zip(levels.T.tolist(), self.point_set.space.levels, limits, strict=True):
            low, high = (Fraction(repr(limit)) for limit in pair)
            columns.append([float(low + (high - low) * (2 * level - 1) / (2 * count)) for level in axis])
        return np.array(columns).T


def write_points(path: Path, sheet: Sheet, kind: str) -> None:
    """Write the set atomically, in one of the `FORMATS`."""
    with atomic_path(path) as temporary, temporary.open("wb") as stream:
        if kind in TEXTS:
            stream.writelines(piece.encode(errors="replace") for piece in TEXTS[kind](sheet))
        else:
            shape = len(sheet.point_set), sheet.point_set.dimension
            np.lib.format.write_array_header_1_0(
                stream, {"descr": "<f8", "fortran_order": False, "shape": shape}
            )
            stream.writelines(block.astype("<f8").tobytes() for block in sheet.blocks())


def _csv(sheet: Sheet) -> Iterator[str]:
    """Yield a header and a row for each point, in digits that read back as the same floats."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(sheet.names or axis_names(sheet.point_set.dimension))
    yield header.getvalue()
    for block in sheet.blocks():
        yield "".join(",".join(map(repr, point)) + "\n" for point in block.tolist())


def _json(sheet: Sheet) -> Iterator[str]:
    point_set = sheet.point_set
    content = {
        "n": point_set.n,
        **point_set.space.to_document(),
        "status": point_set.status,
        "wce": point_set.wce,
        "wce2_lower": None if point_set.wce2_lower is None else str(point_set.wce2_lower),
        "wce2_upper": str(point_set.wce2_upper),
        "permutation": [],
        "lattice_generator": point_set.lattice_generator,
        "config": point_set.config,
        "gap": point_set.gap,
        "measure": point_set.measure,
        "discrepancy": point_set.discrepancy,
        "level_counts": point_set.level_counts,
        "levels": None if point_set.levels is None else point_set.levels.tolist(),
        "existing": point_set.existing,
        "optimal_among": point_set.optimal_among,
        "optimal_classes": point_set.optimal_classes,
        **({"columns": sheet.names} if sheet.names else {}),
        **({"bounds": sheet.units.limits} if sheet.units else {}),
        "points": [],
    }
    long_lists = {' "permutation": [': point_set.ranks(), ' "points": [': sheet.blocks()}
    for line in document_text("points", content).splitlines(keepends=True):
        start, bracket, end = line.partition("]")
        yield start
        yield from _items(long_lists.get(start, ()))
        yield bracket + end


def _items(arrays: Iterable[NDArray[Any]]) -> Iterator[str]:
    for place, array in enumerate(arrays):
        yield ("," if place else "") + json.dumps(array.tolist(), separators=(",", ":"))[1:-1]


def _lattice(sheet: Sheet) -> Iterator[str]:
    """Yield the format of LDData and LatNet Builder. QMCPy's reader allows no empty line."""
    point_set = sheet.point_set
    if (lattice := point_set.lattice) is None:
        raise TorusError("this set is no rank-1 lattice, so it has no generating vector")
    yield "# lattice\n"
    yield f"# torusqmc: gamma = {point_set.space.gamma_text}, smoothness {point_set.smoothness}\n"
    yield f"# status {point_set.status}, wce = {point_set.wce!r}\n"
    yield f"{point_set.dimension} # dimensions\n{lattice.n} # points\n# the generating vector\n"
    yield from (f"{generator}\n" for generator in lattice.generators)


TEXTS: dict[str, Callable[[Sheet], Iterator[str]]] = {"csv": _csv, "json": _json, "lattice": _lattice}
# By the ending of the file's name.
FORMATS = {".csv": "csv", ".txt": "csv", ".lattice": "lattice", ".npy": "npy", ".json": "json"}
