"""What a suite is, and how suites are found.

A suite is a file in `benchmarks/suites` whose name has no leading underscore. It defines
`jobs(settings)`, which yields `Job`s, and `tables(records)`, which returns Markdown by region name
from the `Record`s measured so far, by key. It may also define `ratios(records)`, `figures(records)`
and `PEERS`, the installed distributions whose versions belong with its figures.
"""

import importlib
import pkgutil

from benchmarks import suites


class Job:
    """One record's worth of work: `measure(*arguments)` returns the `Record`.

    `--graphs` selects a job by its key or its tags. A job that uses several cores runs `alone`.
    """

    def __init__(self, key, measure, *arguments, tags=(), alone=False):
        self.key, self.tags, self.alone = key, tags, alone
        self.measure = lambda: measure(*arguments)


def names():
    modules = pkgutil.iter_modules(suites.__path__)
    return [module.name for module in modules if not module.name.startswith("_")]


def load(name):
    return importlib.import_module(f"{suites.__name__}.{name}")


def optional(name, hook, records):
    """Return what a suite's `ratios` or `figures` gives, or nothing if it has none."""
    return getattr(load(name), hook, lambda records: {})(records)
