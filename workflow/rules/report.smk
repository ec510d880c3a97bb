# Figures and the HTML report.
from torusqmc.report import names

SHOWN = [(work.case.n, work.case.space, work.method.proves) for work in WORKLOAD.works]
HAS_INTERVALS = WORKLOAD.stretches or WORKLOAD.whole_ranges
FIGURES = [
    f"{layout.FIGURES}/{name}"
    for name in names.figure_names(SHOWN) + ([names.INTERVAL_FIGURE] if HAS_INTERVALS else [])
]
SMOOTHNESS, GROWTH = f"{layout.FIGURES}/{names.SMOOTHNESS_FIGURE}", f"{layout.FIGURES}/{names.GROWTH_FIGURE}"
# The figures that have a rule of their own.
OTHER_PNG = [f"{SMOOTHNESS}.png"] if any(names.has_smoothness_row(n, space) for n, space, _ in SHOWN) else []
OTHER_PNG += [f"{GROWTH}.png"] if any(names.shows_growth(*case) for case in SHOWN) else []
FIGURE_FILES = [*expand("{figure}.{kind}", figure=FIGURES, kind=["png", "pdf"]), *OTHER_PNG]


# SciPy's search is slow, so it starts early and runs beside the proofs.
rule rivals:
    output:
        layout.RIVALS,
    log:
        f"{layout.LOGS}/rivals.log",
    priority: PLANNING - 1
    localrule: True
    params:
        job=job("rivals"),
        cases=[work.case.name for work in WORKLOAD.works if work.case.space.is_plane],
    shell:
        "{params.job} --cases {params.cases:q} --output {output:q} &> {log:q}"


rule compare:
    input:
        rivals=layout.RIVALS,
        summary=layout.SUMMARY,
        seal=layout.SUMMARY_SEAL,
    output:
        report(layout.COMPARISON, category="Tables", caption="../report/comparison.rst"),
    log:
        f"{layout.LOGS}/compare.log",
    localrule: True
    params:
        job=job("compare"),
    shell:
        "{params.job} --summary {input.summary:q} --rivals {input.rivals:q} --output {output:q} &> {log:q}"


rule figures:
    input:
        summary=layout.SUMMARY,
        comparison=layout.COMPARISON,
        intervals=layout.INTERVAL_TABLE,
        seals=[layout.SUMMARY_SEAL, layout.INTERVAL_SEAL],
    output:
        png=[
            report(f"{figure}.png", category="Figures", caption="../report/figure.rst") for figure in FIGURES
        ],
        pdf=[f"{figure}.pdf" for figure in FIGURES],
    log:
        f"{layout.LOGS}/figures.log",
    localrule: True
    params:
        job=job("figures"),
    shell:
        "{params.job} --summary {input.summary:q} --comparison {input.comparison:q}"
        " --intervals {input.intervals:q} &> {log:q}"


rule smoothness:
    input:
        summary=layout.SUMMARY,
        seal=layout.SUMMARY_SEAL,
    output:
        table=report(layout.SMOOTHNESS_TABLE, category="Tables", caption="../report/smoothness.rst"),
        beaten=layout.BEATEN_TABLE,
        png=report(f"{SMOOTHNESS}.png", category="Figures", caption="../report/smoothness.rst"),
        pdf=f"{SMOOTHNESS}.pdf",
    log:
        f"{layout.LOGS}/smoothness.log",
    localrule: True
    params:
        job=job("smoothness", "methods/*/serve.py"),
    shell:
        "{params.job} --summary {input.summary:q} --table {output.table:q}"
        " --beaten {output.beaten:q} --figure {output.png:q} &> {log:q}"


rule growth:
    output:
        png=report(f"{GROWTH}.png", category="Figures", caption="../report/figure.rst"),
        pdf=f"{GROWTH}.pdf",
    log:
        f"{layout.LOGS}/growth.log",
    localrule: True
    params:
        job=job("growth", "methods/*/serve.py", "data/manifest.json"),
    shell:
        "{params.job} --figure {output.png:q} &> {log:q}"


rule html_report:
    input:
        summary=layout.SUMMARY,
        intervals=layout.INTERVAL_TABLE,
        seals=[layout.SUMMARY_SEAL, layout.INTERVAL_SEAL],
        audits=layout.AUDIT_TABLES,
        figures=[*expand("{figure}.png", figure=FIGURES), *OTHER_PNG],
        linked=[*PAPER_OUTPUTS, layout.COMPARISON, *expand("{figure}.pdf", figure=FIGURES)],
    output:
        layout.REPORT,
    log:
        f"{layout.LOGS}/report.log",
    localrule: True
    params:
        job=job("html_report", "report/templates/*.*", "paper/design_tables.csv"),
        settings=SETTINGS.deciding(),
    shell:
        "{params.job} --summary {input.summary:q} --audits {input.audits:q}"
        " --figures {input.figures:q} --intervals {input.intervals:q} --settings {params.settings:q}"
        " --output {output:q} &> {log:q}"
