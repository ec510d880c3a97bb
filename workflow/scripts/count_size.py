from torusqmc.paper.facts import write_facts
from torusqmc.pipeline.job import run

if __name__ == "__main__":
    run(write_facts)
