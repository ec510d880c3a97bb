# The best Latin designs of two factors. config/catalog/latin.yaml has the larger sizes.
sizes: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
measures: [CD, L2-star, WD]
levels: [n]
