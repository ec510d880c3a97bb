# The paper's table and two more Fibonacci sizes, with each proof checked by Coq.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 21, 34]
gammas: [1, 6]
formal: true
