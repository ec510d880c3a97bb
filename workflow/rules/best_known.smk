# Sizes that are too large to prove: a heuristic search, and the floor as a lower bound.

# One param, since Snakemake compares params without their names.
HEURISTIC_OPTIONS = f"--seed {SETTINGS.seed} --effort {SETTINGS.effort}"


rule anneal:
    output:
        GOOD_CLASSES,
    log:
        "results/logs/heuristic/n{n}/anneal.log",
    group:
        "heuristic"
    resources:
        mem_mb=1000,
        runtime=heuristic_minutes,
    params:
        code=code("anneal"),
        options=HEURISTIC_OPTIONS,
    shell:
        "job anneal --n {wildcards.n} {params.options} --output {output:q} &> {log:q}"


rule lower_bound:
    output:
        LOWER_BOUND,
    log:
        f"{HEURISTIC_LOGS}/{{weight}}floor.log",
    group:
        "heuristic"
    resources:
        mem_mb=2000,
        runtime=quick_floor_minutes,
    params:
        code=code("lower_bound"),
        space=space_in("weight"),
    shell:
        "job lower_bound --n {wildcards.n} --space {params.space} --output {output:q} &> {log:q}"


rule best_known:
    input:
        classes=own_good_classes,
        floor=own_lower_bound,
    output:
        certificate=BEST_KNOWN,
        points=BEST_KNOWN_POINTS,
    log:
        f"{HEURISTIC_LOGS}/gamma{{gamma}}.log",
    group:
        "heuristic"
    resources:
        mem_mb=1000,
        runtime=heuristic_minutes,
    params:
        code=code("best_known"),
        options=HEURISTIC_OPTIONS,
    shell:
        "job best_known --n {wildcards.n} --space {wildcards.gamma}{wildcards.space} {params.options}"
        " --classes {input.classes:q} --floor {input.floor:q} --output {output.certificate:q}"
        " --points {output.points:q} &> {log:q}"
