"""How much more memory this process can use, so that oversized work is refused before it starts."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from potentia._base.cgroups import counters, memory_room

__all__ = ["available_bytes", "format_bytes"]

_PROC = Path("/proc")


def available_bytes() -> int:
    """Return the least of free physical memory and the room under rlimits and cgroup limits.

    Swap does not count. Where nothing can be learnt the answer is ``sys.maxsize``.
    """
    return max(0, min(sys.maxsize, _physical_room(), *_rlimit_room(), *memory_room()))


def format_bytes(size: float) -> str:
    """Return a size as people write it, such as ``1.5 GB``."""
    for unit, scale in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return f"{size:.0f} bytes"


def _mach_room(mach: Any) -> int | None:
    """Free and inactive memory, from macOS's C library. It reclaims the latter on demand."""
    import ctypes

    # vm_statistics begins with the free, active, inactive and wired pages.
    host_vm_info, pages = 2, (ctypes.c_uint32 * 15)()
    count, page_size = (ctypes.c_uint32 * 1)(len(pages)), (ctypes.c_size_t * 1)()
    host = mach.mach_host_self()
    if mach.host_page_size(host, page_size) or mach.host_statistics(
        host, host_vm_info, pages, count
    ):
        return None
    return int((pages[0] + pages[2]) * page_size[0])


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
        available = counters(_PROC / "meminfo").get("MemAvailable")
        if sys.platform == "darwin":
            import ctypes

            available = _mach_room(ctypes.CDLL(None))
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
                yield limit - counters(_PROC / "self/status").get(counter, 0)
