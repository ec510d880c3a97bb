# Sizes that are too large to prove: a heuristic search, and the floor as a lower bound.
GOOD_CLASSES = "results/heuristic/n{n}/classes.json"
LOWER_BOUND = "results/heuristic/n{n}/floor.json"
BEST_KNOWN = f"results/best_known/{CASE}.json"
BEST_KNOWN_POINTS = f"results/best_known/{CASE}.csv"


rule anneal:
    input:
        **code("find_good_classes"),
    output:
        GOOD_CLASSES,
    log:
        "results/logs/heuristic/n{n}/anneal.log",
    resources:
        mem_mb=1000,
        runtime=10 + int(2 * SETTINGS.effort),
    params:
        seed=SETTINGS.seed,
        effort=SETTINGS.effort,
    shell:
        command("--n {wildcards.n} --seed {params.seed} --effort {params.effort} --output {output:q}")


rule lower_bound:
    input:
        **code("solve_floor"),
    output:
        LOWER_BOUND,
    log:
        "results/logs/heuristic/n{n}/floor.log",
    resources:
        mem_mb=floor_memory,
        runtime=10,
    shell:
        command("--n {wildcards.n} --output {output:q}")


rule best_known:
    input:
        **code("write_best_known"),
        classes=GOOD_CLASSES,
        floor=lambda wildcards: LOWER_BOUND if int(wildcards.n) <= MAX_FLOORED_SIZE else [],
    output:
        certificate=BEST_KNOWN,
        points=BEST_KNOWN_POINTS,
    log:
        "results/logs/heuristic/n{n}/gamma{gamma}.log",
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        gamma=gamma_value,
    shell:
        command(
            "--classes {input.classes:q} --floor {input.floor:q} --gamma {params.gamma} --results results"
            " --output {output.certificate:q} --points {output.points:q}"
        )
