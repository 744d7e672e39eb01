"""Timing, peers and reports. docs/benchmarks.md says how a suite uses them."""

# Nothing is imported here: a child process chooses its version of potentia after loading this.
from pathlib import Path

ROOT = Path(__file__).parents[2]
