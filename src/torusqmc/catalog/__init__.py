"""The sets that ship with the package: their entries, their evidence, and the answers made from them."""
