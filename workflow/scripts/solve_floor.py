"""Solve for the floor and check it exactly."""

from torusqmc.pipeline.job import run
from torusqmc.steps.floor import write_floor

run(write_floor)
