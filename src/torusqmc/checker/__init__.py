"""The independent checker: docs/certificates.md, as code. It imports nothing else of the package.

Start at proof.py, which runs a certificate's checks in order. The lemmas are those of docs/method.md,
docs/wide.md, docs/intervals.md and docs/gap.md. For the spaces of docs/spaces.md, start at space_proof.py.
"""

from .best_known import verify_best_known
from .bound import verify_bound
from .catalog import verify_answer, verify_entry
from .command import run
from .interval_certificate import Interval
from .interval_table import check_interval_table
from .intervals import IntervalVerdict, check_intervals
from .proof import check_certificate, verify_certificate
from .refusal import Refusal
from .replay import load_replay, replay_shard
from .space_catalog import verify_space_answer, verify_space_entry
from .summary import check_summary
from .theorem import Verdict

__all__ = [
    "Interval",
    "IntervalVerdict",
    "Refusal",
    "Verdict",
    "check_certificate",
    "check_interval_table",
    "check_intervals",
    "check_summary",
    "load_replay",
    "replay_shard",
    "run",
    "verify_answer",
    "verify_best_known",
    "verify_bound",
    "verify_certificate",
    "verify_entry",
    "verify_space_answer",
    "verify_space_entry",
]
