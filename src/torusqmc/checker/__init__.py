"""The independent checker: docs/certificates.md, as code. It imports nothing else of the package."""

from .certificate import verify_certificate
from .command import run
from .plan import replay_shard
from .report import Refusal
from .summary import check_summary

__all__ = ["Refusal", "check_summary", "replay_shard", "run", "verify_certificate"]
