"""The limits of the `format` check. Those on N also keep the replay's integers within their widths."""

MAX_N = {"pruned": 144, "exhaustive": 13, "heuristic": 1024}
MAX_FLOOR_N = 144

MAX_DOCUMENT_BYTES = 16 * 2**20
MAX_LINE_BYTES = 2**20
MAX_NUMBER_LENGTH = 2000
MAX_ROWS = 8_000_000
MAX_TABLES = 4096
MAX_NODES = 2**62

MAX_CUTS = 8
MAX_CUT_DENOMINATOR = 1024
