"""Threads and memory stay within what a container allows."""

import os
import sys

import pytest

from potentia._base import cgroups, memory, threads
from potentia._base.threads import thread_count

V1, V2 = "5:cpu,cpuacct:/pod/job\n4:memory:/pod/job\n3:cpuset:/other", "0::/pod/job"


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Pretend to be on 64 CPUs with 5,000 kB free, in a container that has the given files."""

    def enter(membership, files):
        files = {"cgroup": membership, "meminfo": "MemAvailable: 5000 kB", **files}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        threads._cpu_quotas.cache_clear()

    monkeypatch.setattr(cgroups, "_MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(cgroups, "_ROOT", tmp_path)
    monkeypatch.setattr(memory, "_PROC", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    monkeypatch.delenv("PYTHON_CPU_COUNT", raising=False)
    yield enter
    threads._cpu_quotas.cache_clear()


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("", {}, 64),
        (V2, {"pod/job/cpu.max": "max 100000"}, 64),
        (V2, {"pod/job/cpu.max": "250000 100000"}, 3),
        (V2, {"pod/job/cpu.max": "1000 100000"}, 1),
        (V2, {"pod/job/cpu.max": "9900000 100000"}, 64),
        (V2, {"pod/job/cpu.max": "800000 100000", "pod/cpu.max": "100000 50000"}, 2),
        (V2, {"cpu.max": "400000 100000"}, 4),
        (V2, {"cpu.max": "5 0", "pod/cpu.max": "nonsense"}, 64),
        (V1, {"cpu/cpu.cfs_quota_us": 200000, "cpu/cpu.cfs_period_us": 100000}, 2),
        (V1, {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 64),
    ],
)
def test_the_default_number_of_threads_follows_the_quota(container, membership, files, expected):
    container(membership, files)
    assert (thread_count(None), thread_count(-1), thread_count(70)) == (expected, expected, 70)


@pytest.mark.parametrize(
    ("value", "expected"), [("1", 1), ("99", 99), ("default", 4), ("", 4), ("0", 4), ("-2", 4)]
)
def test_python_cpu_count_overrides_quota_and_affinity(container, monkeypatch, value, expected):
    container(V2, {"cpu.max": "400000 100000"})
    monkeypatch.setenv("PYTHON_CPU_COUNT", value)
    assert thread_count(None) == expected
    monkeypatch.setitem(sys._xoptions, "cpu_count", "7")
    assert thread_count(None) == 7


@pytest.mark.skipif(sys.platform == "win32", reason="Windows is asked for its free memory")
@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        (V2, {"pod/memory.max": "max", "pod/memory.high": "max"}, 5000 * 1024),
        (V2, {"pod/memory.max": 1000}, 300),
        (V2, {"pod/memory.max": 1000, "pod/memory.high": 800}, 100),
        (V2, {"pod/memory.max": "max", "pod/memory.high": 600}, 0),
        (V2, {"pod/memory.max": 1000, "pod/memory.stat": "inactive_file 100\nanon 9"}, 400),
        (V2, {"pod/memory.high": 800, "pod/memory.stat": "slab_reclaimable 50\nslab 90"}, 150),
        (
            V1,
            {"memory/memory.limit_in_bytes": 900, "memory/memory.stat": "total_active_file 5"},
            205,
        ),
    ],
)
def test_a_container_limits_the_memory(container, membership, files, expected):
    container(membership, {"pod/memory.current": 700, "memory/memory.usage_in_bytes": 700, **files})
    assert memory.available_bytes() == expected
