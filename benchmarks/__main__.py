"""The command line: measure suites, or show and publish stored results."""

import argparse
import dataclasses
import shlex
import sys
from pathlib import Path

from benchmarks.harness import ROOT, report, runner, suite
from benchmarks.harness.race import Settings
from benchmarks.harness.results import Results, describe_run
from benchmarks.harness.tables import ratios_table

SIZES = {
    "standard": Settings(),
    "quick": Settings(scale=1 / 16, cap=0.25, patience=0.05, allowance=0.1, repeats=3),
    # The cap is long enough for every contender to answer, and be checked, on a slow machine.
    "tiny": Settings(scale=1 / 256, cap=10, patience=10, repeats=1),
}
PUBLISHED = ROOT / "benchmarks" / "results"
_EXAMPLES = """examples:
  python -m benchmarks all --quick
  python -m benchmarks paper --graphs table1 table4 --cap 10
  python -m benchmarks solves --graphs terrain 'trap_*' --only auto 'released auto' --ratios
  python -m benchmarks all --results benchmarks/results --resume
  python -m benchmarks render
"""


def _positive(kind):
    def positive_number(text):
        if not 0 < (value := kind(text)) < float("inf"):
            raise ValueError(text)
        return value

    return positive_number


def _parser():
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Measure potentia. The exit status is 1 if any answer is wrong.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "actions",
        nargs="+",
        choices=[*suite.names(), "all", "render"],
        metavar="ACTION",
        help=f"suites to run ({', '.join(suite.names())}, all), or render to update the docs",
    )
    size = parser.add_mutually_exclusive_group()
    for name, meaning in [
        ("quick", "a sixteenth of the size, and short limits"),
        ("tiny", "only check that all answers agree, on tiny graphs"),
    ]:
        size.add_argument(f"--{name}", dest="size", action="store_const", const=name, help=meaning)
    parser.set_defaults(size="standard")

    patterns = {"nargs": "+", "metavar": "PATTERN"}
    add("--graphs", **patterns, default=["*"], help="the jobs to run, by name, tag or pattern")
    add("--list", action="store_true", help="name the selected jobs without running them")
    add("--only", **patterns, help="the contenders to run, by name, first word or pattern")
    add("--without", **patterns, help="the contenders to leave out")
    add("--require-peers", action="store_true", help="fail if another library is missing")

    standard, seconds = SIZES["standard"], {"type": _positive(float), "metavar": "SECONDS"}
    add("--cap", **seconds, help=f"stop a run after this long (default: {standard.cap})")
    add(
        "--patience",
        **seconds,
        help=f"stop a library that has lost after this long (default: {standard.patience})",
    )
    add(
        "--allowance",
        **seconds,
        help=f"repeat a contender while its runs fit into this (default: {standard.allowance})",
    )
    add("--repeats", type=_positive(int), help=f"runs of each (default: {standard.repeats})")
    add("--cpu-time", action="store_true", help="for a busy machine; adds up a call's threads")
    add("--lanes", type=_positive(int), default=1, help="jobs to run at a time (default: 1)")

    folder = {"type": Path, "metavar": "FOLDER"}
    add(
        "--results",
        **folder,
        help="of the JSON files (default: build/benchmarks/SIZE; for render, benchmarks/results)",
    )
    add("--resume", action="store_true", help="keep what was measured with the same settings")
    add("--ratios", action="store_true", help="print the range and mean of each ratio, not tables")
    add("--figures", **folder, help="render into this folder, and leave the docs alone")
    add("--format", choices=["svg", "png"], default="svg", help="of the plots (default: svg)")
    return parser


def _settings(arguments):
    given = {f.name: getattr(arguments, f.name, None) for f in dataclasses.fields(Settings)}
    chosen = {k: tuple(v) if isinstance(v, list) else v for k, v in given.items() if v}
    return dataclasses.replace(SIZES[arguments.size], **chosen)


def _merged(dicts):
    return {key: value for each in dicts for key, value in each.items()}


def _regions(records):
    return _merged(suite.load(name).tables(these) for name, these in records.items())


def _summary(records, ratios):
    if not ratios:
        return report.as_page(_regions(records))
    return ratios_table(_merged(suite.optional(n, "ratios", these) for n, these in records.items()))


def _run(arguments, names, command):
    settings = _settings(arguments)
    selected = runner.select(names, settings, arguments.graphs)
    if arguments.list:
        print("\n".join(f"{name} {key}" for name, key in selected))
        return 0

    folder = arguments.results or ROOT / "build" / "benchmarks" / arguments.size
    results = {name: Results(folder, name) for name in names}
    peers = [peer for name in names for peer in getattr(suite.load(name), "PEERS", ())]
    run = describe_run(command, settings, peers)
    jobs = [(n, key) for n, key in selected if not (arguments.resume and results[n].has(key, run))]
    faults, missing = runner.measure(jobs, settings, arguments.lanes, results, run)

    records = {
        name: {key: record for key, record in stored.records.items() if (name, key) in selected}
        for name, stored in results.items()
    }
    summary = _summary(records, arguments.ratios)
    if arguments.size != "tiny":
        print(summary)
    lines = [f"Missing: {note}" for note in missing]
    lines += faults or [f"All answers agree in {len(jobs)} jobs."]
    print(*lines, f"Results are in {folder}", sep="\n", file=sys.stderr)
    return 1 if faults or (missing and arguments.require_peers) else 0


def _render(arguments):
    from benchmarks.harness.plots import save

    folder = arguments.results or PUBLISHED
    results = {name: Results(folder, name) for name in suite.names()}
    records = {name: stored.records for name, stored in results.items()}
    if not any(records.values()):
        raise ValueError(f"there are no results in {folder}")
    if arguments.ratios:
        print(_summary(records, ratios=True))
        return 0
    regions = _regions(records) | {"machine": report.provenance(results.values())}
    figures = _merged(suite.optional(name, "figures", these) for name, these in records.items())
    written = save(figures, arguments.figures or ROOT / "docs" / "figures", arguments.format)
    if arguments.figures:
        written.append(arguments.figures / "report.md")
        written[-1].write_text(report.as_page(regions), encoding="utf-8")
    else:
        pages = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
        written += [page for page in pages if report.fill_regions(page, regions)]
    print("\n".join(f"Wrote {path}" for path in written))
    return 0


def main(argv=None):
    argv = sys.argv[1:] if argv is None else argv
    parser = _parser()
    arguments = parser.parse_args(argv)
    actions = arguments.actions
    if "render" in actions and len(actions) > 1:
        parser.error("render is a command of its own; run the suites first")
    try:
        if "render" in actions:
            return _render(arguments)
        names = suite.names() if "all" in actions else list(dict.fromkeys(actions))
        return _run(arguments, names, f"{parser.prog} {shlex.join(argv)}")
    except (ValueError, ImportError, OSError) as error:
        parser.exit(2, f"{parser.prog}: error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Interrupted. Finished jobs are saved; --resume runs the others.\n")


if __name__ == "__main__":
    sys.exit(main())
