"""The paper of Hinrichs and Oettershagen: its Table 1, an audit of it, and its errata.

No search, bound or verdict reads this package.
"""
