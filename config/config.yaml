# The defaults. Another config file, or --config, only needs the keys that it changes.

# The numbers of points N to prove. A case that no method reaches gets a best-known set, labelled so.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 34, 55, 89, 144]

# The weights γ. Proofs reach 12 and a little more; best_known_sizes takes any.
# 1.5, "1.5" and "3/2" are one value.
# 3/2 gives the wrap-around discrepancy, and 6 the periodic L2 discrepancy.
# A list within the list, as in [[1, "1/4", "1/9"]], gives each coordinate its own weight.
gammas: [1, "3/2", 6]

# Discrepancies to minimise: CD, MD, WD, L2-star, periodic-L2 or extreme-L2.
# A config that names measures runs only those, and any gammas that it names itself.
measures: []

# The levels of the factors, as in [n, 4, [3, 3, 4], free]. `n` is a Latin hypercube. Without any, points are free.
levels: []

# Each size and weight is run in each of these dimensions, up to 32, and with each smoothness, up to 3.
dimensions: [2]
smoothness: [1]

# Sizes up to 1024 that get a heuristic search and no proof. Their status is `best-known`.
best_known_sizes: []

# Single cases, as in [{n: 8, gamma: 6, dimension: 3}, {n: 40, gamma: 12, best_known: true}].
# A config that names cases runs only those, and any sizes that it names itself.
cases: []

# The largest γ to prove for a size, as in {40: "3/2"}. Above it that size gets a best-known set.
reach_by_size: {}

# Stop if no method reaches a case that is to be proved, and do not give it a best-known set.
strict: false

# The most core-hours that one search or one floor may be estimated to take, and the most GB for one job.
budget: 2
budget_gb: 8

# `pruned`, or `exhaustive` for the paper's own method (N ≤ 13).
method: pruned

# Search jobs for each size: `auto` or a number. shards_by_size overrides it, as in {37: 1024}.
shards: auto
shards_by_size: {}

# The offset δ of the paper's Algorithm 1. `auto` is 0 if pruned, and 1e-9·min(γ, 1) if exhaustive.
delta: auto

# The heuristic of best_known_sizes. An effort of 1 is about 10 s a size.
seed: 0
effort: 1

# Have Coq check each proof up to γ = 6 too, and mark it in the summary (docs/theory/coq.md).
formal: false

# For the catalogue only: floors that bound every size, by ν. bounds.yaml has those that ship.
bounds: {}
