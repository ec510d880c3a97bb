# The free sets for the L2-star discrepancy that ship.
sizes: []
best_known_sizes: [8, 12, 16, 24, 32]
dimensions: [2, 3, 4, 6, 8]
measures: [L2-star]
effort: 20
