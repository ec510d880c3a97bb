"""Write a point set as CSV, .npy or JSON, a block at a time, or a lattice as its parameters."""

import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.files import atomic_path, document_text
from torusqmc.model.space import axis_names

if TYPE_CHECKING:
    from torusqmc.pointset import PointSet


def write_points(path: Path, point_set: "PointSet", kind: str) -> None:
    """Write the set atomically, in one of the `FORMATS`."""
    with atomic_path(path) as temporary, temporary.open("wb") as stream:
        if kind in TEXTS:
            stream.writelines(piece.encode() for piece in TEXTS[kind](point_set))
        else:
            header = {"descr": "<f8", "fortran_order": False, "shape": (len(point_set), point_set.dimension)}
            np.lib.format.write_array_header_1_0(stream, header)
            stream.writelines(block.astype("<f8").tobytes() for block in point_set.blocks())


def _csv(point_set: "PointSet") -> Iterator[str]:
    """Yield a header and a row for each point, in digits that read back as the same floats."""
    yield ",".join(axis_names(point_set.dimension)) + "\n"
    for block in point_set.blocks():
        yield "".join(",".join(map(repr, point)) + "\n" for point in block.tolist())


def _json(point_set: "PointSet") -> Iterator[str]:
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
        "points": [],
    }
    long_lists = {' "permutation": [': point_set.ranks(), ' "points": [': point_set.blocks()}
    for line in document_text("points", content).splitlines(keepends=True):
        start, bracket, end = line.partition("]")
        yield start
        yield from _items(long_lists.get(start, ()))
        yield bracket + end


def _items(arrays: Iterable[NDArray[Any]]) -> Iterator[str]:
    for place, array in enumerate(arrays):
        yield ("," if place else "") + json.dumps(array.tolist(), separators=(",", ":"))[1:-1]


def _lattice(point_set: "PointSet") -> Iterator[str]:
    """Yield the format of LDData and LatNet Builder. QMCPy's reader allows no empty line."""
    if (lattice := point_set.lattice) is None:
        raise TorusError("this set is no rank-1 lattice, so it has no generating vector")
    yield "# lattice\n"
    yield f"# torusqmc: gamma = {point_set.space.gamma_text}, smoothness {point_set.smoothness}\n"
    yield f"# status {point_set.status}, wce = {point_set.wce!r}\n"
    yield f"{point_set.dimension} # dimensions\n{lattice.n} # points\n# the generating vector\n"
    yield from (f"{generator}\n" for generator in lattice.generators)


TEXTS: dict[str, Callable[["PointSet"], Iterator[str]]] = {"csv": _csv, "json": _json, "lattice": _lattice}
# By the ending of the file's name.
FORMATS = {".csv": "csv", ".txt": "csv", ".lattice": "lattice", ".npy": "npy", ".json": "json"}
