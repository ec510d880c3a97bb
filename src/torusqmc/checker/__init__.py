"""The independent checker: docs/certificates.md, as code. It imports nothing else of the package.

Start at proof.py, which runs a certificate's checks in order. The lemmas are those of docs/method.md.
"""

from .catalog import verify_answer, verify_entry
from .command import run
from .proof import Verdict, check_certificate, verify_certificate
from .refusal import Refusal
from .replay import load_replay, replay_shard
from .summary import check_summary

__all__ = [
    "Refusal",
    "Verdict",
    "check_certificate",
    "check_summary",
    "load_replay",
    "replay_shard",
    "run",
    "verify_answer",
    "verify_certificate",
    "verify_entry",
]
