"""The files between the stages, with one record for each kind. `torusqmc.files` has what they all share.

A floor reads and writes itself, in `torusqmc.floors.floor`.
"""
