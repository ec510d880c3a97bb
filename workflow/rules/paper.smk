# The paper's Table 1, and the audit of what the paper prints.
SIZE_FACTS = "results/counts/n{n}.json"
TABLE1 = "results/tables/table1"
AUDIT_TABLES = expand("results/tables/audit_{name}.csv", name=["values", "counts", "symmetries", "lattices"])
AUDIT = "results/tables/audit.md"
PAPER_OUTPUTS = [*multiext(TABLE1, ".csv", ".md", ".tex"), *AUDIT_TABLES, AUDIT]


rule count_size:
    input:
        **code("count_size"),
    output:
        SIZE_FACTS,
    log:
        "results/logs/counts/n{n}.log",
    localrule: True
    shell:
        command("--n {wildcards.n} --output {output:q}")


rule table1:
    input:
        **code("write_table1"),
        summary=SUMMARY,
        facts=expand(SIZE_FACTS, n=SIZES),
    output:
        csv=report(TABLE1 + ".csv", category="Tables"),
        markdown=TABLE1 + ".md",
        latex=TABLE1 + ".tex",
    log:
        "results/logs/table1.log",
    localrule: True
    shell:
        command(
            "--summary {input.summary:q} --facts {input.facts:q} --csv {output.csv:q}"
            " --markdown {output.markdown:q} --latex {output.latex:q}"
        )


rule audit:
    input:
        **code("write_audit"),
        printed=tracked(PACKAGE / "paper" / "printed.json"),
        summary=SUMMARY,
        facts=expand(SIZE_FACTS, n=SIZES),
    output:
        tables=[report(table, category="Audit") for table in AUDIT_TABLES],
        page=AUDIT,
    log:
        "results/logs/audit.log",
    localrule: True
    shell:
        command("--summary {input.summary:q} --facts {input.facts:q} --page {output.page:q}")


rule paper:
    input:
        PAPER_OUTPUTS,
    localrule: True
