"""The limits that Linux's control groups, and so containers, put on this process."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_MEMBERSHIP = Path("/proc/self/cgroup")
_ROOT = Path("/sys/fs/cgroup")


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def counters(path: Path) -> dict[str, int]:
    """Read a kernel file of ``name value [kB]`` lines, giving bytes."""
    rows = (line.split() for line in _read(path).splitlines())
    return {
        row[0].rstrip(":"): int(row[1]) * (1024 if row[-1] == "kB" else 1)
        for row in rows
        if len(row) > 1 and row[1].isdecimal()
    }


def _numbers(folder: Path, *names: str) -> list[int]:
    """The numbers in these files. No limit is written as ``max`` or -1, which are left out."""
    words = (word for name in names for word in _read(folder / name).split())
    return [int(word) for word in words if word.isdecimal()]


def _groups(controller: str) -> Iterator[tuple[Path, int]]:
    """Yield the folder of this process's group and of each above it, with its cgroup version."""
    for line in _read(_MEMBERSHIP).splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        root, version = (_ROOT / controller, 1) if controllers else (_ROOT, 2)
        own = PurePosixPath(group.lstrip("/"))
        yield from ((root / level, version) for level in (own, *own.parents))


def cpu_limits() -> Iterator[int]:
    """Yield each quota of CPU time, rounded up to whole CPUs."""
    for folder, version in _groups("cpu"):
        files = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        match _numbers(folder, *files):
            case [quota, period] if quota and period:
                yield math.ceil(quota / period)


def memory_room() -> Iterator[int]:
    """Yield the bytes that are left under each limit on memory."""
    for folder, version in _groups("memory"):
        if version == 2:
            # Beyond memory.high a process is not killed, but slowed to a crawl.
            limits = _numbers(folder, "memory.max", "memory.high")
            usage = _numbers(folder, "memory.current")
            caches = ["active_file", "inactive_file", "slab_reclaimable"]
        else:
            limits = _numbers(folder, "memory.limit_in_bytes")
            usage = _numbers(folder, "memory.usage_in_bytes")
            caches = ["total_active_file", "total_inactive_file"]
        if limits and usage:
            # Caches count as used, but the kernel drops them on demand.
            stat = counters(folder / "memory.stat")
            yield min(limits) - max(0, usage[0] - sum(stat.get(name, 0) for name in caches))
