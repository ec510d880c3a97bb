# Snakemake runs this before it reads any config file: see src/torusqmc/pipeline/startup.py.
__use_yte__: true
__definitions__:
  - |
    try:
        from torusqmc.pipeline.startup import prepare
    except ImportError:  # a checkout that is not installed does without
        pass
    else:
        prepare()

cores: all
rerun-incomplete: true
# The jobs are many and short, and the default scheduler would start a solver for each round.
scheduler: greedy
