"""How much more memory this process can use, so that oversized work is refused before it starts."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

__all__ = ["available_bytes", "format_bytes"]

_PROC = Path("/proc")
_CGROUPS = Path("/sys/fs/cgroup")


def available_bytes() -> int:
    """Return the least of free physical memory and the room under rlimits and cgroup limits.

    Swap does not count. Where nothing can be learnt the answer is ``sys.maxsize``.
    """
    return max(0, min(sys.maxsize, _physical_room(), *_rlimit_room(), *_cgroup_room()))


def format_bytes(size: float) -> str:
    """Return a size as people write it, such as ``1.5 GB``."""
    for unit, scale in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return f"{size:.0f} bytes"


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def _counters(path: Path) -> dict[str, int]:
    """Read a kernel file of ``name value [kB]`` lines, giving bytes."""
    rows = (line.split() for line in _read(path).splitlines())
    return {
        row[0].rstrip(":"): int(row[1]) * (1024 if row[-1] == "kB" else 1)
        for row in rows
        if len(row) > 1 and row[1].isdecimal()
    }


if sys.platform == "win32":

    def _physical_room() -> int:
        import ctypes

        # MEMORYSTATUSEX as 64-bit words; the low half of the first is the structure's size.
        status = (ctypes.c_uint64 * 8)(64)
        if not ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            return sys.maxsize
        physical, committable, address_space = status[2], status[4], status[6]
        return int(min(physical, committable, address_space))

    def _rlimit_room() -> Iterator[int]:
        yield from ()

else:

    def _physical_room() -> int:
        available = _counters(_PROC / "meminfo").get("MemAvailable")
        if available is not None:
            return available
        try:
            installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        except (OSError, ValueError):
            return sys.maxsize
        return installed if installed > 0 else sys.maxsize

    def _rlimit_room() -> Iterator[int]:
        import resource

        for kind, counter in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                yield limit - _counters(_PROC / "self/status").get(counter, 0)


def _cgroup_room() -> Iterator[int]:
    """Yield the room in this process's control group and in each one above it."""
    for line in _read(_PROC / "self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers:
            root, limit_file, usage_file, prefix = _CGROUPS, "memory.max", "memory.current", ""
        elif "memory" in controllers.split(","):
            root, prefix = _CGROUPS / "memory", "total_"
            limit_file, usage_file = "memory.limit_in_bytes", "memory.usage_in_bytes"
        else:
            continue
        own = PurePosixPath(group.lstrip("/"))
        for folder in (root / level for level in (own, *own.parents)):
            limit, usage = (_read(folder / name).strip() for name in (limit_file, usage_file))
            if limit.isdecimal() and usage.isdecimal():
                # Cached files count as used, but the kernel drops them on demand.
                stat = _counters(folder / "memory.stat")
                cache = sum(stat.get(f"{prefix}{age}_file", 0) for age in ("active", "inactive"))
                yield int(limit) - max(0, int(usage) - cache)
