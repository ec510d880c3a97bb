"""The independent checker: docs/specification/, as code. It imports nothing else of the package.

formats/ reads the stored files, checks/ has what all methods share, and methods/ what each one adds. Start at
checks/certificate.py, which runs a certificate's checks in order, and then at methods/table.py.
"""

from .checks.bound import verify_bound
from .checks.catalog import (
    verify_answer,
    verify_best_known,
    verify_entry,
    verify_space_answer,
    verify_space_entry,
)
from .checks.certificate import Verdict, check_certificate, verify_certificate
from .checks.shard import load_replay, replay_shard
from .checks.summary import check_summary
from .command import run
from .formats.intervals import Interval
from .methods.intervals.proof import IntervalVerdict, check_intervals
from .methods.intervals.rows import check_interval_table
from .refusal import Refusal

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
