"""The benchmark behind `benches/run`."""

from pathlib import Path

BENCHES = Path(__file__).resolve().parent.parent
ROOT = BENCHES.parent
BUILD = ROOT / "build" / "bench"


class BenchError(Exception):
    """A fault that is told to the user in one line."""
