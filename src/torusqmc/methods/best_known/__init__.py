"""Where nothing is proved: the best set that the heuristic finds, and any floor under it."""
