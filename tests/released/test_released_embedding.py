"""C and Cython code that was written for the release still compiles, and if compiled still runs."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import potentia as pt

# A count of the enumerators before it, and so free to grow.
COUNTS = {"PT_NUM_METHODS"}


def assertions(header):
    """Yield C that compiles only after a header that keeps all that this one declares."""
    text = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    for line, name in re.findall(r"^(#define (PT_\w+).*)", text, re.MULTILINE):
        yield f"#ifndef {name}\n#error {name} is gone\n#endif\n{line}"
    for body, name in re.findall(r"typedef enum \w+ \{(.*?)\} (\w+);", text, re.DOTALL):
        yield f"enum {{{body.replace('PT_', 'OLD_PT_')}}}; extern {name} a_{name};"
        for word in set(re.findall(r"PT_\w+", body)) - COUNTS:
            yield f'_Static_assert((int){word} == (int)OLD_{word}, "{word} has changed");'
    for body, name in re.findall(r"typedef struct \w+ \{(.*?)\n\} (\w+);", text, re.DOTALL):
        yield f"typedef struct {{{body}}} old_{name};"
        yield f'_Static_assert(sizeof({name}) == sizeof(old_{name}), "{name} has another size");'
        for field in re.findall(r"(\w+)(?:\[\d+\]|\)\(.*\))?[;,]", body):
            new, old = (f"__typeof__((({kind} *)0)->{field})" for kind in (name, f"old_{name}"))
            yield (
                f"_Static_assert(offsetof({name}, {field}) == offsetof(old_{name}, {field})"
                f' && __builtin_types_compatible_p({new}, {old}), "{name}.{field} has changed");'
            )
    for prototype, name in re.findall(r"^(\w[\w *]*?(pt_\w+)\([^;{]*;)", text, re.MULTILINE):
        yield f"extern __typeof__({name}) *has_{name};\n{prototype}"


@pytest.fixture(scope="module")
def header(release):
    return (release / "site/potentia/include/potentia.h").read_text(encoding="utf-8")


def complaints(header, include):
    program = "\n".join(["#include <potentia.h>", *assertions(header)])
    command = ["cc", "-std=c11", "-Werror", "-fsyntax-only", "-I", include, "-x", "c", "-"]
    done = subprocess.run(command, input=program, capture_output=True, text=True)
    assert bool(done.returncode) == bool(done.stderr)
    return done.stderr


def test_the_header_keeps_its_functions_values_and_layouts(header):
    assert complaints(header, pt.get_include()) == ""


@pytest.mark.parametrize(
    ("before", "after", "named"),
    [
        ("void pt_search_free(", "void pt_search_drop(", "pt_search_free"),
        (
            "pt_result *result, int32_t node",
            "pt_result *result, int64_t node",
            "pt_result_distance",
        ),
        ("    PT_TIMEOUT,", "    PT_NEW,\n    PT_TIMEOUT,", "PT_TIMEOUT"),
        ("    pt_stop stop;", "    pt_stop stop;\n    int workers;", "pt_options"),
        ("int64_t passes;", "double passes;", "pt_stats.passes"),
        ("#define PT_MAX_SIZE INT32_MAX", "#define PT_MAX_SIZE 1000", "PT_MAX_SIZE"),
    ],
)
def test_each_kind_of_change_to_the_header_is_noticed(header, before, after, named, tmp_path):
    (tmp_path / "potentia.h").write_text(header.replace(before, after), encoding="utf-8")
    assert named in complaints(header, tmp_path)


@pytest.mark.parametrize("module", ["capi", "libpotentia"])
def test_every_name_can_still_be_cimported(module, release, current, tmp_path):
    declarations = (release / f"site/potentia/{module}.pxd").read_text(encoding="utf-8")
    names = sorted(set(re.findall(r"\b(?:pt_\w+|PT_\w+|c_bool|graph_of)\b", declarations)))
    (tmp_path / "user.pyx").write_text(f"from potentia.{module} cimport {', '.join(names)}\n")
    packages = Path(pt.get_include()).parents[1]
    current.output("-m", "cython", "-3", "-I", packages, "user.pyx", cwd=tmp_path)


def test_a_module_compiled_against_the_release_runs(release, released, current, tmp_path):
    shutil.copytree(release / "src/tests/embedding/cython", tmp_path, dirs_exist_ok=True)
    released.output("setup.py", "--quiet", "build_ext", "--inplace", cwd=tmp_path)
    current.output("-m", "pytest", "-q", "check.py", cwd=tmp_path)
