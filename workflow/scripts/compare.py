from torusqmc.pipeline.job import run
from torusqmc.report.comparison import write_comparison

if __name__ == "__main__":
    run(write_comparison)
