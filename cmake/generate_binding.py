"""generate_binding.py FOLDER: writes there the Cython files that follow from the source.

libpotentia.pxd   the declarations of potentia.h
capi.pxd          the same for other packages, which find the functions when they are imported
_core/library.*   the one extension module: every part in src/potentia/_core, and those functions
"""

import keyword
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
# A base class or a C type must come before its use. The other parts follow by name.
FIRST_PARTS = ["calls", "workspaces", "graphs", "solver", "finders"]
PREAMBLE = """# Generated from potentia.h, which documents these.
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
"""
DIRECTIVES = """# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: binding=False, freethreading_compatible=True
"""


def in_cython(declaration: str) -> str:
    text = re.sub(r"\bbool\b", "c_bool", " ".join(declaration.split()))
    text = text.replace("(void)", "()").replace("struct ", "")
    if reserved := [word for word in re.findall(r"\w+", text) if keyword.iskeyword(word)]:
        sys.exit(f"potentia.h: {reserved[0]!r} is reserved in Cython, in: {text}")
    return text + " noexcept nogil" * ("(*" in text)


def constants_and_types(header: str) -> Iterator[str]:
    yield 'ctypedef bint c_bool "bool"'
    for name, value in re.findall(r"^#define (PT_\w+) +(.+)", header, re.MULTILINE):
        yield f"const {'int32_t' if 'INT32' in value else 'int64_t'} {name}"
    typedef = r"^typedef (enum|struct) \w+ (?:\{(.*?)\n\} )?(\w+);"
    for kind, body, name in re.findall(typedef, header, re.MULTILINE | re.DOTALL):
        yield f"ctypedef {kind} {name}:"
        if kind == "enum":
            members = [item.split()[0] for item in body.split(",") if item.strip()]
        else:  # the fields of a nameless union count as the struct's own
            members = re.sub(r"union \{|\};", "", body).split(";")[:-1]
        yield from (f"    {in_cython(member)}" for member in members)
        yield from ["    pass"] * (not members)


def files() -> Iterator[tuple[str, list[str]]]:
    header = (ROOT / "csrc/include/potentia.h").read_text(encoding="utf-8")
    header = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    functions = re.findall(r"^(\w[\w *]*?)(pt_\w+)(\([^;{]*);", header, re.MULTILINE)
    types = list(constants_and_types(header))
    prototypes = [in_cython("".join(function)) for function in functions]
    block = [f"    {line}" for line in types + prototypes]
    yield "libpotentia.pxd", [PREAMBLE, 'cdef extern from "potentia.h" nogil:', *block]

    names = dict.fromkeys(re.findall(r"\b(?:pt_|PT_|c_bool)\w*", "\n".join(types)))
    exports = [
        PREAMBLE,
        *(f"from potentia.libpotentia cimport {name}" for name in names),
        "\n# The graph inside a potentia.Graph, valid for as long as that object lives.",
        "cdef const pt_graph *graph_of(object graph) except NULL\n",
        *(f"cdef {in_cython(f'{kind}(*{name}){rest}')}" for kind, name, rest in functions),
    ]
    yield "capi.pxd", exports
    yield "_core/library.pxd", exports

    found = sorted(path.stem for path in ROOT.glob("src/potentia/_core/*.pxi"))
    parts = list(dict.fromkeys(FIRST_PARTS + found))
    includes = [f'include "potentia/_core/{part}.pxi"' for part in parts]
    pointers = [f"{name} = c.{name}" for _, name, _ in functions]
    yield "_core/library.pyx", [DIRECTIVES, *includes, f"PARTS = {parts}", *pointers]


if __name__ == "__main__":
    for name, lines in files():
        path, text = Path(sys.argv[1], "potentia", name), "\n".join([*lines, ""])
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists() or path.read_text(encoding="utf-8") != text:  # spares a rebuild
            path.write_text(text, encoding="utf-8")
