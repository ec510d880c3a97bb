"""Exclusion files: which cells of one table of witnesses stay under the candidate's energy."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.verdict import Exclusion
from torusqmc.errors import TorusError
from torusqmc.files import digest, read_document, read_header, read_rows, write_document


def write_exclusion(path: Path, outcome: Exclusion, witnesses: Path, selection: Path) -> None:
    """Write the outcome, with the digests of the files that it was made from."""
    content = {
        "witnesses": digest(witnesses),
        "selection": digest(selection),
        "cells": outcome.cells,
        "multipliers_not_positive": outcome.multipliers_not_positive,
        "left": [[permutation, str(bound)] for permutation, bound in outcome.left.items()],
    }
    write_document(path, "exclusion", content)


def read_exclusions(paths: list[Path], shortlist: Path, witnesses: list[Path], selection: Path) -> Exclusion:
    """Return the outcome for the whole shortlist, once its shards are seen to be all there."""
    listed = sum(1 for _ in read_rows(shortlist, "shortlist"))
    origin = {"shortlist": digest(shortlist), "count": len(paths)}
    whole = Exclusion()
    for index, (table, path) in enumerate(zip(witnesses, paths, strict=True)):
        read_header(table, "witnesses", index=index, **origin)
        outcome = read_document(path, "exclusion")
        for key, source in (("witnesses", table), ("selection", selection)):
            if outcome[key] != digest(source):
                raise TorusError(f"{path} was not made from {source} as it is now: delete both and run again")
        whole.cells += outcome["cells"]
        whole.multipliers_not_positive += outcome["multipliers_not_positive"]
        whole.left |= {tuple(permutation): mpq(bound) for permutation, bound in outcome["left"]}
    if whole.cells != listed:
        raise TorusError(f"the witnesses do not cover {shortlist}")
    return whole
