"""Markdown tables of timings and of ratios."""

import statistics

from benchmarks.harness.bounds import Range, geometric_mean, greatest, least

_WORDS = {
    "inapplicable": "n/a",
    "missing": "missing",
    "skipped": "not run",
    "wrong": "WRONG",
    "failed": "FAILED",
}


def table(header, rows, text_columns=1):
    """Lay out rows; all but the first `text_columns` columns are aligned right."""
    rows = list(rows)
    if not rows:
        return ""
    rule = ["---" if column < text_columns else "--:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def milliseconds(timing, measurement="seconds", average=statistics.median):
    """A table cell: a time, a bound, or why there is neither."""
    if timing is not None and timing.status in _WORDS:
        return _WORDS[timing.status]
    return str(Range.of(timing, measurement, average) * 1000)


def with_runs(cell, timing, repeats):
    """Mark a cell with the number of runs behind it, if that is fewer than were asked for."""
    if timing is not None and timing.status == "ok" and len(timing.runs) < repeats:
        return f"{cell} ({len(timing.runs)})"
    return cell


def ratios_table(ratios):
    """Sum up `ratios`, which maps each title to that ratio's `Range` by graph."""
    rows = []
    for title, by_graph in ratios.items():
        if known := {graph: ratio for graph, ratio in by_graph.items() if ratio.known}:
            rising = sorted(known, key=lambda graph: known[graph].low)
            each = "; ".join(f"{graph} {known[graph]}" for graph in rising)
            summaries = (combine(known.values()) for combine in (least, geometric_mean, greatest))
            rows.append([title, *summaries, each])
    return table(["Ratio", "Least", "Geometric mean", "Greatest", "By graph"], rows)
