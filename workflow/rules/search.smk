# Once for each N: incumbent, floor, plan, enumeration and shortlist.
INCUMBENT = "results/pruned/n{n}/incumbent.json"
FLOOR = "results/pruned/n{n}/floor.json"
PLAN = SEARCH + "/plan.json"
SHARD = SEARCH + "/shards/{shard}-of-{shards}.jsonl"
SHORTLIST = SEARCH + "/shortlist.jsonl"
PRUNED = SETTINGS.method == "pruned"

# Planning goes first, so that a size over the budget stops the run before the long jobs start.
PLANNING = 10


def floor_memory(wildcards):
    """The normal matrix has (N²/2)² doubles."""
    return 500 + 3 * (int(wildcards.n) + 1) ** 4 // 10**6


rule incumbent:
    input:
        **code("find_incumbent"),
    output:
        INCUMBENT,
    log:
        "results/logs/pruned/n{n}/incumbent.log",
    priority: PLANNING
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        command("--n {wildcards.n} --output {output:q}")


rule floor:
    input:
        **code("solve_floor"),
        incumbent=INCUMBENT,
    output:
        FLOOR,
    log:
        "results/logs/pruned/n{n}/floor.log",
    priority: PLANNING
    resources:
        mem_mb=floor_memory,
        runtime=lambda wildcards: 10 if int(wildcards.n) <= 64 else 120,
    shell:
        command("--n {wildcards.n} --incumbent {input.incumbent:q} --output {output:q}")


rule plan:
    input:
        **code("plan_search"),
        floor=FLOOR if PRUNED else [],
        incumbent=INCUMBENT if PRUNED else [],
    output:
        PLAN,
    log:
        LOGS + "/plan.log",
    priority: PLANNING
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        shards=lambda wildcards: SETTINGS.search_shards(int(wildcards.n)),
    shell:
        # The budget is no param: changing it must not make finished work stale.
        command(
            "--n {wildcards.n} --floor {input.floor:q} --incumbent {input.incumbent:q}"
            " --shards {params.shards} --budget {SETTINGS.budget} --results results --output {output:q}"
        )


def shard_minutes(wildcards):
    """A size that passed the budget needs no more than this, with a threefold margin."""
    return 10 + int(3 * 60 * SETTINGS.budget / int(wildcards.shards))


rule enumerate:
    input:
        **code("enumerate_shard"),
        plan=PLAN,
    output:
        SHARD,
    log:
        LOGS + "/enumerate/{shard}-of-{shards}.log",
    resources:
        mem_mb=1000,
        runtime=shard_minutes,
    shell:
        command(
            "--plan {input.plan:q} --index {wildcards.shard} --budget {SETTINGS.budget}"
            " --results results --output {output:q}"
        )


rule merge:
    input:
        **code("merge_shards"),
        plan=PLAN,
        shards=each_shard(SHARD, SETTINGS.search_shards),
    output:
        SHORTLIST,
    log:
        LOGS + "/merge.log",
    localrule: True
    shell:
        command("--plan {input.plan:q} --shards {input.shards:q} --results results --output {output:q}")


rule plans:
    input:
        expand(PLAN, n=SIZES),
    localrule: True


rule shortlists:
    input:
        expand(SHORTLIST, n=SIZES),
    localrule: True
