# The independent checker, and the summary of what it passed.
REPLAY = SEARCH + "/replays/{shard}-of-{shards}.json"
VERDICT = CELLS + "/verdict.json"
BEST_KNOWN_VERDICT = "results/heuristic/n{n}/gamma{gamma}/verdict.json"


def each_case(proved, best_known):
    return expand(proved, n=SIZES, gamma=GAMMAS) + expand(best_known, n=BEST_KNOWN_SIZES, gamma=GAMMAS)


rule replay:
    input:
        **code("replay_shard"),
        plan=PLAN,
        shard=SHARD,
    output:
        REPLAY,
    log:
        LOGS + "/replay/{shard}-of-{shards}.log",
    resources:
        mem_mb=1000,
        runtime=shard_minutes,
    shell:
        command("--plan {input.plan:q} --shard {input.shard:q} --results results --output {output:q}")


rule verify:
    input:
        **code("verify_certificate"),
        certificate=CERTIFICATE,
        points=POINTS,
        replays=each_shard(REPLAY, SETTINGS.search_shards),
    output:
        VERDICT,
    log:
        LOGS + "/gamma{gamma}/verify.log",
    resources:
        mem_mb=1000,
        runtime=120,
    shell:
        command(
            "--certificate {input.certificate:q} --points {input.points:q} --replays {input.replays:q}"
            " --output {output:q}"
        )


rule verify_best_known:
    input:
        **code("verify_certificate"),
        certificate=BEST_KNOWN,
        points=BEST_KNOWN_POINTS,
    output:
        BEST_KNOWN_VERDICT,
    log:
        "results/logs/heuristic/n{n}/gamma{gamma}/verify.log",
    localrule: True
    shell:
        command("--certificate {input.certificate:q} --points {input.points:q} --output {output:q}")


rule summary:
    input:
        **code("write_summary"),
        certificates=each_case(CERTIFICATE, BEST_KNOWN),
        verdicts=each_case(VERDICT, BEST_KNOWN_VERDICT),
    output:
        table=report(SUMMARY, category="Tables"),
        message=CLOSING_MESSAGE,
    log:
        "results/logs/summary.log",
    localrule: True
    shell:
        command(
            "--certificates {input.certificates:q} --verdicts {input.verdicts:q} --results results"
            " --output {output.table:q} --message {output.message:q}"
        )
