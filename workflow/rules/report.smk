# Figures and the HTML report.
from torusqmc.report.names import error_figure, panel_figures

COMPARISON = "results/tables/comparison.csv"
REPORT = "results/report.html"
FIGURES = [
    f"results/figures/{name}"
    for gamma in SETTINGS.gammas
    for name in [*panel_figures(gamma, SETTINGS.sizes, SETTINGS.best_known_sizes), error_figure(gamma)]
]


rule compare:
    input:
        **code("write_comparison"),
        summary=SUMMARY,
    output:
        report(COMPARISON, category="Tables"),
    log:
        "results/logs/compare.log",
    localrule: True
    shell:
        command("--summary {input.summary:q} --results results --output {output:q}")


rule figures:
    input:
        **code("draw_figures"),
        summary=SUMMARY,
        comparison=COMPARISON,
    output:
        png=[report(f"{figure}.png", category="Figures") for figure in FIGURES],
        pdf=[f"{figure}.pdf" for figure in FIGURES],
    log:
        "results/logs/figures.log",
    localrule: True
    shell:
        command(
            "--summary {input.summary:q} --comparison {input.comparison:q} --results results"
            " --folder results/figures"
        )


rule html_report:
    input:
        **code("write_report"),
        summary=SUMMARY,
        message=CLOSING_MESSAGE,
        table1=TABLE1 + ".csv",
        audits=AUDIT_TABLES,
        figures=rules.figures.output.png,
        verdicts=each_case(VERDICT, BEST_KNOWN_VERDICT),
    output:
        REPORT,
    log:
        "results/logs/report.log",
    localrule: True
    shell:
        command(
            "--summary {input.summary:q} --message {input.message:q} --table1 {input.table1:q}"
            " --audits {input.audits:q} --figures {input.figures:q} --verdicts {input.verdicts:q}"
            " --output {output:q}"
        )
