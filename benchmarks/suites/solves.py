"""One solve on every graph: `auto` against other libraries, named methods and the last release."""

import functools

import potentia as pt
from benchmarks.harness.bounds import fastest
from benchmarks.harness.calls import Task
from benchmarks.harness.cases import CASES, TERRAIN
from benchmarks.harness.child import Child
from benchmarks.harness.contenders import solving, sweep
from benchmarks.harness.libraries import LIBRARIES, of_libraries, peers
from benchmarks.harness.race import Group, WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table, with_runs

PEERS = list(LIBRARIES)
_CPP_LIBRARIES = ("LEMON", "Boost")
_IN_ORDER = "-unshuffled"
# Those that often win run first, so that their times cut the rest short.
_NAMED = [
    method
    for method in dict.fromkeys(("dag", "dijkstra", "gor1", "gor", "tarjan", "two_q", *pt.METHODS))
    if method != "auto"
]
_CLASSICS = ("two_q", "gor")
_QUESTIONS = ("potentials", "find_negative_cycle")
_HEADLINE = ["andorra", "bremen", "terrain", "market", "residual", "job_shop", "time_lags"]
_HEADLINE += ["power_law", "grid_nhard", "rand_len-1000000", "rand_p-1000000", "acyc_neg"]


def _tasks(problem):
    def feasible(potentials):
        slack = problem.weights + potentials[problem.tails] - potentials[problem.heads]
        return bool(slack.min() >= (0 if problem.integral else -1e-9))

    question = functools.partial(Task, setup=problem.graph, interruptible=True)
    return {method: solving(problem, method) for method in pt.METHODS} | {
        "warm": solving(problem, warm=True),
        "potentials": question(pt.potentials, digest=feasible),
        "find_negative_cycle": question(pt.find_negative_cycle, digest=lambda c: c is None),
    }


def _require(right):
    if not right:
        raise WrongAnswerError("the answer is not that of a graph without a negative cycle")


def _now_and_released(name, problem, method="auto"):
    """Each in a process of its own, since what an allocator has seen before shows in the time."""
    for prefix, released in [("", False), ("released ", True)]:
        child = Child(_tasks, problem, released=released)
        yield child.call(prefix + name, method, check=problem.check, essential=True)


def _contenders(case, problem, settings):
    yield from _now_and_released("auto", problem)
    if problem.integral and case.main:
        yield from _now_and_released("floats", problem.with_float_weights())
    child = Child(_tasks, problem)
    if case.has_cycle:
        plain = case.without_cycle().generate(settings.scale)
        yield Child(_tasks, plain).call("no cycle", "auto", check=plain.check, essential=True)
    elif case.main:
        yield sweep(problem)
        yield child.call("warm", "warm", check=problem.check, essential=True)
        yield from (child.call(name, name, check=_require) for name in _QUESTIONS)

    named = Group(factor=2, patience=0.005, finalists=2)
    for method in _NAMED:
        if case is TERRAIN and method in _CLASSICS:
            yield from _now_and_released(method, problem, method)
        else:
            yield child.call(method, method, check=problem.check, group=named)


def _measure(case, shuffle, settings):
    problem = case.generate(settings.scale, shuffle=shuffle)
    ours = _contenders(case, problem, settings) if shuffle else _now_and_released("auto", problem)
    libraries = LIBRARIES if shuffle and (case.main or case.has_cycle) else _CPP_LIBRARIES
    others = peers(problem, libraries, Group(factor=1.25, patience=settings.patience))
    timings = race([*ours, *others], settings, extra_seconds=settings.scale / 2)
    return Record(timings, problem.describe())


def jobs(settings):
    for case in CASES.values():
        yield Job(case.name, _measure, case, True, settings, tags=(*case.tags, "shuffled"))
        if case.main:
            yield Job(case.name + _IN_ORDER, _measure, case, False, settings, tags=["unshuffled"])


def _measured(records, suffix=""):
    return [(c, records[c.name + suffix]) for c in CASES.values() if c.name + suffix in records]


def _speedup(record):
    return fastest(of_libraries(record.timings))[1] / record.figure("auto")


def _best_named(record):
    return fastest({method: record.timings[method] for method in _NAMED})


def _over_best_named(record):
    return record.figure("auto") / _best_named(record)[1]


def _over(above, below):
    return lambda record: record.ratio(above, below)


def ratios(records):
    def each(figure, where=lambda case: True, suffix=""):
        return {case.name: figure(r) for case, r in _measured(records, suffix) if where(case)}

    gain = _over("released auto", "auto")
    found = {
        "Released / auto, ordinary families": each(gain, lambda c: c.main and not c.adversarial),
        "Released / auto, traps": each(gain, lambda case: case.adversarial),
        "Released / auto, other variants": each(gain, lambda c: not c.main and not c.adversarial),
        "Released / auto, ids in order": each(gain, suffix=_IN_ORDER),
        "Released / auto, floats": each(_over("released floats", "floats")),
        "auto / best named method": each(_over_best_named),
        "Fastest other library / auto": each(_speedup),
        "The same, ids in order": each(_speedup, suffix=_IN_ORDER),
        "Planted cycle / none": each(_over("auto", "no cycle")),
        "Floats / integers": each(_over("floats", "auto")),
    }
    found |= {f"{name} / auto": each(_over(name, "auto")) for name in _QUESTIONS}
    for method in _CLASSICS if (terrain := records.get(TERRAIN.name)) else ():
        for measurement in ("seconds", "scans"):
            ratio = terrain.ratio(f"released {method}", method, measurement)
            found[f"Released / {method}, {measurement}"] = {TERRAIN.name: ratio}
    return found


def _fastest_library(record):
    name, time = fastest(of_libraries(record.timings))
    return ["{} `{}`".format(*name.split()) if name else "none finished", time * 1000]


def _library_cell(record, library):
    """The library's fastest method; failing that, its lowest bound, or what went wrong."""
    timings = of_libraries(record.timings, [library])
    if faulty := [t for t in timings.values() if t.status not in ("ok", "capped")]:
        return milliseconds(faulty[0])
    name, time = fastest(timings)
    if not name:
        return time * 1000
    return with_runs(milliseconds(timings[name]), timings[name], len(record.timings["auto"].runs))


def _headline(records):
    header = ["Graph", "Edges", "potentia, ms", "Fastest other library", "Its ms", "Speed-up"]
    rows = (
        [
            CASES[name].title,
            f"{record.facts['edges']:,}",
            milliseconds(record.timings["auto"]),
            *_fastest_library(record),
            f"**{_speedup(record)}**",
        ]
        for name in _HEADLINE
        if (record := records.get(name))
    )
    return table(header, rows)


def _libraries(records):
    in_order = {case.name: _speedup(record) for case, record in _measured(records, _IN_ORDER)}
    rows = (
        [
            case.title,
            milliseconds(record.timings["auto"]),
            *(_library_cell(record, library) for library in LIBRARIES),
            f"**{_speedup(record)}**",
            in_order.get(case.name, "-"),
        ]
        for case, record in _measured(records)
    )
    return table(["Graph", "potentia", *LIBRARIES, "Speed-up", "Ids in order"], rows)


def _methods(records):
    header = ["Graph", "Best named method", "`auto` / that"]
    rows = (
        [
            case.title,
            f"`{name}`" if (name := _best_named(record)[0]) else "none finished",
            _over_best_named(record),
        ]
        for case, record in _measured(records)
    )
    return table(header, rows, text_columns=2)


def _costs(records):
    header = ["Graph", "`auto` ran", "Scans per node", "Sweeps", "Building", "Warm", "Floats"]
    rows = (
        [
            case.title,
            ", ".join(f"`{ran}`" for ran in dict.fromkeys(record.timings["auto"].values("ran"))),
            record.figure("auto", "scans") / record.facts["nodes"],
            record.ratio("auto", "sweep"),
            record.figure("auto", "setup") / record.figure("auto"),
            *(record.ratio(name, "auto") for name in ("warm", "floats", *_QUESTIONS)),
        ]
        for case, record in _measured(records)
        if case.main
    )
    return table([*header, *(f"`{name}`" for name in _QUESTIONS)], rows, text_columns=2)


def _cycles(records):
    rows = ([c.title, r.ratio("auto", "no cycle")] for c, r in _measured(records) if c.has_cycle)
    return table(["Graph", "Time over that without the cycle"], rows)


def _losses(records):
    """Wherever something else is faster, so that the page cannot leave one out."""
    rows = []
    for suffix, order in [("", ""), (_IN_ORDER, ", ids in order")]:
        for case, record in _measured(records, suffix):
            rivals = {_fastest_library(record)[0]: _speedup(record)}
            if not suffix:
                name, time = _best_named(record)
                rivals[f"`method={name!r}`"] = time / record.figure("auto")
            rows += [[case.title + order, who] for who, ratio in rivals.items() if ratio.high < 0.9]
    if records and not rows:
        return "Nothing else was that much faster on any graph."
    return table(["Graph", "Faster than `auto`"], rows, text_columns=2)


def tables(records):
    return {
        "solves-headline": _headline(records),
        "solves-libraries": _libraries(records),
        "solves-methods": _methods(records),
        "solves-costs": _costs(records),
        "solves-cycles": _cycles(records),
        "solves-losses": _losses(records),
    }


def figures(records):
    from benchmarks.harness import plots

    rows = {}
    for case, record in _measured(records):
        if case.main:
            times = {name: fastest(of_libraries(record.timings, [name]))[1] for name in LIBRARIES}
            rows[case.title] = {"potentia": record.figure("auto"), **times}, _speedup(record)
    title = "Single-source shortest paths, ids shuffled, each library with its best method"
    return {"headline": plots.times_by_graph(title, rows)} if rows else {}
