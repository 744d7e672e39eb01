"""A simulation: the distribution of the project's end, and a tornado chart of what drives it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from potentia._pictures.plots import style
from potentia._pictures.plots.style import AS_TEXT, LOOKS, SMALL_SIZE, NewFigure
from potentia._pictures.scenes import Spread, Stress
from potentia._show.text import clipped

_SIZE = np.array([640.0, 230.0])
_MOST_BINS, _LABEL_WIDTH = 40, 16
_MAIN, _LATE = LOOKS[Stress.STRONG], LOOKS[Stress.ALARM]


def _histogram(ax: Axes, spread: Spread) -> None:
    ends, is_late = spread.ends, spread.ends > spread.deadline
    if len(ends):
        bins = np.histogram_bin_edges(ends, min(_MOST_BINS, len(np.unique(ends))))
        parts = [ends[~is_late], ends[is_late]]
        shares = [np.full(len(part), 1 / len(ends)) for part in parts]
        ax.hist(
            parts,
            bins.tolist(),
            weights=shares,
            stacked=True,
            color=[_MAIN.colour, _LATE.colour],
            alpha=0.75,
        )
    ax.margins(y=0.3)
    for row, (name, time) in enumerate(spread.marks.items()):
        ax.axvline(
            time, color="#1a1a1a", linewidth=0.9, linestyle=(0, (3.5, 2)), ymax=0.97 - 0.07 * row
        )
        where: dict[str, Any] = {
            "xycoords": ("data", "axes fraction"),
            "textcoords": "offset points",
        }
        ax.annotate(
            name,
            (time, 0.97 - 0.07 * row),
            (3, 0),
            size=SMALL_SIZE,
            va="top",
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0.5},
            **where,
            **AS_TEXT,
        )
    ax.set_xlabel(f"End ({spread.unit})", size=SMALL_SIZE, **AS_TEXT)
    ax.set_ylabel("Share of samples", size=SMALL_SIZE)
    ax.yaxis.set_major_formatter(PercentFormatter(1))


def _tornado(ax: Axes, spread: Spread) -> None:
    rows, values = range(len(spread.drivers)), [value for _, value, _ in spread.drivers]
    bars = ax.barh(rows, values, 0.65, color=_MAIN.colour, alpha=0.75)
    ax.bar_label(bars, [f"{share:.0%}" for *_, share in spread.drivers], padding=3, size=SMALL_SIZE)
    ax.set_yticks(rows, [clipped(task, _LABEL_WIDTH) for task, *_ in spread.drivers], **AS_TEXT)
    ax.axvline(0, color="#1a1a1a", linewidth=0.8)
    lowest = min(values, default=0)
    ax.set_xlim(lowest - 0.25 * (lowest < 0) if lowest < 0 else 0, 1.15)
    ax.set_ylim(max(len(rows), 5) - 0.4, -0.6)
    ax.set_xlabel("Rank correlation with the end", size=SMALL_SIZE)


def plot_spread(spread: Spread, ax: Axes | None, new_figure: NewFigure) -> Axes:
    ax = ax or style.new_axes(new_figure, _SIZE, spread.title, spread.notes)
    ax.set_axis_off()
    for place, plot in (
        ((0.075, 0.15, 0.45, 0.85), _histogram),
        ((0.68, 0.15, 0.32, 0.85), _tornado),
    ):
        part = ax.inset_axes(place)
        plot(part, spread)
        part.tick_params(labelsize=SMALL_SIZE)
        part.spines[["top", "right"]].set_visible(False)
    style.add_words(ax, spread.title, spread.notes)
    return ax
