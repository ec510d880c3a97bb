"""Merge the shards into the shortlist, which has each class once."""

from pathlib import Path

from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.shards import Shortlist


def merge(inputs: Inputs, output: Path) -> None:
    count = Shortlist.merge(output, inputs.results, inputs.one(File.PLAN), inputs.all(File.SHARD))
    print(f"N = {inputs.case.n}: {count:,} classes on the shortlist")


if __name__ == "__main__":
    run(merge)
