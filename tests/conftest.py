"""Results folders made by the real workflow, once for all tests. Copy one before you change it.

What the run printed is in the file `done` beside the folder.
"""

import fcntl
import os
import shutil

import pytest
from driver import ROOT, snakemake


def _shared_run(tmp_path_factory, name, *arguments):
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / name
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "done").exists():
            (folder / "done").write_text(snakemake(folder, *arguments), encoding="utf-8")
    return folder / "results"


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    sizes = [*range(1, 12), 13]
    config = [f"sizes={sizes}", "best_known_sizes=[14]", "shards=2", "effort=0.05"]
    return _shared_run(tmp_path_factory, "pruned", "all", "catalog", "--config", *config)


@pytest.fixture(scope="session")
def paper_results(tmp_path_factory):
    return _shared_run(
        tmp_path_factory, "paper", "all", "catalog", "--configfile", ROOT / "config" / "paper.yaml"
    )


@pytest.fixture(scope="session")
def wide_results(tmp_path_factory):
    config = ["sizes=[4, 7, 10, 13, 16]", "best_known_sizes=[9]", "gammas=[6, 12]", "shards=2", "effort=0.05"]
    return _shared_run(tmp_path_factory, "wide", "all", "catalog", "--config", *config, "bounds={1/18: [8]}")


@pytest.fixture(scope="session")
def exhaustive_results(tmp_path_factory):
    config = [
        f"sizes={list(range(1, 10))}",
        "gammas=[1, 6]",
        "method=exhaustive",
        "shards_by_size={8: 2, 9: 3}",
    ]
    return _shared_run(tmp_path_factory, "exhaustive", "summary", "--config", *config)


SMALL = ["sizes=[5]", "best_known_sizes=[6]", "gammas=[2]", "shards=2", "effort=0.01"]


@pytest.fixture
def finished(tmp_path, tmp_path_factory):
    """Put a small finished run in this test's folder, and return a function that runs it again."""
    done = _shared_run(tmp_path_factory, "small", "summary", "--config", *SMALL)
    shutil.copytree(done.parent, tmp_path, dirs_exist_ok=True)

    def again(*arguments, target="summary", **options):
        return snakemake(tmp_path, target, "--config", *SMALL, *arguments, **options)

    return again
