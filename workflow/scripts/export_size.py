"""Write one size's entry of the library's catalogue."""

from torusqmc.pipeline.job import run
from torusqmc.steps.export import export_size

run(export_size)
