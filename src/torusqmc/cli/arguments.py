"""The `torusqmc` command: its arguments and its errors. A subcommand's code is imported when it runs."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from torusqmc.errors import TorusError

if TYPE_CHECKING:
    from torusqmc.model.space import Space

RUN_DESCRIPTION = """\
Run the packaged Snakemake workflow in the current folder. Every option and target
goes to Snakemake (see `python -m snakemake --help`). If this folder has a
config/config.yaml, its keys replace the defaults. A config or profile that is
not in this folder is looked up among the packaged ones.

examples:
  torusqmc run --config 'sizes=[5,8]'
  torusqmc run --configfile config/paper.yaml --cores 4
  torusqmc run --configfile mine.yaml --profile profiles/slurm"""
_READING_OPTIONS = "columns", "header", "transpose", "pick", "bounds", "levels", "lattice"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command `torusqmc` in this process.

    The subcommand `run` does not return, because the process becomes Snakemake.

    Parameters
    ----------
    argv : sequence of str, optional
        The words after `torusqmc`. Default is the process's own.

    Returns
    -------
    int
        The exit status: 0 on success; 1 after a failed check, or after an error, which is printed in one
        line; 130 after Ctrl-C; and 141 if the output's pipe was closed.

    Raises
    ------
    SystemExit
        After `--help` or `--version`, and with the status 2 if the command line is malformed.

    Examples
    --------
    >>> main(["points", "2"])
    x,y
    0.0,0.0
    0.5,0.5
    0
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal has Greek letters
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except TorusError as error:
        return _fail(str(error))
    except BrokenPipeError:
        _discard_output()
        return 141
    except OSError as error:
        _discard_output()
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        return 130


def _dispatch(argv: list[str]) -> int:
    # Snakemake's options must not pass through argparse, which would claim or reorder some.
    if argv[:1] == ["run"] and argv[1:] not in (["-h"], ["--help"]):
        from torusqmc.cli.run import run_workflow

        run_workflow(argv[1:])
    args = _parser().parse_args(_with_values_attached(argv))
    if args.command == "verify" and args.catalog:
        from torusqmc.cli.verify import verify_catalog

        return verify_catalog(replay=args.replay)
    if args.command == "verify":
        from torusqmc.checker import run

        return run(args.path, replay=args.replay)
    if re.fullmatch(r"\d+,\d+", args.gamma or ""):
        from torusqmc.cli.messages import note

        note(f"gamma {args.gamma} is read as a weight for each of two coordinates; a decimal has a point")
    reading = {name: getattr(args, name) for name in _READING_OPTIONS}
    if args.command == "points":
        from torusqmc.cli.points import write_optimal_points

        search = {"effort": args.effort, "seed": args.seed, "extend": args.extend}
        write_optimal_points(
            args.n, partial(_space, args), args.output, kind=args.format, **search, **reading
        )
    elif args.command == "score":
        from torusqmc.cli.score import score_file

        space = {"smoothness": args.smoothness, "measure": args.measure}
        score_file(args.file, args.gamma, as_json=args.json, search=args.search, **space, **reading)
    else:
        from torusqmc.cli.plot import plot

        plot(
            args.source, partial(_space, args), args.output, title=args.title, measure=args.measure, **reading
        )
    return 0


def _space(args: argparse.Namespace, suggested_dimension: int | None = None) -> "Space":
    from torusqmc.model.space import served_space

    if args.levels is True:
        raise TorusError("--levels needs their number for a set that is yet to be made")
    dimension = suggested_dimension if args.dimension is None else args.dimension
    return served_space(
        args.gamma, dimension, args.smoothness, measure=args.measure, levels=args.levels or None
    )


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        _fail(f"{message} (see {self.prog} --help)")
        raise SystemExit(2)


class _Version(argparse.Action):
    def __call__(self, *_: object, **__: object) -> NoReturn:
        from torusqmc import __version__

        print(f"torusqmc {__version__}")
        raise SystemExit(0)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="torusqmc", description="Provably optimal point sets on the torus.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")

    points = command("points", "print the optimal or best-known set of N points as CSV")
    points.add_argument("n", metavar="N", type=int, help="the number of points")
    _add_space(points)
    points.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="write a .csv, .npy, .json or .lattice file"
    )
    points.add_argument(
        "--format",
        choices=["csv", "npy", "json", "lattice"],
        help="whatever the file's ending; lattice gives the generating vector of a rank-1 lattice",
    )
    points.add_argument("--effort", metavar="E", type=float, help="how long to search (default: 1)")
    points.add_argument("--seed", metavar="S", type=int, help="the seed of the search (default: 0)")
    points.add_argument("--e", dest="effort", type=float, help=argparse.SUPPRESS)  # it has always meant that
    points.add_argument(
        "--levels",
        metavar="Q",
        type=_levels,
        default=False,
        help="put each factor on Q levels, or give a number for each: 3,3,4; Q = N is a Latin hypercube",
    )
    points.add_argument(
        "--bounds", metavar="LIMITS", help="write in your own units: LOW:HIGH for all factors, or 20:60,-1:3"
    )
    points.add_argument(
        "--extend", metavar="FILE", help="start with the runs in this file; N counts them too"
    )
    _add_reading_options(
        points.add_argument_group(
            "how to read the file of --extend; without it, --columns names the factors"
        ),
        units=False,
    )

    score = command("score", "measure a point file and compare it with the optimum")
    score.add_argument(
        "file",
        metavar="FILE",
        help="a table, an array literal, JSON, .npy, .npz, .mat or .xlsx; - is standard input",
    )
    _add_space(score, dimension=False)
    score.add_argument("--json", action="store_true", help="print one JSON object")
    score.add_argument("--search", action="store_true", help="search for a reference if none ships")
    _add_reading_options(score)

    plot = command("plot", "draw the optimal set of a size, or a point file")
    plot.add_argument("source", metavar="N|FILE", help="a number of points, or a file; - is standard input")
    _add_space(plot)
    plot.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        help="a .png, .pdf or .svg file (default: points-N.png or the file's name with .png, here)",
    )
    plot.add_argument("--title", help="the text above the panel")
    _add_reading_options(plot)

    verify = command("verify", "check certificates with the independent checker")
    what = verify.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "path", metavar="PATH", nargs="?", type=Path, help="a results folder or one certificate"
    )
    what.add_argument("--catalog", action="store_true", help="the sets that ship with the package")
    verify.add_argument(
        "--no-replay", dest="replay", action="store_false", help="trust the enumeration and the screen"
    )

    commands.add_parser(
        "run",
        help="run the workflow in the current folder",
        usage="torusqmc run [SNAKEMAKE OPTIONS] [TARGETS]",
        description=RUN_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    return parser


def _add_space(parser: argparse.ArgumentParser, *, dimension: bool = True) -> None:
    parser.add_argument(
        "--gamma",
        metavar="G",
        help="the weight, above 0, such as 0.5 or 3/2, or one for each coordinate: 1,1/4,1/9 (default: 1)",
    )
    parser.add_argument(
        "--measure", metavar="M", help="in place of a weight: CD, MD, WD, L2-star, periodic-L2 or extreme-L2"
    )
    if dimension:
        parser.add_argument(
            "--dimension", metavar="D", type=int, help="up to 100 (default: the number of weights, or 2)"
        )
    parser.add_argument("--smoothness", metavar="R", type=int, default=1, help="1, 2 or 3 (default: 1)")


def _add_reading_options(parser: Any, *, units: bool = True) -> None:
    parser.add_argument(
        "--columns", metavar="LIST", help="the coordinates, by name or counted from 1: x,y or 2,3 or 1-10"
    )
    parser.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a first row of numbers, such as 0,1, names the columns",
    )
    parser.add_argument(
        "--transpose",
        action=argparse.BooleanOptionalAction,
        help="whether each column is a point, not each row",
    )
    parser.add_argument(
        "--pick", metavar="SET", help="one of the file's several sets, by name or counted from 1"
    )
    scale = parser.add_mutually_exclusive_group()
    scale.add_argument(
        "--lattice", metavar="N", type=_positive, help="read the generating vector of a lattice of N points"
    )
    if not units:
        return
    scale.add_argument(
        "--bounds",
        metavar="LIMITS",
        help="scale a design in its own units: LOW:HIGH for all coordinates, or for each, as in 20:60,-1:3",
    )
    scale.add_argument(
        "--levels",
        metavar="Q",
        nargs="?",
        type=_levels,
        default=False,
        help="scale an integer design with Q levels, which are counted if Q is left out",
    )


def _with_values_attached(argv: list[str]) -> list[str]:
    """Write `--levels=` and `--bounds=-1:1`, or argparse would take a file for Q and -1:1 for an option."""
    end = argv.index("--") if "--" in argv else len(argv)
    words: list[str] = []
    for word, following in zip(argv[:end], [*argv[1:end], ""], strict=False):
        if words and _is_option(words[-1], "--bounds", 3) and re.match(r"-[^-].*:", word):
            words[-1] += f"={word}"
        elif _is_option(word, "--levels", 4) and not re.fullmatch(r"[+-]?[0-9.,]+|[nN]", following):
            words.append("--levels=")
        else:
            words.append(word)
    return words + argv[end:]


def _is_option(word: str, option: str, shortest: int) -> bool:
    return len(word) >= shortest and option.startswith(word)


def _levels(text: str) -> int | tuple[int, ...] | bool:
    if text in ("n", "N"):
        raise argparse.ArgumentTypeError("needs the number itself: for a Latin hypercube, that of the runs")
    if "," in text:
        return tuple(map(_positive, text.split(",")))
    return _positive(text) if text else True


def _positive(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,17}", text):
        raise argparse.ArgumentTypeError(f"needs a whole number of at least 1, not {text!r}")
    return int(text)


def _fail(message: str) -> int:
    print("torusqmc: error:", " ".join(message.splitlines()), file=sys.stderr)
    return 1


def _discard_output() -> None:
    """Keep Python from failing on the same closed or full output again when it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
