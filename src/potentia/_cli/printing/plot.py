"""``--plot FILE``: the answer as a picture, besides the usual output."""

from __future__ import annotations

import argparse
import errno
import io
import os
from typing import Any

from potentia._cli.parser import Parser
from potentia._files.streams.target import open_target
from potentia._files.suffixes import suffix_of

_IMAGES = (".svg", ".png", ".pdf")
_DOT = (".dot", ".gv")
_PIXELS_PER_INCH = 150


def add_plot(parser: Parser) -> None:
    parser.add_argument(
        "--plot", metavar="FILE", help=f"also draw the answer: {', '.join(_IMAGES + _DOT)}"
    )


def check_plot(args: argparse.Namespace) -> None:
    """Before any long work is done."""
    if args.plot is None:
        return
    if suffix_of(args.plot) not in _IMAGES + _DOT:
        raise ValueError(f"--plot {args.plot}: the name must end in {', '.join(_IMAGES + _DOT)}")
    for other, role in ((args.file, "input"), (args.output, "output")):
        if os.path.realpath(other) == os.path.realpath(args.plot):
            raise ValueError(f"--plot {args.plot}: the picture would replace the {role}")
    if not os.path.isdir(os.path.dirname(args.plot) or "."):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), args.plot)
    if suffix_of(args.plot) in _IMAGES:
        from potentia._pictures.drawing import check_libraries

        check_libraries()


def write_plot(args: argparse.Namespace, thing: Any, **options: Any) -> None:
    """The options are those of `draw`."""
    if args.plot is None:
        return
    from potentia._pictures.drawing import image_of, to_dot

    options["rates"] = bool(getattr(args, "rates", False))
    if (suffix := suffix_of(args.plot)) in _DOT:
        data = to_dot(thing, **options).encode()
    else:
        image = io.BytesIO()
        image_of(thing, **options).savefig(image, format=suffix[1:], dpi=_PIXELS_PER_INCH)
        data = image.getvalue()
    with open_target(args.plot) as target:
        target.write(data)
