from torusqmc.pipeline.job import run
from torusqmc.report.html import write_report

if __name__ == "__main__":
    run(write_report)
