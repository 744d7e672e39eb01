"""Every released name, parameter, flag and Cython export is still there, and asks for no more."""

from pathlib import Path

import pytest

SURFACE = Path(__file__).with_name("surface.py")
# Its default is now None, which differs only where a column says that edges are undirected: there
# the released result was wrong.
CORRECTED = {"potentia.Graph.from_dataframe has the default directed=True"}


@pytest.fixture(scope="module")
def promised(released):
    return set(released.output(SURFACE).splitlines()) - CORRECTED


def breaches(promised, offered):
    lost = {fact for fact in promised - offered if not fact.startswith("requires ")}
    demanded = {
        fact
        for fact in offered - promised
        if fact.startswith("requires ")
        and f"{fact.removeprefix('requires ').partition(':')[0]} exists" in promised
    }
    return sorted(lost | demanded)


def test_nothing_released_is_gone(promised, current):
    assert breaches(promised, set(current.output(SURFACE).splitlines())) == []


DAMAGE = """
import argparse, runpy, sys
import potentia as pt, potentia.capi

pt.__all__.remove("potentials")
del pt.Graph.to_arrays
del potentia.capi.__pyx_capi__["pt_solve"]
pt.shortest_paths.__kwdefaults__["method"] = "pot"
del pt.find_negative_cycle.__kwdefaults__["timeout"]
add = argparse._ActionsContainer.add_argument
argparse._ActionsContainer.add_argument = lambda self, *names, **options: add(
    self, *("--pile" if name == "--heap" else name for name in names), **options
)
runpy.run_path(sys.argv[1], run_name="__main__")
"""


def test_each_kind_of_loss_is_noticed(promised, released):
    found = breaches(promised, set(released.output("-c", DAMAGE, SURFACE).splitlines()))
    assert {
        "potentia.potentials exists",
        "potentia.Graph.to_arrays exists",
        "potentia.shortest_paths has the default method='auto'",
        "requires potentia.find_negative_cycle: timeout",
        "$ potentia solve has --heap, with nargs=None",
    } < set(found)
    assert any(fact.startswith("capi exports pt_solve as") for fact in found)
