# The sizes that are proved only up to γ = 3/2, the wrap-around discrepancy of uniform design.
sizes: [35, 36, 37, 38, 39, 40, 41, 42, 44, 45, 46, 49, 50]
gammas: [1, "3/2"]
