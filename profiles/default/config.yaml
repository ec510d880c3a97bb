__use_yte__: true
cores: all
rerun-incomplete: true
# The jobs are many and short, and the default scheduler would start a solver for each round.
scheduler: greedy
# A line of progress now and then, in place of an account of every job. The plugin is installed with the
# package, and Snakemake refuses one that is missing. So a checkout that is not installed does without.
?if __import__("importlib.util").util.find_spec("snakemake_logger_plugin_torusqmc"):
  logger: torusqmc
