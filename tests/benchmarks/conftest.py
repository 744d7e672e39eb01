import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2]))

# The benchmarks need POSIX processes and signals.
collect_ignore_glob = ["test_*.py"] if sys.platform == "win32" else []
