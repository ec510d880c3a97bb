# The sizes that are proved past convexity, up to γ = 12. docs/reference/performance.md gives the cost of each.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 29, 31, 34, 55, 89, 144]
gammas: [12]
