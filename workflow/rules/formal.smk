# The proofs in Coq: docs/theory/coq.md.
from torusqmc.formal.coq import sources_digest

FOR_COQ = WORKLOAD.with_stage("verify_in_coq")


rule build_coq:
    output:
        directory(layout.COQ_DEVELOPMENT),
    log:
        f"{layout.LOGS}/formal/build.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        job=job("build_coq"),
        sources=sources_digest(),
    shell:
        "{params.job} --output {output:q} &> {log:q}"


rule verify_in_coq:
    input:
        step("verify_in_coq").inputs,
        development=layout.COQ_DEVELOPMENT,
    output:
        main=layout.COQ_RECEIPT,
        source=layout.COQ_SOURCE,
    log:
        layout.COQ_LOG,
    resources:
        mem_mb=step("verify_in_coq").coq_megabytes,
        runtime=step("verify_in_coq").coq_minutes,
    params:
        job=step("verify_in_coq").job,
        reads=step("verify_in_coq").reads,
        sources=sources_digest(),
    shell:
        "{params.job} --reads {params.reads:q} --development {input.development:q}"
        " --source {output.source:q} --output {output.main:q} &> {log:q}"


rule formal:
    input:
        files_of(FOR_COQ, File.COQ_RECEIPT, File.COQ_SOURCE),
    localrule: True
