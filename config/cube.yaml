# Proved optima in three dimensions, for the wrap-around and the periodic L2 discrepancy.
dimensions: [3]
sizes: [1, 2, 3, 4, 5, 6, 7, 8]
gammas: ["3/2", 6]
