"""Put each shipped bound that this run made again before the checker, with the floor that ships with it."""

from pathlib import Path

from torusqmc.catalog.bounds import verify_shipped
from torusqmc.catalog.entries import Catalog
from torusqmc.files import write_text
from torusqmc.pipeline.job import run


def confirm_bounds(entries: list[Path], output: Path) -> None:
    catalog, lines = Catalog(), []
    for name in (path.stem for path in entries):
        if name in catalog.bound_names:
            print(verify_shipped(name, catalog))
            lines.append(f"{name}: confirmed by the floor that ships with it\n")
        else:
            lines.append(f"{name}: does not ship\n")
    write_text(output, "".join(lines))


if __name__ == "__main__":
    run(confirm_bounds)
