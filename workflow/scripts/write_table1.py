"""Write the paper's Table 1."""

from torusqmc.paper.table1 import write_table1
from torusqmc.pipeline.job import run

run(write_table1)
