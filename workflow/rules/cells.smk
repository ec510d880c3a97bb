# For each case: minimisation, candidate selection and exact certification.


rule minimize:
    input:
        step("minimize").inputs,
    output:
        layout.WITNESSES,
    log:
        layout.work_log("minimize", sharded=True),
    group:
        step("minimize").group("cells")
    resources:
        mem_mb=500,
        runtime=step("minimize").cell_minutes,
    params:
        job=step("minimize").job,
        reads=step("minimize").reads,
        delta=step("minimize").delta,
    shell:
        "{params.job} --reads {params.reads:q} --delta {params.delta}"
        " --index {wildcards.shard} --count {wildcards.shards} --output {output:q} &> {log:q}"


rule select:
    input:
        step("select").inputs,
    output:
        layout.SELECTION,
    log:
        layout.work_log("select"),
    group:
        step("select").group("cells")
    resources:
        mem_mb=500,
        runtime=step("select").cell_minutes,
    params:
        job=step("select").job,
        reads=step("select").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


rule exclude:
    input:
        step("exclude").inputs,
    output:
        layout.EXCLUSION,
    log:
        layout.work_log("exclude", sharded=True),
    group:
        step("exclude").group("cells")
    resources:
        mem_mb=500,
        runtime=step("exclude").cell_minutes,
    params:
        job=step("exclude").job,
        reads=step("exclude").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


rule certify:
    input:
        step("certify").inputs,
    output:
        main=layout.CERTIFICATE,
        points=layout.POINTS,
    log:
        layout.case_log(SETTINGS.method),
    group:
        step("certify").group("cells")
    resources:
        mem_mb=500,
        runtime=step("certify").cell_minutes,
    params:
        job=step("certify").job,
        reads=step("certify").reads,
    shell:
        "{params.job} --reads {params.reads:q} --points {output.points:q}"
        " --output {output.main:q} &> {log:q}"


rule certificates:
    input:
        files_of(WORKLOAD.proofs, *RESULT),
    localrule: True
