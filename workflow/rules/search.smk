# Once for each search: incumbent, floor, plan, enumeration and shortlist.

# Planning goes first, so that a size over the budget stops the run before the long jobs start.
PLANNING = 10


rule incumbent:
    input:
        step("incumbent").inputs,
    output:
        layout.INCUMBENT,
    log:
        layout.work_log("incumbent"),
    priority: PLANNING
    group:
        step("incumbent").group("planning")
    resources:
        mem_mb=1000,
        runtime=SHORT_JOB,
    params:
        job=step("incumbent").job,
        reads=step("incumbent").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


rule floor:
    input:
        step("floor").inputs,
    output:
        layout.FLOOR,
    log:
        layout.work_log("floor"),
    priority: PLANNING
    group:
        step("floor").group("planning")
    resources:
        mem_mb=step("floor").floor_megabytes,
        runtime=step("floor").floor_minutes,
    params:
        job=step("floor").job,
        reads=step("floor").reads,
        budget=step("floor").floor_budget,
    shell:
        "{params.job} --reads {params.reads:q} {params.budget} --output {output:q} &> {log:q}"


rule plan:
    input:
        step("plan").inputs,
    output:
        layout.PLAN,
    log:
        layout.work_log("plan"),
    priority: PLANNING
    group:
        step("plan").group("planning")
    resources:
        mem_mb=step("plan").plan_megabytes,
        runtime=step("plan").cell_minutes,
    params:
        job=step("plan").job,
        reads=step("plan").reads,
        shards=step("plan").shards,
        budget=step("plan").budget,
    shell:
        "{params.job} --reads {params.reads:q} --shards {params.shards}"
        " --budget {params.budget} --output {output:q} &> {log:q}"


rule enumerate:
    input:
        step("enumerate").inputs,
    output:
        layout.SHARD,
    log:
        layout.work_log("enumerate", sharded=True),
    group:
        step("enumerate").group("search")
    resources:
        mem_mb=step("enumerate").shard_megabytes,
        runtime=step("enumerate").shard_minutes,
    params:
        job=step("enumerate").job,
        reads=step("enumerate").reads,
        budget=step("enumerate").budget,
    shell:
        "{params.job} --reads {params.reads:q} --index {wildcards.shard}"
        " --budget {params.budget} --output {output:q} &> {log:q}"


rule merge:
    input:
        step("merge").inputs,
    output:
        layout.SHORTLIST,
    log:
        layout.work_log("merge"),
    group:
        step("merge").group(None)
    resources:
        mem_mb=1000,
        runtime=step("merge").cell_minutes,
    params:
        job=step("merge").job,
        reads=step("merge").reads,
    shell:
        "{params.job} --reads {params.reads:q} --output {output:q} &> {log:q}"


# A finished search serves every γ in its range. A module's prefix may have moved it.
WORKLOAD.results = results_of(Path(rules.merge.output[0]))


rule plans:
    input:
        files_of(WORKLOAD.works, File.PLAN),
    localrule: True


rule shortlists:
    input:
        files_of(WORKLOAD.proofs, File.SHORTLIST, *EVIDENCE),
    localrule: True
