# For each N and γ: minimisation, candidate selection and exact certification.
WITNESSES = CELLS + "/witnesses/{shard}-of-{shards}.jsonl"
SELECTION = CELLS + "/selection.json"
EXCLUSION = CELLS + "/exclusions/{shard}-of-{shards}.json"
CERTIFICATE = f"results/certificates/{CASE}.json"
POINTS = f"results/points/{CASE}.csv"


rule minimize:
    input:
        **code("minimize_shard"),
        shortlist=SHORTLIST,
    output:
        WITNESSES,
    log:
        LOGS + "/gamma{gamma}/minimize/{shard}-of-{shards}.log",
    resources:
        mem_mb=500,
        runtime=60,
    params:
        gamma=gamma_value,
        delta=lambda wildcards: SETTINGS.offset(gamma_from_label(wildcards.gamma)),
    shell:
        command(
            "--shortlist {input.shortlist:q} --gamma {params.gamma} --delta {params.delta}"
            " --index {wildcards.shard} --count {wildcards.shards} --output {output:q}"
        )


rule select:
    input:
        **code("select_candidate"),
        witnesses=each_shard(WITNESSES, SETTINGS.cell_shards),
    output:
        SELECTION,
    log:
        LOGS + "/gamma{gamma}/select.log",
    localrule: True
    params:
        gamma=gamma_value,
    shell:
        command("--witnesses {input.witnesses:q} --gamma {params.gamma} --output {output:q}")


rule exclude:
    input:
        **code("exclude_shard"),
        witnesses=WITNESSES,
        selection=SELECTION,
    output:
        EXCLUSION,
    log:
        LOGS + "/gamma{gamma}/exclude/{shard}-of-{shards}.log",
    resources:
        mem_mb=500,
        runtime=60,
    params:
        gamma=gamma_value,
    shell:
        command(
            "--witnesses {input.witnesses:q} --selection {input.selection:q} --gamma {params.gamma}"
            " --output {output:q}"
        )


rule certify:
    input:
        **code("certify_optimum"),
        shortlist=SHORTLIST,
        witnesses=each_shard(WITNESSES, SETTINGS.cell_shards),
        exclusions=each_shard(EXCLUSION, SETTINGS.cell_shards),
        selection=SELECTION,
    output:
        certificate=CERTIFICATE,
        points=POINTS,
    log:
        LOGS + "/gamma{gamma}/certify.log",
    localrule: True
    params:
        gamma=gamma_value,
    shell:
        command(
            "--shortlist {input.shortlist:q} --witnesses {input.witnesses:q} --exclusions {input.exclusions:q}"
            " --selection {input.selection:q} --gamma {params.gamma} --results results"
            " --output {output.certificate:q} --points {output.points:q}"
        )


rule certificates:
    input:
        expand(CERTIFICATE, n=SIZES, gamma=GAMMAS),
    localrule: True
