"""The charts, from plain figures."""

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator

# Okabe and Ito's palette and distinct markers, for readers who do not tell the colours apart.
_COL_OURS = ("#D55E00", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#8C8C8C", "#000000", "#8B5A2B")
_MARKERS = "sD^vPXph"
_OURS = {"color": "#0050A0", "marker": "o"}
_STOPPED = {"color": "#444444", "marker": ">", "markerfacecolor": "none", "linestyle": ""}
_PLAIN_NUMBERS = FuncFormatter(lambda value, _: f"{value:,.10g}")


def _style(index):
    return {"color": _COL_OURS[index], "marker": _MARKERS[index]}


def _tidy(axes):
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#E4E4E4")
    axes.set_axisbelow(True)


def save(figures, folder, extension):
    """Write each figure under its name, and return the paths."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.{extension}" for name in figures]
    # Without a date or random ids, the same results give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "potentia"}):
        for path, figure in zip(paths, figures.values(), strict=True):
            figure.savefig(path, dpi=130, metadata={"Date": None})
    return paths


def times_by_graph(title, rows):
    """A dot for each contender on each graph.

    `rows` maps a graph to the ranges of its seconds by contender, ours first, and of our speed-up.
    """
    figure = Figure(figsize=(9, 1.7 + 0.32 * len(rows)), layout="constrained")
    axes = figure.subplots()
    ours, *others = next(iter(rows.values()))[0]
    styles = {ours: _OURS} | {name: _style(index) for index, name in enumerate(others)}
    margin = {"x": 1.11, "ha": "right", "transform": axes.get_yaxis_transform()}
    for y, (times, speedup) in enumerate(rows.values()):
        for name, time in times.items():
            if time.exact:
                axes.plot(time.low * 1000, y, **styles[name], markersize=9 if name == ours else 6)
            elif time.known:
                axes.plot(time.low * 1000, y, **_STOPPED)
        label = f"{speedup}\N{MULTIPLICATION SIGN}" if speedup.known else ""
        axes.text(y=y, s=label, va="center", weight="bold", color=_OURS["color"], **margin)
    axes.text(y=-0.6, s="Speed-up over\nthe fastest", va="bottom", **margin)
    axes.set(xscale="log", ylim=(len(rows) - 0.4, -0.6))
    axes.set_xlabel("Milliseconds (log scale; less is better)")
    axes.set_yticks(range(len(rows)), list(rows))
    axes.xaxis.set_major_formatter(_PLAIN_NUMBERS)
    figure.suptitle(title)
    _tidy(axes)
    handles = [Line2D([], [], linestyle="", label=name, **look) for name, look in styles.items()]
    handles.append(Line2D([], [], label="stopped unfinished", **_STOPPED))
    legend = {"frameon": False, "columnspacing": 0.8, "handletextpad": 0}
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), **legend)
    return figure


def growth(title, panels):
    """Log-log lines. `panels` maps each axis label to each method's values by number of nodes."""
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    for axes, (label, lines) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        for index, (method, line) in enumerate(lines.items()):
            look = _OURS if method == "auto" else _style(index)
            axes.loglog([*line], [*line.values()], label=method, ms=5, linewidth=1.2, **look)
        sizes = sorted(set().union(*lines.values()))
        axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
        axes.xaxis.set_minor_locator(NullLocator())
        axes.yaxis.set_major_formatter(_PLAIN_NUMBERS)
        axes.set(xlabel="Nodes", ylabel=label)
        _tidy(axes)
    figure.suptitle(title)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    return figure
