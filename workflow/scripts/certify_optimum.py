"""Write the certificate and the point file."""

from torusqmc.job import run
from torusqmc.steps.certify import certify

run(certify)
