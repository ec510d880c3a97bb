"""The sizes that each method accepts."""

MAX_PROVED_SIZE = 144  # the search's integers are shown not to overflow up to here
MAX_EXHAUSTIVE_SIZE = 13  # 4.6 million classes; N = 14 has 56 million
MAX_BEST_KNOWN_SIZE = 1024  # a grid sum is below N⁶ ≤ 2⁶⁰
MAX_FLOORED_SIZE = 64  # best-known sets carry a floor up to here; its cost grows like N⁶
MAX_SHARDS = 4096
