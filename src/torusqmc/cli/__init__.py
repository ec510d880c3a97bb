"""The `torusqmc` command: `arguments` parses the command line, and each subcommand has a module."""

from torusqmc.cli.arguments import main

__all__ = ["main"]
