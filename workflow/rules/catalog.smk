# The data behind `torusqmc.optimal_points`: `catalog` writes it, and `ship` copies it into the package.
CATALOG_ENTRY = "results/catalog/n{n}.json"
CATALOG_EVIDENCE = "results/catalog/evidence/n{n}.tar.xz"
CATALOG_VERDICT = "results/catalog/verdicts/n{n}.json"


rule export:
    input:
        classes=either(SHORTLIST, GOOD_CLASSES),
        evidence=lambda wildcards: evidence_of(wildcards.n),
        replays=either(each_search_shard(REPLAY), []),
    output:
        entry=CATALOG_ENTRY,
        evidence=CATALOG_EVIDENCE,
        verdict=CATALOG_VERDICT,
    log:
        "results/logs/export/n{n}.log",
    localrule: True
    params:
        code=code("export"),
        config=SESSION.config_name(),
    shell:
        "job export --classes {input.classes:q} --evidence {input.evidence:q} --replays {input.replays:q}"
        " --config {params.config:q} --output {output.entry:q} --archive {output.evidence:q}"
        " --verdict {output.verdict:q} &> {log:q}"


rule catalog:
    input:
        expand([CATALOG_ENTRY, CATALOG_EVIDENCE, CATALOG_VERDICT], n=SIZES + BEST_KNOWN_SIZES),
    localrule: True


rule ship:
    input:
        entries=expand(CATALOG_ENTRY, n=SIZES + BEST_KNOWN_SIZES),
        everything=rules.catalog.input,
    log:
        "results/logs/ship.log",
    localrule: True
    params:
        code=code("ship"),
    shell:
        "job ship --entries {input.entries:q} &> {log:q}"
