cores: all
rerun-incomplete: true
# The jobs are many and short, and the default scheduler would start a solver for each round.
scheduler: greedy
# A line of progress now and then, in place of an account of every job. It is installed with the package.
logger: torusqmc
