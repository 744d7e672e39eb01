"""Run jobs, on one lane or several, and save each record as it comes."""

import fnmatch
import functools
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed

from tqdm import tqdm

from benchmarks.harness import clock, suite
from benchmarks.harness.race import NotApplicableError


@functools.cache
def _jobs(name, settings):
    return {job.key: job for job in suite.load(name).jobs(settings)}


def select(names, settings, patterns):
    """Return the (suite, key) pairs that the patterns name; each pattern must name some."""
    words = {
        (name, key): (key, *job.tags)
        for name in names
        for key, job in _jobs(name, settings).items()
    }
    for pattern in patterns:
        if not any(fnmatch.filter(these, pattern) for these in words.values()):
            raise ValueError(f"no graph matches {pattern!r}; --list names them all")
    return [job for job, these in words.items() if any(fnmatch.filter(these, p) for p in patterns)]


def _measure(name, key, settings):
    """Return the job's names, its record or the error that it ended with, and the seconds taken."""
    clock.use_cpu_time(settings.cpu_time)
    start = time.perf_counter()
    try:
        outcome = _jobs(name, settings)[key].measure()
    except NotApplicableError as error:
        outcome = error
    except Exception as error:
        # One job's fault must not cost the rest of a long run; the exit status reports it.
        outcome = RuntimeError(f"{type(error).__name__}: {error}")
    return name, key, outcome, time.perf_counter() - start


def _outcomes(jobs, settings, lanes):
    shared = [(name, key) for name, key in jobs if not _jobs(name, settings)[key].alone]
    if lanes > 1:
        pool = ProcessPoolExecutor(lanes, multiprocessing.get_context("spawn"))
        try:
            futures = [pool.submit(_measure, *job, settings) for job in shared]
            yield from (future.result() for future in as_completed(futures))
        finally:
            pool.shutdown(cancel_futures=True)
        jobs = [job for job in jobs if job not in shared]
    yield from (_measure(*job, settings) for job in jobs)


def measure(jobs, settings, lanes, results, run):
    """Run the jobs into `results`, by suite, and describe the faults and the missing peers."""
    faults, missing = [], set()
    outcomes = _outcomes(jobs, settings, lanes)
    with tqdm(outcomes, total=len(jobs), unit="job", disable=None, leave=False) as progress:
        for done, (name, key, outcome, seconds) in enumerate(progress, 1):
            title, note = f"{name} {key}", f"{seconds:.1f} s"
            if isinstance(outcome, NotApplicableError):
                note = f"skipped: {outcome}"
            elif isinstance(outcome, Exception):
                faults.append(f"{title}: {outcome}")
            else:
                results[name].save(key, outcome, run)
                faults += [f"{title}: {fault}" for fault in outcome.faults()]
                missing.update(outcome.notes("missing"))
            progress.write(f"[{done}/{len(jobs)}] {title}: {note}", sys.stderr)
    return faults, sorted(missing)
