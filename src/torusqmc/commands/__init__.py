"""The subcommands of `torusqmc`, one module each."""
