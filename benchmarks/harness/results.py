"""Results as JSON: one file per suite, one record per job, each naming the run it came from."""

import contextlib
import dataclasses
import datetime
import json
import os
import platform
import subprocess
from importlib import metadata
from pathlib import Path

from benchmarks.harness import ROOT, drivers
from benchmarks.harness.bounds import Range
from benchmarks.harness.race import Timing

_DRIVERS = {"LEMON": "lemon", "Boost": "boost"}


@dataclasses.dataclass
class Record:
    """One job's timings by contender, and other `facts` such as its size."""

    timings: dict[str, Timing]
    facts: dict = dataclasses.field(default_factory=dict)
    run: str = ""

    def figure(self, name, measurement="seconds"):
        """A contender's median as a `Range`, which prints as a number, a bound or a dash."""
        return Range.of(self.timings.get(name), measurement)

    def ratio(self, above, below, measurement="seconds"):
        return self.figure(above, measurement) / self.figure(below, measurement)

    def notes(self, *statuses):
        return [f"{name}: {t.note}" for name, t in self.timings.items() if t.status in statuses]

    def faults(self):
        """Describe each contender that gave a wrong answer or crashed."""
        return self.notes("wrong", "failed")


class Results:
    """A suite's file. Measuring a job again replaces its record and keeps the others."""

    def __init__(self, folder, suite):
        self.path = Path(folder) / f"{suite}.json"
        self.runs, self.records = {}, {}
        if self.path.exists():
            stored = json.loads(self.path.read_text(encoding="utf-8"))
            self.runs = stored["runs"]
            for key, record in stored["records"].items():
                timings = {name: Timing(**fields) for name, fields in record.pop("timings").items()}
                self.records[key] = Record(timings, **record)

    def has(self, key, run):
        """Whether a job has been measured whole, with the settings of this run."""
        record = self.records.get(key)
        if record is None or record.faults() or record.notes("missing"):
            return False
        return json.dumps(self.runs[record.run]["settings"]) == json.dumps(run["settings"])

    def save(self, key, record, run):
        record.run = run["started"]
        self.records[key] = record
        used = {record.run for record in self.records.values()}
        self.runs = {id_: r for id_, r in {**self.runs, record.run: run}.items() if id_ in used}
        # A line for each record keeps the file small and its diffs readable.
        records = ",\n".join(
            f"{json.dumps(key)}: {json.dumps(dataclasses.asdict(record))}"
            for key, record in self.records.items()
        )
        text = f'{{"runs": {json.dumps(self.runs, indent=1)},\n"records": {{\n{records}\n}}}}\n'
        self.path.parent.mkdir(parents=True, exist_ok=True)
        partial = self.path.with_suffix(".partial")
        partial.write_text(text, encoding="utf-8")
        partial.replace(self.path)


def _first_line(*command):
    try:
        output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    except OSError:
        return ""
    return output.partition("\n")[0]


def _processor():
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _versions(names):
    versions = {"Python": platform.python_version()}
    for name in names:
        with contextlib.suppress(ImportError):
            driver = _DRIVERS.get(name)
            versions[name] = drivers.version(driver) if driver else metadata.version(name)
    return versions


def describe_run(command, settings, peers):
    """Everything needed to judge or repeat a run."""
    return {
        "started": datetime.datetime.now(datetime.UTC).isoformat(timespec="milliseconds"),
        "command": command,
        "settings": dataclasses.asdict(settings),
        "processor": _processor(),
        "cores": os.cpu_count(),
        "memory_gib": round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30),
        "system": f"{platform.system()} {platform.machine()}",
        "compiler": _first_line(*drivers.COMPILER, "--version"),
        "driver_flags": drivers.FLAGS,
        "commit": _first_line("git", "describe", "--always", "--dirty"),
        "versions": _versions(["potentia", "NumPy", *peers]),
    }
