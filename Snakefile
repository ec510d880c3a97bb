# The same as workflow/Snakefile. From here Snakemake also finds profiles/default beside it.
include: "workflow/rules/workflow.smk"


rule all:
    default_target: True
    input:
        EVERYTHING,
