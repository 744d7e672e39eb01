"""What all plots share: colours, plain text and the frame around them. Lengths are in points."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from potentia._pictures.scenes import Stress
from potentia._show.text import clipped

Points: TypeAlias = NDArray[np.float64]
NewFigure: TypeAlias = Callable[..., Any]  # Figure, or pyplot's function that also shows it

# Matplotlib would take $x$ for mathematics.
AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
POINTS_PER_INCH = 72
TITLE_SIZE, NODE_SIZE, SMALL_SIZE = 11, 10, 8.5
NOTE_COLOUR = "#555555"
_LINE_HEIGHT = 1.25
_BORDER = 10


class Look(NamedTuple):
    colour: str
    ink: str
    fill: str
    width: float


# Blue and vermilion differ for the colour-blind too; in print, the width tells an answer.
LOOKS = {
    Stress.FAINT: Look("#a6a6a6", "#6e6e6e", "#ffffff", 0.8),
    Stress.PLAIN: Look("#4d4d4d", "#1a1a1a", "#f4f4f4", 1.1),
    Stress.STRONG: Look("#0b6cb0", "#084e80", "#e3f0fa", 2.1),
    Stress.ALARM: Look("#cf4a0c", "#9c3505", "#fdeadf", 2.1),
}


def wrapped(label: object, width: int) -> str:
    """About two lines."""
    return "\n".join(textwrap.wrap(clipped(label, 2 * width), width))


def text_size(text: str, size: float) -> Points:
    font, lines = FontProperties(size=size), text.split("\n")
    width = max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return np.array([width, len(lines) * size * _LINE_HEIGHT])


def _filled(sentences: Sequence[str], width: float, size: float) -> str:
    return textwrap.fill(" ".join(sentences), max(20, int(width / (0.56 * size))))


def size_of(ax: Axes) -> Points:
    return np.array([length * POINTS_PER_INCH / ax.figure.dpi for length in ax.bbox.size])


def new_axes(
    new_figure: NewFigure,
    size: Points,
    title: str,
    notes: Sequence[str],
    left: float = 0,
    below: float = 0,
) -> Axes:
    """Axes of just this size, in a figure with room for the words around them."""
    above = text_size(_filled([title], size[0], TITLE_SIZE), TITLE_SIZE)[1] + 6
    below += text_size(_filled(notes, size[0], SMALL_SIZE), SMALL_SIZE)[1]
    corner = np.array([left, below]) + _BORDER
    whole = corner + size + [_BORDER, above + _BORDER]
    figure = new_figure(figsize=tuple(whole / POINTS_PER_INCH))
    ax: Axes = figure.add_axes((*(corner / whole), *(size / whole)))
    return ax


def add_words(ax: Axes, title: str, notes: Sequence[str], below: float = 0) -> None:
    width = size_of(ax)[0]
    ax.set_title(_filled([title], width, TITLE_SIZE), fontsize=TITLE_SIZE, **AS_TEXT)
    if notes:
        ax.annotate(
            _filled(notes, width, SMALL_SIZE),
            (0.5, 0),
            (0, -below - 2),
            xycoords="axes fraction",
            textcoords="offset points",
            ha="center",
            va="top",
            fontsize=SMALL_SIZE,
            color=NOTE_COLOUR,
            **AS_TEXT,
        )
