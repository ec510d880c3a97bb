"""What a search spends its work on. A stage fills the pool of a run, up to a limit."""
