# The workflow is workflow/Snakefile. From here Snakemake also finds profiles/default beside it.
include: "workflow/Snakefile"
