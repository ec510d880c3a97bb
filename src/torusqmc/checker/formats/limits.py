"""The limits of the `format` check that do not depend on the method."""

MAX_N = 1024
MAX_DIMENSION = 32
MAX_SMOOTHNESS = 3
MAX_LEVELS = 1024

MAX_TREE_N = 144  # for a search in the plane; this keeps the replay's integers within their widths
MAX_CUT_FLOOR_N = 144  # past this a `floor` has no cuts, and the spline K − p no negative coefficient
MAX_SPACE_FLOOR_N = {2: 64, 3: 32}  # by the dimension
MAX_CROSS_FLOOR_N = {1: 1024, 2: 144}  # by the smoothness
MAX_CROSS_DENOMINATOR = 2**128

CONVEX_GAMMA = 6  # Lemmas 3.2 and 20 hold up to here

MAX_DOCUMENT_BYTES = 16 * 2**20
MAX_FLOOR_BYTES = 48 * 2**20  # for a `floor` with no cuts
MAX_SOURCE_BYTES = 48 * 2**20  # for a file of Coq
MAX_LINE_BYTES = 2**20
MAX_NUMBER_LENGTH = 2000
MAX_ROWS = 8_000_000
MAX_TABLES = 4096
MAX_NODES = 2**62
MAX_KNOTS = 4096

MAX_CUTS = 8
MAX_CUT_DENOMINATOR = 65536
