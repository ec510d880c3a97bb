from torusqmc.paper.audit import write_audit
from torusqmc.pipeline.job import run

if __name__ == "__main__":
    run(write_audit)
