# The proofs in Coq: docs/formal.md.
from torusqmc.formal.coq import sources_digest
from torusqmc.formal.resources import coq_minutes

COQ_DEVELOPMENT = "results/formal/development"
COQ_SOURCE = "results/formal/n{n}_gamma{gamma}.v"
COQ_RECEIPT = "results/formal/n{n}_gamma{gamma}.json"

# The checker in Coq handles the pruned method up to γ = 6.
COQ_GAMMAS = [gamma for gamma in GAMMAS if PRUNED and gamma not in WIDE_GAMMAS]
COQ_RECEIPTS = expand(COQ_RECEIPT, n=SIZES, gamma=COQ_GAMMAS)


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
        "results/logs/formal/n{n}_gamma{gamma}.log",
    resources:
        mem_mb=2000,
        runtime=lambda wildcards: coq_minutes(Path(PLAN.format(n=wildcards.n, reach=""))),
    params:
        code=code("verify_in_coq"),
        sources=sources_digest(),
    shell:
        "job verify_in_coq --certificate {input.certificate:q} --development {input.development:q}"
        " --source {output.source:q} --output {output.receipt:q} &> {log:q}"


rule formal:
    input:
        COQ_RECEIPTS,
        expand(COQ_SOURCE, n=SIZES, gamma=COQ_GAMMAS),
    localrule: True
