# For each N and γ: minimisation, candidate selection and exact certification.


rule minimize:
    input:
        shortlist=of_search(SHORTLIST),
    output:
        WITNESSES,
    log:
        f"{LOGS}/gamma{{gamma}}/minimize/{{shard}}-of-{{shards}}.log",
    group:
        cell_group
    resources:
        mem_mb=500,
        runtime=cell_minutes,
    params:
        code=code("minimize"),
        gamma=gamma_value,
        delta=lambda wildcards: SETTINGS.offset(gamma_from_label(wildcards.gamma)),
    shell:
        "job minimize --shortlist {input.shortlist:q} --gamma {params.gamma} --delta {params.delta}"
        " --index {wildcards.shard} --count {wildcards.shards} --output {output:q} &> {log:q}"


rule select:
    input:
        witnesses=each_cell_shard(WITNESSES),
    output:
        SELECTION,
    log:
        f"{LOGS}/gamma{{gamma}}/select.log",
    group:
        cell_group
    resources:
        mem_mb=500,
        runtime=cell_minutes,
    params:
        code=code("select"),
        gamma=gamma_value,
    shell:
        "job select --witnesses {input.witnesses:q} --gamma {params.gamma} --output {output:q} &> {log:q}"


rule exclude:
    input:
        witnesses=WITNESSES,
        selection=SELECTION,
    output:
        EXCLUSION,
    log:
        f"{LOGS}/gamma{{gamma}}/exclude/{{shard}}-of-{{shards}}.log",
    group:
        cell_group
    resources:
        mem_mb=500,
        runtime=cell_minutes,
    params:
        code=code("exclude"),
        gamma=gamma_value,
    shell:
        "job exclude --witnesses {input.witnesses:q} --selection {input.selection:q} --gamma {params.gamma}"
        " --output {output:q} &> {log:q}"


rule certify:
    input:
        shortlist=of_search(SHORTLIST),
        search=of_search(*EVIDENCE),
        witnesses=each_cell_shard(WITNESSES),
        exclusions=each_cell_shard(EXCLUSION),
        selection=SELECTION,
    output:
        certificate=CERTIFICATE,
        points=POINTS,
    log:
        f"{LOGS}/gamma{{gamma}}/certify.log",
    wildcard_constraints:
        space=f"({CUBE})?",
    group:
        cell_group
    resources:
        mem_mb=500,
        runtime=cell_minutes,
    params:
        code=code("certify"),
        gamma=gamma_value,
    shell:
        "job certify --shortlist {input.shortlist:q} --witnesses {input.witnesses:q}"
        " --exclusions {input.exclusions:q} --selection {input.selection:q} --gamma {params.gamma}"
        " --output {output.certificate:q} --points {output.points:q} &> {log:q}"


rule certify_lattice:
    input:
        floor=of_search(FLOOR),
    output:
        certificate=CERTIFICATE,
        points=POINTS,
    log:
        f"{LOGS}/gamma{{gamma}}/certify.log",
    wildcard_constraints:
        space=SMOOTH,
    group:
        cell_group
    resources:
        mem_mb=500,
        runtime=cell_minutes,
    params:
        code=code("certify_lattice"),
    shell:
        "job certify_lattice --n {wildcards.n} --space {wildcards.gamma}{wildcards.space}"
        " --floor {input.floor:q} --output {output.certificate:q} --points {output.points:q} &> {log:q}"


rule certificates:
    input:
        proofs(),
    localrule: True
