"""Explains what the parsers found wrong with a weight, or with the weights taken together."""

from __future__ import annotations

from potentia._core.parse import Clue, Parser, Status
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text

_CAUSES = {
    Status.EMPTY_WEIGHT: "the weight is missing",
    Status.BAD_NUMBER: "the weight {} is not a number",
    Status.INTEGER_RANGE: "the weight {} does not fit 64 bits; add '.0' to make it a float",
    Status.FLOAT_RANGE: "the weight {} is too large or too small for a 64-bit float",
    Status.MINUS_INFINITY: "the weight {} is not allowed; only +inf is, to switch an edge off",
}


def weight_fault(status: Status, weight: bytes, decimal: str | None) -> str:
    cause = _CAUSES[status].format(quote(weight))
    if status == Status.BAD_NUMBER and decimal:
        cause += f" with {option('decimal', decimal)}"
    return cause


def check_weights(
    text: Text, parser: Parser, *, is_float: bool, decimal: str | None, expect_commas: bool = False
) -> None:
    """Refuse weights whose meaning the whole file has left open.

    ``1,234`` needs another weight such as ``1,5`` to settle it. So does ``1.234`` where decimal
    commas are to be expected, that is, between semicolons.
    """
    clues = parser.clues()
    if is_float and Clue.WIDE_INTEGER in clues:
        line, weight = clues[Clue.WIDE_INTEGER]
        raise text.error(
            f"the integer weight {quote(weight)} would be rounded, because other weights are "
            "floats; add '.0' to it to accept that",
            line,
        )
    if decimal:
        return
    point = clues.get(Clue.POINT) or clues.get(Clue.DOUBTFUL_POINT)
    comma = clues.get(Clue.COMMA) or clues.get(Clue.DOUBTFUL_COMMA)
    advice = f"name the decimal mark with {option('decimal', '.')} or {option('decimal', ',')}"
    if point and comma:
        (first_line, first), (line, weight) = sorted([point, comma])
        raise text.error(
            f"the weights {quote(weight)} here and {quote(first)} on line {first_line} are "
            f"ambiguous together: each mark may be decimal or group thousands; {advice}",
            line,
        )
    doubtful = comma or (point if expect_commas else None)
    if doubtful and Clue.POINT not in clues and Clue.COMMA not in clues:
        line, weight = doubtful
        raise text.error(
            f"the weight {quote(weight)} is ambiguous: its mark may be decimal or group "
            f"thousands; {advice}",
            line,
        )
