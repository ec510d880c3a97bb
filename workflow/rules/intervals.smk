# Which class is optimal on whole intervals of γ. The wildcard `gamma` is the largest of the stretch.


rule intervals:
    input:
        step("intervals").inputs,
    output:
        main=layout.INTERVALS,
        witnesses=layout.INTERVAL_WITNESSES,
    log:
        layout.interval_log("intervals"),
    group:
        step("intervals").group("cells")
    resources:
        mem_mb=1000,
        runtime=step("intervals").cell_minutes,
    params:
        job=step("intervals").job,
        reads=step("intervals").reads,
    shell:
        "{params.job} --reads {params.reads:q} --witnesses {output.witnesses:q}"
        " --output {output.main:q} &> {log:q}"


rule verify_intervals:
    input:
        step("verify_intervals").inputs,
    output:
        layout.INTERVAL_VERDICT,
    log:
        layout.interval_log("verify_intervals"),
    group:
        step("verify_intervals").group("cells")
    resources:
        mem_mb=1000,
        runtime=step("verify_intervals").cell_minutes,
    params:
        job=step("verify_intervals").job,
        reads=step("verify_intervals").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


rule interval_table:
    input:
        certificates=files_of(WORKLOAD.stretches, File.INTERVALS),
        verdicts=files_of(WORKLOAD.stretches, File.INTERVAL_VERDICT),
        lattices=files_of(WORKLOAD.whole_ranges, File.CERTIFICATE),
        lattice_verdicts=files_of(WORKLOAD.whole_ranges, File.VERDICT),
        sealed=files_of(WORKLOAD.stretches, *INTERVAL_RESULT) + files_of(WORKLOAD.whole_ranges, *RESULT),
    output:
        table=report(layout.INTERVAL_TABLE, category="Tables", caption="../report/intervals.rst"),
        seal=layout.INTERVAL_SEAL,
    log:
        f"{layout.LOGS}/intervals.log",
    localrule: True
    params:
        job=job("interval_table"),
    shell:
        "{params.job} --certificates {input.certificates:q} --verdicts {input.verdicts:q}"
        " --lattices {input.lattices:q} --lattice-verdicts {input.lattice_verdicts:q}"
        " --output {output.table:q} &> {log:q}"
