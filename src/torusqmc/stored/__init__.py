"""The files between the stages, a module for each format. `torusqmc.files` has what they all share."""
