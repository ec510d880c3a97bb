# The data behind `torusqmc.optimal_points`: `catalog` writes it, and `ship` copies it into the package.
ENTRY = "results/catalog/{name}.json"
ENTRY_EVIDENCE = "results/catalog/evidence/{name}.tar.xz"
ENTRY_VERDICT = "results/catalog/verdicts/{name}.json"


rule export:
    input:
        unpack(export_inputs),
    output:
        entry=ENTRY.format(name="n{n}{to}"),
        evidence=ENTRY_EVIDENCE.format(name="n{n}{to}"),
        verdict=ENTRY_VERDICT.format(name="n{n}{to}"),
    log:
        "results/logs/export/n{n}{to}.log",
    localrule: True
    params:
        code=code("export"),
        config=SESSION.config_name(),
    shell:
        "job export --classes {input.classes:q} --evidence {input.evidence:q} --replays {input.replays:q}"
        " --config {params.config:q} --output {output.entry:q} --archive {output.evidence:q}"
        " --verdict {output.verdict:q} &> {log:q}"


rule export_space:
    input:
        unpack(export_space_inputs),
    output:
        entry=ENTRY.format(name=CASE),
        evidence=ENTRY_EVIDENCE.format(name=CASE),
        verdict=ENTRY_VERDICT.format(name=CASE),
    log:
        f"results/logs/export/{CASE}.log",
    localrule: True
    params:
        code=code("export_space"),
        config=SESSION.config_name(),
    shell:
        "job export_space --certificate {input.certificate:q} --replays {input.replays:q}"
        " --config {params.config:q} --output {output.entry:q} --archive {output.evidence:q}"
        " --verdict {output.verdict:q} &> {log:q}"


rule bound:
    output:
        floor="results/bounds/n{n}_nu{nu}.json",
        entry=ENTRY.format(name="bound{n}_nu{nu}"),
        evidence=ENTRY_EVIDENCE.format(name="bound{n}_nu{nu}"),
        verdict=ENTRY_VERDICT.format(name="bound{n}_nu{nu}"),
    log:
        "results/logs/export/bound{n}_nu{nu}.log",
    resources:
        mem_mb=2000,
        runtime=quick_floor_minutes,
    params:
        code=code("bound"),
        nu=nu_value,
        config=SESSION.config_name(),
    shell:
        "job bound --n {wildcards.n} --nu {params.nu} --config {params.config:q} --floor {output.floor:q}"
        " --output {output.entry:q} --archive {output.evidence:q} --verdict {output.verdict:q} &> {log:q}"


rule bounds:
    input:
        expand([ENTRY, ENTRY_EVIDENCE, ENTRY_VERDICT], name=bound_names()),
    localrule: True


rule catalog:
    input:
        expand([ENTRY, ENTRY_EVIDENCE, ENTRY_VERDICT], name=catalog_names()),
    localrule: True


rule ship:
    input:
        entries=expand(ENTRY, name=catalog_names()),
        everything=rules.catalog.input,
    log:
        "results/logs/ship.log",
    localrule: True
    params:
        code=code("ship"),
    shell:
        "job ship --entries {input.entries:q} &> {log:q}"
