# The proofs in Coq: docs/formal.md.
from torusqmc.formal.coq import sources_digest
from torusqmc.formal.resources import coq_minutes

COQ_DEVELOPMENT = "results/formal/development"
COQ_SOURCE = f"results/formal/{CASE}.v"
COQ_RECEIPT = f"results/formal/{CASE}.json"

# The checker in Coq handles the pruned method in the plane, up to γ = 6.
COQ_SPACES = [("", gamma) for gamma in PLANE_GAMMAS if PRUNED and gamma not in WIDE_GAMMAS]
COQ_RECEIPTS = in_each_space(SIZES, COQ_RECEIPT, spaces=COQ_SPACES)


rule build_coq:
    output:
        directory(COQ_DEVELOPMENT),
    log:
        "results/logs/formal/build.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("build_coq"),
        sources=sources_digest(),
    shell:
        "job build_coq --output {output:q} &> {log:q}"


rule verify_in_coq:
    input:
        certificate=CERTIFICATE,
        search=of_search(FLOOR, PLAN),
        witnesses=each_cell_shard(WITNESSES),
        development=COQ_DEVELOPMENT,
    output:
        source=COQ_SOURCE,
        receipt=COQ_RECEIPT,
    log:
        f"results/logs/formal/{CASE}.log",
    resources:
        mem_mb=2000,
        runtime=lambda wildcards: coq_minutes(Path(*of_search(PLAN)(wildcards))),
    params:
        code=code("verify_in_coq"),
        sources=sources_digest(),
    shell:
        "job verify_in_coq --certificate {input.certificate:q} --development {input.development:q}"
        " --source {output.source:q} --output {output.receipt:q} &> {log:q}"


rule formal:
    input:
        COQ_RECEIPTS,
        in_each_space(SIZES, COQ_SOURCE, spaces=COQ_SPACES),
    localrule: True
