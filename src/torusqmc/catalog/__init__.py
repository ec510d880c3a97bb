"""The sets that ship with the package: their entries, their evidence, and the answers made from them."""

from torusqmc.pointset import PointSet as PointSet  # the oldest pickles look for it here
