# The independent checker, and the summary of what it passed.

MARKED_BY_COQ = FOR_COQ if SETTINGS.formal else []
BEHIND_THE_SUMMARY = files_of(WORKLOAD.works, *RESULT) + files_of(MARKED_BY_COQ, File.COQ_SOURCE)
# Snakemake rebuilds a missing file only if a target without outputs asks for it, so each asks for all of these.
SUMMARY_TARGET = [
    layout.SUMMARY,
    layout.SUMMARY_IN_WORDS,
    layout.SUMMARY_SEAL,
    layout.INTERVAL_TABLE,
    layout.INTERVAL_SEAL,
    *BEHIND_THE_SUMMARY,
    *files_of(MARKED_BY_COQ, File.COQ_RECEIPT),
    *files_of(WORKLOAD.stretches, *INTERVAL_RESULT),
]


rule replay:
    input:
        step("replay").inputs,
    output:
        layout.REPLAY,
    log:
        layout.work_log("replay", sharded=True),
    group:
        step("replay").group("search")
    resources:
        mem_mb=step("replay").shard_megabytes,
        runtime=step("replay").shard_minutes,
    params:
        job=step("replay").job,
        reads=step("replay").reads,
    shell:
        "{params.job} --reads {params.reads:q}" " --output {output:q} &> {log:q}"


rule verify:
    input:
        step("verify").inputs,
    output:
        layout.VERDICT,
    log:
        layout.work_log("verify"),
    group:
        step("verify").group("cells")
    resources:
        mem_mb=step("verify").floor_megabytes,
        runtime=step("verify").cell_minutes,
    params:
        job=step("verify").job,
        reads=step("verify").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


rule summarize:
    input:
        certificates=certificates_to_summarize,
        verdicts=files_of(WORKLOAD.works, File.VERDICT),
        receipts=files_of(MARKED_BY_COQ, File.COQ_RECEIPT),
        sealed=BEHIND_THE_SUMMARY,
    output:
        table=report(layout.SUMMARY, category="Tables", caption="../report/summary.rst"),
        message=layout.SUMMARY_IN_WORDS,
        seal=layout.SUMMARY_SEAL,
    log:
        f"{layout.LOGS}/summary.log",
    localrule: True
    params:
        job=job("summarize"),
        unreached=WORKLOAD.unreached,
    shell:
        "{params.job} --certificates {input.certificates:q} --verdicts {input.verdicts:q}"
        " --receipts {input.receipts:q} --unreached {params.unreached} --message {output.message:q}"
        " --output {output.table:q} &> {log:q}"


rule recheck:
    input:
        tables=[layout.SUMMARY, layout.INTERVAL_TABLE],
        everything=SUMMARY_TARGET,
    output:
        layout.RECHECKED,
    log:
        layout.RECHECK_LOG,
    localrule: True
    params:
        job=job("recheck"),
    shell:
        "{params.job} --tables {input.tables:q} --output {output:q} &> {log:q}"


rule summary:
    input:
        SUMMARY_TARGET,
        recheck_if_changed,
    localrule: True
