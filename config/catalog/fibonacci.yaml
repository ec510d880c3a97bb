# The Fibonacci sizes past 144. One floor proves each for every γ ≤ 12; docs/reference/performance.md gives its cost.
sizes: [233, 377, 610, 987]
gammas: [12]
