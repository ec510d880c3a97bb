"""Enclose the minimum of one N and γ (Lemma 10, 13 or 20), and write its certificate and its points."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.verdict import decide
from torusqmc.files import follow, read_document, read_header, reference
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.certificate import proved_claims, write_certificate
from torusqmc.stored.exclusions import read_exclusions
from torusqmc.stored.served import served_kappa


def certify(
    shortlist: Path,
    witnesses: list[Path],
    exclusions: list[Path],
    selection: Path,
    gamma: mpq,
    output: Path,
    points: Path,
) -> None:
    listed = read_header(shortlist, "shortlist")
    n = listed["n"]
    plan = read_document(follow(RESULTS, listed["plan"]), "plan")
    for shard in listed["shards"]:
        follow(RESULTS, shard)
    selected = read_document(selection, "selection", n=n, gamma=str(gamma))
    candidate = Witness.from_document(selected["candidate"])
    rivals = [Witness.from_document(rival) for rival in selected["rivals"]]
    exclusion = read_exclusions(exclusions, shortlist, witnesses, selection)

    verdict = decide(candidate, rivals, exclusion.left, gamma)
    claims = {
        "method": plan["method"],
        **proved_claims(candidate, verdict, gamma),
        "floor": plan["floor"],
        "plan": listed["plan"],
        "shards": listed["shards"],
        "witnesses": [reference(RESULTS, path) for path in witnesses],
        "rivals": selected["rivals"],
    }
    if plan["floor"]:
        claims["kappa"] = str(served_kappa(plan, RESULTS, gamma, verdict.energy))

    write_certificate(candidate, Space.of(gamma, candidate.dimension), claims, RESULTS, output, points)
    print(f"N = {n}, gamma = {gamma}: a certificate over {exclusion.cells:,} classes awaits the checker")


if __name__ == "__main__":
    run(certify)
