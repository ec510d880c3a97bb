# torusqmc: provably optimal point sets on the 2-torus. docs/workflow.md describes the rules.
from snakemake.utils import min_version

min_version("9.27")


configfile: f"{workflow.basedir}/config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/cells.smk"
include: "workflow/rules/best_known.smk"
include: "workflow/rules/verify.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/catalog.smk"


rule all:
    default_target: True
    input:
        SUMMARY,
        PAPER_OUTPUTS,
        rules.figures.output,
        REPORT,


onstart:
    drop_default_rate_limit()


onsuccess:
    print_closing_message()
