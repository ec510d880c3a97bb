# The independent checker, and the summary of what it passed.


rule replay:
    input:
        plan=PLAN,
        floor=of_search(FLOOR),
        shard=SHARD,
    output:
        REPLAY,
    log:
        f"{LOGS}/{{reach}}replay/{{shard}}-of-{{shards}}.log",
    group:
        group_of("search")
    resources:
        mem_mb=1000,
        runtime=shard_minutes,
    params:
        code=code("replay"),
    shell:
        "job replay --plan {input.plan:q} --shard {input.shard:q} --output {output:q} &> {log:q}"


rule verify:
    input:
        certificate=CERTIFICATE,
        points=POINTS,
        search=of_search(*EVIDENCE),
        witnesses=each_cell_shard(WITNESSES),
        replays=of_search(REPLAY),
    output:
        VERDICT,
    log:
        f"{LOGS}/gamma{{gamma}}/verify.log",
    group:
        cell_group
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("verify"),
    shell:
        "job verify --certificate {input.certificate:q} --replays {input.replays:q} --output {output:q}"
        " &> {log:q}"


rule verify_best_known:
    input:
        certificate=BEST_KNOWN,
        points=BEST_KNOWN_POINTS,
        floor=own_lower_bound,
    output:
        BEST_KNOWN_VERDICT,
    log:
        f"{HEURISTIC_LOGS}/gamma{{gamma}}/verify.log",
    group:
        "heuristic"
    resources:
        mem_mb=2000,
        runtime=quick_floor_minutes,
    params:
        code=code("verify_best_known"),
    shell:
        "job verify_best_known --certificate {input.certificate:q} --output {output:q} &> {log:q}"


rule summarize:
    input:
        certificates=each_case(CERTIFICATE, BEST_KNOWN),
        points=each_case(POINTS, BEST_KNOWN_POINTS),
        verdicts=each_case(VERDICT, BEST_KNOWN_VERDICT),
        receipts=COQ_RECEIPTS if SETTINGS.formal else [],
    output:
        table=report(SUMMARY, category="Tables", caption="../report/summary.rst"),
        message=SUMMARY_IN_WORDS,
    log:
        "results/logs/summary.log",
    localrule: True
    params:
        code=code("summarize"),
    shell:
        "job summarize --certificates {input.certificates:q} --verdicts {input.verdicts:q}"
        " --receipts {input.receipts:q} --output {output.table:q} --message {output.message:q} &> {log:q}"


rule summary:
    input:
        rules.summarize.output,
        INTERVAL_TABLE,
        proofs(),
        interval_proofs(),
        best_known_sets(),
    localrule: True
