# The plane at smoothness 2: the Fibonacci lattices are proved optimal, and the other N ≤ 34 get a gap.
smoothness: [2]
sizes: [5, 8, 13, 21, 34, 55, 89, 144]
best_known_sizes: [1, 2, 3, 4, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 18, 19, 20, 22, 23, 24, 25, 26, 27, 28,
                   29, 30, 31, 32, 33]
gammas: [1, 100]
