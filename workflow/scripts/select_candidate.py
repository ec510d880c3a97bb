"""Select and refine the candidate."""

from torusqmc.pipeline.job import run
from torusqmc.steps.witnesses import write_selection

run(write_selection)
