"""The examples of docs/theory/errata.md. `python -m torusqmc.paper.errata NAME` checks one exactly."""
