# All the rules but the default target. common.smk reads the config, whose defaults are in config/config.yaml.
from snakemake.utils import min_version

min_version("9.27")


report: "../report/workflow.rst"


include: "common.smk"
include: "search.smk"
include: "cells.smk"
include: "best_known.smk"
include: "intervals.smk"
include: "formal.smk"
include: "verify.smk"
include: "paper.smk"
include: "report.smk"
include: "catalog.smk"


EVERYTHING = [SUMMARY_TARGET, recheck_if_changed, PAPER_OUTPUTS, FIGURE_FILES, layout.REPORT]


onsuccess:
    SESSION.close()
