# The paper's Table 1, and the audit of what the paper prints.
SIZE_FACTS = "results/counts/n{n}.json"
TABLE1 = "results/tables/table1"
AUDIT_TABLES = expand("results/tables/audit_{name}.csv", name=["values", "counts", "symmetries", "lattices"])
AUDIT = "results/tables/audit.md"
PAPER_OUTPUTS = [*multiext(TABLE1, ".csv", ".md", ".tex"), *AUDIT_TABLES, AUDIT]


rule count_size:
    output:
        SIZE_FACTS,
    log:
        "results/logs/counts/n{n}.log",
    localrule: True
    params:
        code=code("count_size"),
    shell:
        "job count_size --n {wildcards.n} --output {output:q} &> {log:q}"


rule table1:
    input:
        summary=SUMMARY,
        facts=expand(SIZE_FACTS, n=PLANE_SIZES),
    output:
        csv=report(f"{TABLE1}.csv", category="Tables", caption="../report/table1.rst"),
        markdown=f"{TABLE1}.md",
        latex=f"{TABLE1}.tex",
    log:
        "results/logs/table1.log",
    localrule: True
    params:
        code=code("table1"),
    shell:
        "job table1 --summary {input.summary:q} --facts {input.facts:q} --csv {output.csv:q}"
        " --markdown {output.markdown:q} --latex {output.latex:q} &> {log:q}"


rule audit:
    input:
        summary=SUMMARY,
        facts=expand(SIZE_FACTS, n=PLANE_SIZES),
    output:
        tables=[report(table, category="Audit", caption="../report/audit.rst") for table in AUDIT_TABLES],
        page=AUDIT,
    log:
        "results/logs/audit.log",
    localrule: True
    params:
        code=code("audit", "paper/printed.json"),
    shell:
        "job audit --summary {input.summary:q} --facts {input.facts:q} --page {output.page:q} &> {log:q}"


rule paper:
    input:
        PAPER_OUTPUTS,
        rules.summary.input,
    localrule: True
