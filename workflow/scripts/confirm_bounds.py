"""Hold each shipped bound against the floor that this run made for it."""

from pathlib import Path

from torusqmc.catalog.bounds import confirm
from torusqmc.catalog.entries import Catalog
from torusqmc.errors import TorusError
from torusqmc.files import read_bytes, write_text
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.entry import Bound


def confirm_bounds(entries: list[Path], output: Path) -> None:
    catalog, lines, failures = Catalog(), [], []
    for path in entries:
        name, outcome = path.stem, "does not ship"
        if name in catalog.bound_names:
            try:
                outcome = confirm(
                    name, catalog.bound(name), Bound.parse(read_bytes(path), path), results_of(path)
                )
            except TorusError as error:
                outcome = f"NOT confirmed: {error}"
                failures.append(f"{name} is {outcome}")
        lines.append(f"{name}: {outcome}\n")
        print(lines[-1], end="")
    if failures:
        raise TorusError(f"{len(failures)} of the shipped bounds failed. {failures[0]}")
    write_text(output, "".join(lines))


if __name__ == "__main__":
    run(confirm_bounds)
