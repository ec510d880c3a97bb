"""Copy the exported entries into the package."""

from pathlib import Path

from torusqmc.catalog.entries import DATA, ship_entries
from torusqmc.pipeline.job import run


def ship(entries: list[Path]) -> None:
    ship_entries(entries)
    print(f"copied {len(entries)} entries to {DATA}")


if __name__ == "__main__":
    run(ship)
