"""The limits of the `format` check. Those on N also keep the replay's integers within their widths."""

MAX_N = {"pruned": 144, "wide": 144, "exhaustive": 13, "heuristic": 1024}
MAX_WIDE_SCREEN_N = 64
MAX_FLOOR_N = 1024
MAX_CUT_FLOOR_N = 144  # past this a floor has no cuts, and the spline K − p no negative coefficient

MAX_DIMENSION = 32
MAX_SPACE_N = {"pruned": 13, "exhaustive": 8, "lattice": 64, "heuristic": 1024}
MAX_SPACE_FLOOR_N = {2: 64, 3: 32}  # by the dimension
MIN_LATTICE_N = 5
MAX_PREFIXES = 100_000  # in the search of `pairs`

CONVEX_GAMMA = 6  # Lemmas 3.2 and 20 hold up to here
REACH_LIMIT = 24  # Lemmas 5 and 12 hold below this

MAX_DOCUMENT_BYTES = 16 * 2**20
MAX_FLOOR_BYTES = 48 * 2**20  # for a floor with no cuts
MAX_SOURCE_BYTES = 48 * 2**20  # for a file of Coq
MAX_LINE_BYTES = 2**20
MAX_NUMBER_LENGTH = 2000
MAX_ROWS = 8_000_000
MAX_TABLES = 4096
MAX_NODES = 2**62
MAX_KNOTS = 4096

MAX_CUTS = 8
MAX_CUT_DENOMINATOR = 1024
