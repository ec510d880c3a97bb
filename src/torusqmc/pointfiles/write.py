"""Write a point set as CSV, .npy or JSON."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from torusqmc.files import atomic_path, write_document, write_text
from torusqmc.model.space import axis_names

if TYPE_CHECKING:
    from torusqmc.pointset import PointSet


def format_csv(points: NDArray[np.float64]) -> str:
    """Return a header and a row for each point, in digits that read back as the same floats."""
    rows = [axis_names(points.shape[1]), *(map(repr, point) for point in points.tolist())]
    return "".join(",".join(row) + "\n" for row in rows)


def _write_csv(path: Path, point_set: "PointSet") -> None:
    write_text(path, format_csv(point_set.points))


def _write_npy(path: Path, point_set: "PointSet") -> None:
    with atomic_path(path) as temporary, temporary.open("wb") as stream:
        np.save(stream, point_set.points)


def _write_json(path: Path, point_set: "PointSet") -> None:
    content = {
        "n": point_set.n,
        **point_set.space.to_document(),
        "status": point_set.status,
        "wce": point_set.wce,
        "wce2_lower": None if point_set.wce2_lower is None else str(point_set.wce2_lower),
        "wce2_upper": str(point_set.wce2_upper),
        "permutation": point_set.permutation,
        "lattice_generator": point_set.lattice_generator,
        "config": point_set.config,
        "gap": point_set.gap,
        "points": point_set.points.tolist(),
    }
    write_document(path, "points", content)


# By the ending of the file's name. Each writes atomically.
WRITERS: dict[str, Callable[[Path, "PointSet"], None]] = {
    ".csv": _write_csv,
    ".txt": _write_csv,
    ".npy": _write_npy,
    ".json": _write_json,
}
