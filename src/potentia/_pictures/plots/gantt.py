"""A chart as bars along a line of time."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from potentia._pictures.plots import style
from potentia._pictures.plots.style import AS_TEXT, LOOKS, SMALL_SIZE, NewFigure
from potentia._pictures.scenes import Bar, Chart, Link, Stress

_WIDTH, _ROW_HEIGHT, _AXIS_HEIGHT = 440, 25, 36
_THICKNESS = 0.5  # of a bar, in rows
_LABEL_WIDTH = 28
_LABEL_SIZE = 9


def _text_start(bar: Bar, chart: Chart) -> float:
    """After the bar and its slack, but not on the shaded overrun."""
    first, last = chart.overrun or (0, 0)
    return last if first <= bar.end < last else bar.end + bar.slack


def _add_bar(ax: Axes, row: int, bar: Bar, text_start: float) -> None:
    look = LOOKS[bar.stress]
    fill = look.colour if bar.stress > Stress.PLAIN and not bar.is_allowance else look.fill
    if bar.end > bar.start:
        hatch = "////" if bar.is_allowance else None
        length = bar.end - bar.start
        ax.barh(row, length, _THICKNESS, bar.start, fc=fill, ec=look.colour, hatch=hatch, zorder=3)
    else:
        ax.plot(bar.start, row, "D", markersize=7, mfc=fill, mec=look.colour, zorder=3)
    last = bar.end + bar.slack
    if bar.slack:
        ax.plot([bar.end, last], [row, row], ":|", color=look.colour, markevery=[1], zorder=2)
    ax.annotate(
        bar.text,
        (text_start, row),
        (8, 0),
        textcoords="offset points",
        va="center",
        fontsize=SMALL_SIZE,
        color=look.ink,
        bbox={"boxstyle": "square,pad=0.1", "facecolor": "white", "linewidth": 0, "alpha": 0.7},
        **AS_TEXT,
    )


def _add_link(ax: Axes, link: Link, bars: list[Bar]) -> None:
    """Out of the earlier bar's side, between the rows, and into the start of the later one."""
    earlier, later = bars[link.earlier], bars[link.later]
    way, look = np.sign(link.later - link.earlier), LOOKS[link.stress]
    leaves = min(earlier.end, max(earlier.start, later.start))
    lane = link.earlier + way * 0.42
    corners = [(leaves, link.earlier), (leaves, lane), (later.start, lane)]
    path = Path([*corners, (later.start, link.later - way * _THICKNESS / 2.5)])
    arrow = FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=7, color=look.colour)
    arrow.set(linewidth=min(look.width, 1.2), zorder=1 + link.stress / 10)
    ax.add_artist(arrow)


def _set_time_axis(ax: Axes, chart: Chart) -> None:
    """Long enough for the text after each bar."""
    width = style.size_of(ax)[0]
    shares = [1 - (style.text_size(bar.text, SMALL_SIZE)[0] + 24) / width for bar in chart.bars]
    ends = [
        _text_start(bar, chart) / max(s, 0.5) for bar, s in zip(chart.bars, shares, strict=True)
    ]
    end = max(ends, default=0) or 1
    ax.set_xlim(-0.02 * end, end)
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=end > 4))
    ax.set_xlabel(chart.unit, fontsize=_LABEL_SIZE, **AS_TEXT)
    ax.grid(axis="x", color="#ececec")
    ax.set_axisbelow(True)


def plot_chart(chart: Chart, ax: Axes | None, new_figure: NewFigure) -> Axes:
    labels = [style.wrapped(bar.label, _LABEL_WIDTH) for bar in chart.bars]
    if ax is None:
        size = np.array([_WIDTH, _ROW_HEIGHT * (len(labels) + 0.4)])
        left = 1.15 * max((style.text_size(text, _LABEL_SIZE)[0] for text in labels), default=0)
        ax = style.new_axes(new_figure, size, chart.title, chart.notes, left + 6, _AXIS_HEIGHT)
    for row, bar in enumerate(chart.bars):
        _add_bar(ax, row, bar, _text_start(bar, chart))
    for link in chart.links:
        _add_link(ax, link, chart.bars)
    if chart.overrun is not None:
        look = LOOKS[Stress.ALARM]
        ax.axvspan(*chart.overrun, facecolor=look.fill, edgecolor=look.colour, linestyle="--")
    _set_time_axis(ax, chart)
    ax.tick_params(labelsize=_LABEL_SIZE, left=False)
    ax.set_yticks(range(len(labels)), labels, **AS_TEXT)
    for text, bar in zip(ax.get_yticklabels(), chart.bars, strict=True):
        text.set_fontweight("bold" if bar.stress == Stress.ALARM else "normal")
    ax.set_ylim(len(labels) - 0.3, -0.7)
    ax.spines[["left", "top", "right"]].set_visible(False)
    style.add_words(ax, chart.title, chart.notes, _AXIS_HEIGHT)
    return ax
