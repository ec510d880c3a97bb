# The data behind `torusqmc.optimal_points`: `catalog` writes it, and `ship` copies it into the package.
BOUND_FILES = [layout.entry_files(name) for name in WORKLOAD.bound_names]
ENTRY_FILES = [layout.entry_files(name) for name in WORKLOAD.entries] + BOUND_FILES


rule export:
    input:
        step("export").inputs,
    output:
        main=layout.ENTRY,
        evidence=layout.ENTRY_EVIDENCE,
        verdict=layout.ENTRY_VERDICT,
    log:
        layout.ENTRY_LOG,
    localrule: True
    params:
        job=step("export").job,
        reads=step("export").reads,
        config=SESSION.config_name,
    shell:
        "{params.job} --reads {params.reads:q} --config {params.config:q}"
        " --archive {output.evidence:q} --verdict {output.verdict:q} --output {output.main:q} &> {log:q}"


rule bound:
    output:
        floor=layout.BOUND_FLOOR,
        entry=layout.BOUND,
        evidence=layout.BOUND_EVIDENCE,
        verdict=layout.BOUND_VERDICT,
    log:
        layout.BOUND_LOG,
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        job=job("bound"),
        config=SESSION.config_name,
    shell:
        "{params.job} --n {wildcards.n} --nu {wildcards.nu} --config {params.config:q}"
        " --floor {output.floor:q} --archive {output.evidence:q} --verdict {output.verdict:q}"
        " --output {output.entry:q} &> {log:q}"


rule confirm_bounds:
    input:
        entries=[files[0] for files in BOUND_FILES],
        floors=[layout.bound_floor(name) for name in WORKLOAD.bound_names],
    output:
        layout.BOUNDS_CONFIRMED,
    log:
        f"{layout.LOGS}/confirm_bounds.log",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        job=job("confirm_bounds", "data/manifest.json", "data/bound*.json", "data/evidence/bound*"),
    shell:
        "{params.job} --entries {input.entries:q} --output {output:q} &> {log:q}"


rule bounds:
    input:
        BOUND_FILES,
        layout.BOUNDS_CONFIRMED,
    localrule: True


rule catalog:
    input:
        ENTRY_FILES,
    localrule: True


rule ship:
    input:
        entries=[files[0] for files in ENTRY_FILES],
        everything=ENTRY_FILES,
    log:
        f"{layout.LOGS}/ship.log",
    localrule: True
    params:
        job=job("ship"),
    shell:
        "{params.job} --entries {input.entries:q} &> {log:q}"
