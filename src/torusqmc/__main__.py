"""`python -m torusqmc` is the `torusqmc` command."""

from torusqmc.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
