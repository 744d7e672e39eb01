"""What a Parquet column must hold to give ends or weights. A ValueError says what it lacks."""

from __future__ import annotations

from typing import Any

import numpy as np

from potentia._edges.tables.options import TableOptions
from potentia._files.formats.parquet.parts import TEXT_TYPES, import_pyarrow
from potentia._files.streams.messages import option, quote

ENDS = ("tail", "head")
_UUID = "extension<arrow.uuid>"


def _plain(kind: Any) -> Any:
    return kind.value_type if import_pyarrow().types.is_dictionary(kind) else kind


def is_text(kind: Any) -> bool:
    return str(_plain(kind)) in (*TEXT_TYPES, _UUID)


def _is(kind: Any, *families: str) -> bool:
    types = import_pyarrow().types
    return any(getattr(types, f"is_{family}")(_plain(kind)) for family in families)


def is_numeric(kind: Any) -> bool:
    return _is(kind, "integer", "floating", "decimal", "null")


def _refuse_rows(is_bad: Any, cause: str) -> None:
    if (is_bad := np.asarray(is_bad)).any():
        raise ValueError(f"row {int(is_bad.argmax()) + 1}: {cause}")


def _cast(column: Any, name: str, kind: Any, wanted: str) -> Any:
    try:
        return column.cast(kind)
    except import_pyarrow().ArrowInvalid as error:
        raise ValueError(f"the column {quote(name)} must hold {wanted}: {error}") from None


def for_role(
    column: Any, name: str, role: str | None, has_text: bool, options: TableOptions
) -> Any:
    """Return the column, checked and cast. `has_text` says that one of the ends is text."""
    if role not in (*ENDS, "weight") or (role == "weight" and options.rates):
        return column
    drops_gaps = role == "weight" and options.no_edge != options.no_edge
    if column.null_count and not drops_gaps:
        advice = f"; {option('no_edge', np.nan)} leaves such rows out" * (role == "weight")
        _refuse_rows(column.is_null(), f"the value of {quote(name)} is missing{advice}")
    is_number = is_numeric(column.type)
    if not (
        is_number or (_is(column.type, "duration") if role == "weight" else is_text(column.type))
    ):
        wanted = "numbers" if role == "weight" else "integers or strings"
        held = quote(str(_plain(column.type)))
        raise ValueError(f"the {role} column {quote(name)} holds {held}, not {wanted}")
    return (
        _as_weights(column, name, drops_gaps)
        if role == "weight"
        else _as_ends(column, name, has_text)
    )


def _as_weights(column: Any, name: str, drops_gaps: bool) -> Any:
    if _is(column.type, "integer"):
        return _cast(column, name, import_pyarrow().int64(), "integers of 64 bits")
    if _is(column.type, "floating") and not drops_gaps:
        _refuse_rows(~(np.asarray(column) > -np.inf), "the weight is NaN or -inf")
    return column


def _as_ends(column: Any, name: str, has_text: bool) -> Any:
    pa = import_pyarrow()
    if str(column.type) == _UUID:
        return pa.array(map(str, column.to_pylist()), pa.large_string())
    if "binary" in str(column.type):
        return _cast(column, name, pa.dictionary(pa.int32(), pa.large_string()), "text in UTF-8")
    if _is(column.type, "floating", "decimal", "null"):
        column = _cast(column, name, pa.int64(), "integers of 64 bits")
    return column.cast(pa.large_string()) if has_text and not is_text(column.type) else column
