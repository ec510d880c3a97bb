# The default sizes and all those past them. docs/reference/performance.md gives the cost of each.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
        22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 55, 89, 144]

# Every N ≤ 64 that is not proved, and two powers of two.
best_known_sizes: [35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54,
                   56, 57, 58, 59, 60, 61, 62, 63, 64, 128, 256]
