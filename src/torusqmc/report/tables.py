"""Read result tables."""

from pathlib import Path

import pandas as pd


def read_text_table(path: Path) -> pd.DataFrame:
    """Read a CSV file with every entry as text, so that no digit is lost or added."""
    return pd.read_csv(path, dtype=str, keep_default_na=False)
