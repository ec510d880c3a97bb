# Once for each search: incumbent, floor, plan, enumeration and shortlist.

# Planning goes first, so that a size over the budget stops the run before the long jobs start.
PLANNING = 10


rule incumbent:
    output:
        INCUMBENT,
    log:
        "results/logs/pruned/n{n}{space}/{reach}incumbent.log",
    priority: PLANNING
    group:
        group_of("planning")
    resources:
        mem_mb=1000,
        runtime=needs.SHORT_JOB,
    params:
        code=code("incumbent"),
        space=space_in("reach"),
    shell:
        "job incumbent --n {wildcards.n} --space {params.space} --output {output:q} &> {log:q}"


rule floor:
    input:
        incumbent=floor_incumbent,
    output:
        FLOOR,
    log:
        "results/logs/pruned/n{n}{space}/{band}floor.log",
    priority: PLANNING
    group:
        group_of("planning")
    resources:
        mem_mb=floor_megabytes,
        runtime=floor_minutes,
    params:
        code=code("floor"),
        space=space_in("band"),
    shell:
        "job floor --n {wildcards.n} --space {params.space} --incumbent {input.incumbent:q}"
        " --output {output:q} &> {log:q}"


rule plan:
    input:
        floor=of_search(FLOOR),
        incumbent=INCUMBENT if PRUNED else [],
    output:
        PLAN,
    log:
        f"{LOGS}/{{reach}}plan.log",
    wildcard_constraints:
        space=PLANE,
    priority: PLANNING
    group:
        group_of("planning")
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("plan"),
        shards=lambda wildcards: search_shards(*search_of(wildcards)),
        budget=budget,
    shell:
        "job plan --n {wildcards.n} --floor {input.floor:q}"
        " --incumbent {input.incumbent:q} --shards {params.shards} --budget {params.budget}"
        " --output {output:q} &> {log:q}"


# A rule of its own, since its estimate runs the plane's search, and the plane's plan must not depend on that.
rule plan_cube:
    input:
        floor=of_search(FLOOR),
        incumbent=INCUMBENT if PRUNED else [],
    output:
        PLAN,
    log:
        f"{LOGS}/{{reach}}plan.log",
    wildcard_constraints:
        space=CUBE,
    priority: PLANNING
    group:
        group_of("planning")
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("plan_cube"),
        space=space_in("reach"),
        shards=lambda wildcards: search_shards(*search_of(wildcards)),
        budget=budget,
    shell:
        "job plan_cube --n {wildcards.n} --space {params.space} --floor {input.floor:q}"
        " --incumbent {input.incumbent:q} --shards {params.shards} --budget {params.budget}"
        " --output {output:q} &> {log:q}"


rule enumerate:
    input:
        plan=PLAN,
    output:
        SHARD,
    log:
        f"{LOGS}/{{reach}}enumerate/{{shard}}-of-{{shards}}.log",
    group:
        group_of("search")
    resources:
        mem_mb=1000,
        runtime=shard_minutes,
    params:
        code=code("enumerate"),
        budget=budget,
    shell:
        "job enumerate --plan {input.plan:q} --index {wildcards.shard} --budget {params.budget}"
        " --output {output:q} &> {log:q}"


rule merge:
    input:
        plan=PLAN,
        shards=of_search(SHARD),
    output:
        SHORTLIST,
    log:
        f"{LOGS}/{{reach}}merge.log",
    group:
        group_of(None)
    resources:
        mem_mb=1000,
        runtime=cell_minutes,
    params:
        code=code("merge"),
    shell:
        "job merge --plan {input.plan:q} --shards {input.shards:q} --output {output:q} &> {log:q}"


rule plans:
    input:
        each_search(PLAN),
    localrule: True


rule shortlists:
    input:
        each_search(SHORTLIST, *EVIDENCE),
    localrule: True
