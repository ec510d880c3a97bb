"""How the paper is cited."""

AUTHORS = "Aicke Hinrichs and Jens Oettershagen"
TITLE = (
    "Optimal point sets for quasi-Monte Carlo integration of bivariate periodic functions with bounded "
    "mixed derivatives"
)
BOOK = "Monte Carlo and Quasi-Monte Carlo Methods"
SERIES = "Springer Proceedings in Mathematics & Statistics 163, Springer, 2016"
DOI = "10.1007/978-3-319-33507-0_19"

CITATION = f"{AUTHORS}, {TITLE}. In: {BOOK}, {SERIES}. doi:{DOI}"
