# The cases that are not proved: a heuristic search. The rules `floor` and `verify` serve them too.

# One param, since Snakemake compares params without their names.
HEURISTIC_OPTIONS = f"--seed {SETTINGS.seed} --effort {SETTINGS.effort}"


rule anneal:
    input:
        step("anneal").inputs,
    output:
        layout.GOOD_CLASSES,
    log:
        layout.work_log("anneal"),
    group:
        step("anneal").group("heuristic")
    resources:
        mem_mb=1000,
        runtime=step("anneal").heuristic_minutes,
    params:
        job=step("anneal").job,
        reads=step("anneal").reads,
        options=HEURISTIC_OPTIONS,
    shell:
        "{params.job} --reads {params.reads:q} {params.options} --output {output:q} &> {log:q}"


rule best_known:
    input:
        step("best_known").inputs,
    output:
        main=layout.BEST_KNOWN,
        points=layout.BEST_KNOWN_POINTS,
    log:
        layout.case_log("heuristic"),
    group:
        step("best_known").group("heuristic")
    resources:
        mem_mb=1000,
        runtime=step("best_known").heuristic_minutes,
    params:
        job=step("best_known").job,
        reads=step("best_known").reads,
        options=HEURISTIC_OPTIONS,
    shell:
        "{params.job} --reads {params.reads:q} {params.options} --points {output.points:q}"
        " --output {output.main:q} &> {log:q}"
