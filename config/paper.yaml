# The cases of Hinrichs and Oettershagen: their Table 1, and Figures 1 and 2.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
gammas: [1, 6]
