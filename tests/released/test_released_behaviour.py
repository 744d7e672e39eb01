"""What the release printed is still printed, and what it saved still loads whole."""

import json
import re
import shlex
from pathlib import Path

import pytest

SAMPLES = Path(__file__).with_name("samples.py")

FINGERPRINTS = """
import hashlib, inspect, sys
from potentia import generators

for name in sys.argv[1:] or generators.FAMILIES:
    generator = generators.FAMILIES[name]
    cycles = [{"planted_cycle": 3}] * ("planted_cycle" in inspect.signature(generator).parameters)
    for options in [{}, *cycles]:
        for shuffle in (False, True):
            graph = generator(600 if "trap" in name else 25, seed=3, shuffle=shuffle, **options)
            digest = hashlib.sha256(b"".join(array.tobytes() for array in graph.to_arrays()))
            print(name, options, shuffle, graph.num_nodes, graph.source, digest.hexdigest())
"""


def test_the_examples_print_the_same(release, released, current):
    examples = sorted(release.glob("src/examples/*.py"))
    assert examples
    for example in examples:
        assert current.output(example) == released.output(example), example.name


def test_the_generators_make_the_same_graphs(released, current):
    expected = released.output("-c", FINGERPRINTS).splitlines()
    families = dict.fromkeys(line.split()[0] for line in expected)
    assert current.output("-c", FINGERPRINTS, *families).splitlines() == expected


def replay(manual, version, folder):
    """Run the commands of a page, and return the status and output of each."""
    folder.mkdir()
    outcomes = {}
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$`].*\n)*)", manual, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "cat":
            (folder / arguments[0]).write_text(shown, encoding="utf-8")
        elif program == "potentia" and "|" not in arguments:
            done = version.run("-m", "potentia", *arguments, cwd=folder)
            outcomes[command] = done.returncode, done.stdout
    return outcomes


def test_the_commands_in_the_manual_answer_the_same(release, released, current, tmp_path):
    manual = (release / "src/docs/cli.md").read_text(encoding="utf-8")
    expected = replay(manual, released, tmp_path / "released")
    assert {status for status, _ in expected.values()} >= {0, 3}
    assert replay(manual, current, tmp_path / "current") == expected


@pytest.fixture(scope="module")
def loaded(release, released, current, tmp_path_factory):
    """By file name: what each version finds in a file that the release wrote."""
    folder = tmp_path_factory.mktemp("samples")
    released.output(SAMPLES, "write", folder, release.name)
    describe = SAMPLES, "describe", folder, release.name
    before, now = (json.loads(version.output(*describe)) for version in (released, current))
    return {name: (before[name], now[name]) for name in before}


def test_pickles_and_files_load_whole(loaded):
    assert {Path(name).suffix for name in loaded} >= {".pickle", ".csv", ".gr", ".parquet", ".xz"}
    for name, (before, now) in loaded.items():
        assert not before.startswith("failed"), name
        assert now == before, name
