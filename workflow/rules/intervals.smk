# Which class is optimal on whole intervals of γ. The wildcard `gamma` is the largest of the stretch.


rule intervals:
    input:
        shortlist=of_search(SHORTLIST),
        search=of_search(*EVIDENCE),
    output:
        certificate=INTERVALS,
        witnesses=INTERVAL_WITNESSES,
    log:
        f"{INTERVAL_LOGS}/intervals.log",
    group:
        cell_group
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("intervals"),
    shell:
        "job intervals --shortlist {input.shortlist:q} --output {output.certificate:q}"
        " --witnesses {output.witnesses:q} &> {log:q}"


rule verify_intervals:
    input:
        certificate=INTERVALS,
        witnesses=INTERVAL_WITNESSES,
        search=of_search(*EVIDENCE),
        replays=of_search(REPLAY),
    output:
        INTERVAL_VERDICT,
    log:
        f"{INTERVAL_LOGS}/verify_intervals.log",
    group:
        cell_group
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("verify_intervals"),
    shell:
        "job verify_intervals --certificate {input.certificate:q} --replays {input.replays:q}"
        " --output {output:q} &> {log:q}"


rule interval_table:
    input:
        certificates=each_stretch(INTERVALS),
        verdicts=each_stretch(INTERVAL_VERDICT),
    output:
        report(INTERVAL_TABLE, category="Tables", caption="../report/intervals.rst"),
    log:
        "results/logs/intervals.log",
    localrule: True
    params:
        code=code("interval_table"),
    shell:
        "job interval_table --certificates {input.certificates:q} --verdicts {input.verdicts:q}"
        " --output {output:q} &> {log:q}"
