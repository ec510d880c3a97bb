# The Latin designs that ship. An entry serves L2-star too, and the plane's entries serve WD.
# The largest take most of 8 GB each, so on many cores add --resources mem_mb=… to run fewer at once.
sizes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49]
measures: [CD]
levels: [n]
