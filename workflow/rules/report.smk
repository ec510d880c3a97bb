# Figures and the HTML report.
from torusqmc.report.names import (
    INTERVAL_FIGURE,
    SMOOTHNESS_FIGURE,
    error_figure,
    has_smoothness_row,
    panel_figures,
)

COMPARISON = "results/tables/comparison.csv"
REPORT = "results/report.html"
FIGURES = [
    f"results/figures/{name}"
    for gamma in SETTINGS.plane_gammas
    for name in [*panel_figures(gamma, SETTINGS.sizes, SETTINGS.best_known_sizes), error_figure(gamma)]
]
if INTERVAL_REACHES:
    FIGURES.append(f"results/figures/{INTERVAL_FIGURE}")
SMOOTHNESS = f"results/figures/{SMOOTHNESS_FIGURE}"
SMALLEST_SIZE = min(SETTINGS.sizes + SETTINGS.best_known_sizes)
SMOOTHNESS_PNG = [f"{SMOOTHNESS}.png"] * any(
    has_smoothness_row(SMALLEST_SIZE, each) for each in SETTINGS.spaces
)
FIGURE_FILES = [*expand("{figure}.{kind}", figure=FIGURES, kind=["png", "pdf"]), *SMOOTHNESS_PNG]


rule compare:
    input:
        summary=SUMMARY,
    output:
        report(COMPARISON, category="Tables", caption="../report/comparison.rst"),
    log:
        "results/logs/compare.log",
    localrule: True
    params:
        code=code("compare"),
    shell:
        "job compare --summary {input.summary:q} --output {output:q} &> {log:q}"


rule figures:
    input:
        summary=SUMMARY,
        comparison=COMPARISON,
        intervals=INTERVAL_TABLE,
    output:
        png=[
            report(f"{figure}.png", category="Figures", caption="../report/figure.rst") for figure in FIGURES
        ],
        pdf=[f"{figure}.pdf" for figure in FIGURES],
    log:
        "results/logs/figures.log",
    localrule: True
    params:
        code=code("figures"),
    shell:
        "job figures --summary {input.summary:q} --comparison {input.comparison:q}"
        " --intervals {input.intervals:q} &> {log:q}"


rule smoothness:
    input:
        summary=SUMMARY,
    output:
        table=report("results/tables/smoothness.csv", category="Tables", caption="../report/smoothness.rst"),
        beaten="results/tables/fibonacci_beaten.csv",
        png=report(f"{SMOOTHNESS}.png", category="Figures", caption="../report/smoothness.rst"),
        pdf=f"{SMOOTHNESS}.pdf",
    log:
        "results/logs/smoothness.log",
    localrule: True
    params:
        code=code("smoothness"),
    shell:
        "job smoothness --summary {input.summary:q} --table {output.table:q} --beaten {output.beaten:q}"
        " --figure {output.png:q} &> {log:q}"


rule html_report:
    input:
        summary=SUMMARY,
        intervals=INTERVAL_TABLE,
        audits=AUDIT_TABLES,
        figures=[*rules.figures.output.png, *SMOOTHNESS_PNG],
        linked=[*PAPER_OUTPUTS, COMPARISON, *rules.figures.output.pdf],
    output:
        REPORT,
    log:
        "results/logs/report.log",
    localrule: True
    params:
        code=code("html_report"),
        settings=SETTINGS.deciding(),
    shell:
        "job html_report --summary {input.summary:q} --audits {input.audits:q} --figures {input.figures:q}"
        " --intervals {input.intervals:q} --settings {params.settings:q} --output {output:q} &> {log:q}"
