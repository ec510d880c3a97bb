# Sizes that are too large to prove: a heuristic search, and the floor as a lower bound.


rule anneal:
    output:
        GOOD_CLASSES,
    log:
        "results/logs/heuristic/n{n}/anneal.log",
    group:
        "heuristic"
    resources:
        mem_mb=1000,
        runtime=needs.SHORT_JOB + int(2 * SETTINGS.effort),
    params:
        code=code("anneal"),
        # One param, since Snakemake compares params without their names.
        options=f"--seed {SETTINGS.seed} --effort {SETTINGS.effort}",
    shell:
        "job anneal --n {wildcards.n} {params.options} --output {output:q} &> {log:q}"


rule lower_bound:
    output:
        LOWER_BOUND,
    log:
        "results/logs/heuristic/n{n}/floor.log",
    group:
        "heuristic"
    resources:
        mem_mb=floor_megabytes,
        runtime=floor_minutes,
    params:
        code=code("lower_bound"),
    shell:
        "job lower_bound --n {wildcards.n} --output {output:q} &> {log:q}"


rule best_known:
    input:
        classes=GOOD_CLASSES,
        floor=lambda wildcards: lower_bound_of(wildcards.n),
    output:
        certificate=BEST_KNOWN,
        points=BEST_KNOWN_POINTS,
    log:
        "results/logs/heuristic/n{n}/gamma{gamma}.log",
    group:
        "heuristic"
    resources:
        mem_mb=1000,
        runtime=lambda wildcards: needs.best_known_minutes(int(wildcards.n)),
    params:
        code=code("best_known"),
        gamma=gamma_value,
    shell:
        "job best_known --classes {input.classes:q} --floor {input.floor:q} --gamma {params.gamma}"
        " --output {output.certificate:q} --points {output.points:q} &> {log:q}"
