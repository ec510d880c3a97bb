# All that ships in three dimensions at γ = 1 and 3/2. docs/reference/performance.md gives the cost of each size.
dimensions: [3]
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]
best_known_sizes: [14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32]
gammas: [1, "3/2"]
