"""Write the certificate and the point file."""

from torusqmc.pipeline.job import run
from torusqmc.steps.certify import certify

run(certify)
