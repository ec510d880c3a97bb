"""Exact certification: bound each shard of cells, then gather the bounds into a certificate."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.exact.cell import Witness, evaluate
from torusqmc.exact.decimals import decimal_up, root_up
from torusqmc.exact.floor import Floor
from torusqmc.exact.threshold import check_search_serves, kappa
from torusqmc.exact.verdict import decide, exclude
from torusqmc.files import digest, follow, read_document, read_header, read_rows, reference, write_document
from torusqmc.steps.certificate import POINT_ROUNDING, write_certificate
from torusqmc.steps.witnesses import read_minima
from torusqmc.symmetry import Permutation


def exclude_shard(witnesses: Path, selection: Path, gamma: mpq, output: Path) -> None:
    """Write which cells of one shard are not excluded by their witnesses."""
    candidate = Witness.from_document(read_document(selection, "selection", gamma=str(gamma))["candidate"])
    cells = (minimum.witness for minimum in read_minima(witnesses, gamma))
    outcome = exclude(cells, gamma, evaluate(candidate, gamma).energy)
    content = {
        "witnesses": digest(witnesses),
        "selection": digest(selection),
        "cells": outcome.cells,
        "multipliers_not_positive": outcome.multipliers_not_positive,
        "left": [[permutation, str(bound)] for permutation, bound in outcome.left.items()],
    }
    write_document(output, "exclusion", content)
    print(f"{outcome.cells - len(outcome.left):,} of {outcome.cells:,} cells are excluded")
    print(f"{outcome.cells - outcome.multipliers_not_positive:,} have multipliers that are all positive")


def certify(
    shortlist: Path,
    witnesses: list[Path],
    exclusions: list[Path],
    selection: Path,
    gamma: mpq,
    results: Path,
    output: Path,
    points: Path,
) -> None:
    """Write the certificate and the point file of one N and γ."""
    listed = read_header(shortlist, "shortlist")
    n, plan = listed["n"], read_document(follow(results, listed["plan"]), "plan")
    for shard in listed["shards"]:
        follow(results, shard)
    selected = read_document(selection, "selection", n=n, gamma=str(gamma))
    candidate = Witness.from_document(selected["candidate"])
    rivals = [Witness.from_document(rival) for rival in selected["rivals"]]
    cells, left = _gather(shortlist, witnesses, exclusions, selection)
    verdict = decide(candidate, rivals, left, gamma)

    claims = {
        "method": plan["method"],
        "status": verdict.status,
        "wce2_lower": str(verdict.wce2_lower),
        "wce2_upper": str(verdict.wce2_upper),
        "convexity": verdict.convexity and str(verdict.convexity),
        "coordinate_error": str(mpq(decimal_up(root_up(verdict.squared_distance) + POINT_ROUNDING, 2))),
        "every_gamma": gamma == 6
        and not verdict.undecided
        and verdict.convexity is None
        and candidate.is_grid(),
        "undecided": verdict.undecided,
        "floor": plan["floor"],
        "plan": listed["plan"],
        "shards": listed["shards"],
        "witnesses": [reference(results, path) for path in witnesses],
        "rivals": selected["rivals"],
    }
    if plan["method"] == "pruned":
        floor = Floor.read(follow(results, plan["floor"]), n)
        level = plan["screen"] and mpq(plan["screen"]["level"])
        check_search_serves(floor, mpq(plan["threshold"]), level, gamma, verdict.energy)
        claims["kappa"] = str(kappa(floor, 1 / gamma, verdict.energy))
    write_certificate(candidate, gamma, claims, results, output, points)
    print(f"N = {n}, gamma = {gamma}: {verdict.status} among {cells:,} classes, subject to the checker")


def _gather(
    shortlist: Path, witnesses: list[Path], exclusions: list[Path], selection: Path
) -> tuple[int, dict[Permutation, mpq]]:
    """Return the number of cells and those not excluded, once the shards are seen to be all there."""
    cells, listed = 0, sum(1 for _ in read_rows(shortlist, "shortlist"))
    left: dict[Permutation, mpq] = {}
    origin = {"shortlist": digest(shortlist), "count": len(exclusions)}
    for index, (table, path) in enumerate(zip(witnesses, exclusions, strict=True)):
        read_header(table, "witnesses", index=index, **origin)
        outcome = read_document(path, "exclusion")
        for key, source in (("witnesses", table), ("selection", selection)):
            if outcome[key] != digest(source):
                raise TorusError(f"{path} was not made from {source} as it is now: delete both and run again")
        cells += outcome["cells"]
        left |= {tuple(permutation): mpq(bound) for permutation, bound in outcome["left"]}
    if cells != listed:
        raise TorusError(f"the witnesses do not cover {shortlist}")
    return cells, left
