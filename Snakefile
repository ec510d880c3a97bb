# torusqmc: provably optimal point sets on the torus. docs/workflow.md describes the rules.
# The defaults are in config/config.yaml, which common.smk reads.
from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/cells.smk"
include: "workflow/rules/best_known.smk"
include: "workflow/rules/intervals.smk"
include: "workflow/rules/formal.smk"
include: "workflow/rules/verify.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/catalog.smk"


rule all:
    default_target: True
    input:
        rules.summary.input,
        PAPER_OUTPUTS,
        FIGURE_FILES,
        REPORT,


onstart:
    SESSION.start()


onsuccess:
    SESSION.finish(succeeded=True)


onerror:
    SESSION.finish(succeeded=False)
