# The best-known sets that ship in three dimensions at γ = 12. docs/reference/results.md compares them with the records.
dimensions: [3]
sizes: []
best_known_sizes: [8, 12, 16, 21, 27, 32]
gammas: [12]
