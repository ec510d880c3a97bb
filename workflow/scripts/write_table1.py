"""Write the paper's Table 1."""

from torusqmc.job import run
from torusqmc.paper.table1 import write_table1

run(write_table1)
