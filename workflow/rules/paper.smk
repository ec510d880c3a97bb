# The paper's Table 1, and the audit of what the paper prints.
PAPER_OUTPUTS = [*multiext(layout.TABLE1, ".csv", ".md", ".tex"), *layout.AUDIT_TABLES, layout.AUDIT]
PAPER_FACTS = expand(
    layout.SIZE_FACTS,
    n=sorted({f"{work.case.n:03d}" for work in WORKLOAD.proofs if work.case.space.is_plane}),
)


rule count_size:
    output:
        layout.SIZE_FACTS,
    log:
        f"{layout.LOGS}/counts/n{{n}}.log",
    localrule: True
    params:
        job=job("count_size"),
    shell:
        "{params.job} --n {wildcards.n} --output {output:q} &> {log:q}"


rule table1:
    input:
        summary=layout.SUMMARY,
        seal=layout.SUMMARY_SEAL,
        facts=PAPER_FACTS,
    output:
        csv=report(f"{layout.TABLE1}.csv", category="Tables", caption="../report/table1.rst"),
        markdown=f"{layout.TABLE1}.md",
        latex=f"{layout.TABLE1}.tex",
    log:
        f"{layout.LOGS}/table1.log",
    localrule: True
    params:
        job=job("table1"),
    shell:
        "{params.job} --summary {input.summary:q} --facts {input.facts:q} --csv {output.csv:q}"
        " --markdown {output.markdown:q} --latex {output.latex:q} &> {log:q}"


rule audit:
    input:
        summary=layout.SUMMARY,
        seal=layout.SUMMARY_SEAL,
        facts=PAPER_FACTS,
    output:
        tables=[
            report(table, category="Audit", caption="../report/audit.rst") for table in layout.AUDIT_TABLES
        ],
        page=layout.AUDIT,
    log:
        f"{layout.LOGS}/audit.log",
    localrule: True
    params:
        job=job("audit", "paper/printed.json"),
    shell:
        "{params.job} --summary {input.summary:q} --facts {input.facts:q} --page {output.page:q}"
        " &> {log:q}"


rule paper:
    input:
        PAPER_OUTPUTS,
        SUMMARY_TARGET,
        recheck_if_changed,
    localrule: True
