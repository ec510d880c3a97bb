cores: all
rerun-incomplete: true
# The jobs are many and short, and the default scheduler would start a solver for each round.
scheduler: greedy
