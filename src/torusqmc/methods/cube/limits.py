"""The sizes of a proof in three dimensions."""

MAX_SIZE = 13  # the screen is shown not to overflow up to here
MAX_EXHAUSTIVE_SIZE = 8  # 70,000 classes; N = 9 has 4 million
