from torusqmc.pipeline.job import run
from torusqmc.report.figures import draw_figures

if __name__ == "__main__":
    run(draw_figures)
