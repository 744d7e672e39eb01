"""The options of `read`, as the rules for tables take them."""

from __future__ import annotations

from dataclasses import fields

from potentia._edges.tables import Wishes
from potentia._files.options import ReadOptions
from potentia._files.streams.messages import option


def wishes_of(file_name: str, options: ReadOptions) -> Wishes:
    shared = {field.name for field in fields(Wishes)}
    given = {f.name: getattr(options, f.name) for f in fields(options)}
    named = {f.name for f in fields(options) if given[f.name] != f.default}
    if options.format in ("csv", "tsv"):  # these say how cells are parted, not what they mean
        named.remove("format")
    return Wishes(
        **{name: given[name] for name in named & shared},
        also_named=frozenset(named - shared),
        file_name=file_name,
        spell=option,
    )
