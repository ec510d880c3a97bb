"""The examples of docs/errata.md. `python -m torusqmc.paper.errata NAME` checks one exactly."""
