"""Print and check the examples of docs/theory/errata.md."""

import argparse
from collections.abc import Callable, Sequence

from torusqmc.paper.errata import analysis, bounds, classes, table
from torusqmc.paper.errata.formulas import Checks

EXAMPLES: dict[str, Callable[[], Checks]] = {
    "wce-12": table.wce_12,
    "d2-16": table.d2_16,
    "crossing-16": table.crossing_16,
    "lemma-1": classes.lemma_1,
    "wall": bounds.wall,
    "theorem-1": bounds.theorem_1,
    "algorithm-2": bounds.algorithm_2,
    "convexity": analysis.convexity,
    "local-minimum": analysis.local_minimum,
    "norm": analysis.norm,
    "shifts": classes.shifts,
    "ranks": classes.ranks,
    "condition-iv": classes.condition_iv,
    "sign": bounds.sign_on_wall,
    "algorithm-1": bounds.algorithm_1,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one example, or all. Return 1 if a statement does not hold."""
    parser = argparse.ArgumentParser(prog="python -m torusqmc.paper.errata", description=__doc__)
    parser.add_argument(
        "name", nargs="?", choices=EXAMPLES, metavar="NAME", help=f"{', '.join(EXAMPLES)}; default: all"
    )
    chosen, failed = parser.parse_args(arguments).name, False
    for name in [chosen] if chosen else EXAMPLES:
        print(f"{name}: {EXAMPLES[name].__doc__}")
        for holds, statement in EXAMPLES[name]():
            print(f"  {'checked' if holds else 'FAILED'}: {statement}")
            failed |= not holds
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())
