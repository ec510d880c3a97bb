from torusqmc.paper.table1 import write_table1
from torusqmc.pipeline.job import run

if __name__ == "__main__":
    run(write_table1)
