"""Print all that programs can rely on in the potentia that this Python imports, a fact a line.

A later version may offer more and require less. Lines that start with "requires" are of that kind.
"""

import argparse
import importlib
import inspect
import re
from contextlib import suppress
from importlib import metadata
from unittest import mock

MODULES = ["potentia", "potentia.generators", "potentia.csgraph", "potentia.dask"]
POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
BY_KEYWORD = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
PROTOCOLS = ["__len__", "__iter__", "__contains__", "__getitem__", "__eq__", "__hash__"]


def without_addresses(value):
    return re.sub(r" at 0x\w+", "", repr(value))


def parameters(name, function):
    try:
        signature = inspect.signature(function)
    except ValueError:  # a class that inherits a built-in constructor
        return
    for position, (word, parameter) in enumerate(signature.parameters.items()):
        if parameter.kind in POSITIONAL:
            yield f"{name} takes {word} at position {position}"
        if parameter.kind in BY_KEYWORD:
            yield f"{name} takes {word}="
        if parameter.kind not in (*POSITIONAL, *BY_KEYWORD):
            yield f"{name} takes {parameter.kind.description} arguments"
        elif parameter.default is parameter.empty:
            yield f"requires {name}: {word}"
        else:
            yield f"{name} has the default {word}={without_addresses(parameter.default)}"


def members(name, cls):
    for base in cls.__mro__[1:]:
        if not base.__name__.startswith("_"):
            yield f"{name} derives from {base.__name__}"
    yield from (f"{name} supports {word}" for word in PROTOCOLS if getattr(cls, word, None))
    for word in {*dir(cls), *getattr(cls, "__dataclass_fields__", ())} - set(dir(Exception)):
        if not word.startswith("_"):
            yield from facts_of(f"{name}.{word}", getattr(cls, word, None))


def facts_of(name, thing):
    yield f"{name} exists"
    yield f"{name} is {'called' if callable(thing) else 'a value'}"
    if callable(thing):
        yield from parameters(name, thing)
    if inspect.isclass(thing):
        yield from members(name, thing)


def python_names():
    for module in map(importlib.import_module, MODULES):
        for word in module.__all__:
            yield from facts_of(f"{module.__name__}.{word}", getattr(module, word))
    potentia = importlib.import_module("potentia")
    yield from (f"METHODS[{index}] is {name}" for index, name in enumerate(potentia.METHODS))
    yield from (f"FAMILIES has {name}" for name in potentia.generators.FAMILIES)


def flags(name, parser):
    yield f"{name} exists"
    positions = (action for action in parser._actions if not action.option_strings)
    words = {action: [f"argument {index}"] for index, action in enumerate(positions)}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, subparser in action.choices.items():
                yield from flags(f"{name} {command}", subparser)
            continue
        for word in action.option_strings or words[action]:
            yield f"{name} has {word}, with nargs={action.nargs}"
            yield from (f"{name} takes {word} {choice}" for choice in action.choices or ())
            if action.required:
                yield f"requires {name}: {word}"


def entry_points():
    package = metadata.distribution("potentia")
    yield from (f"extra {extra}" for extra in package.metadata.get_all("Provides-Extra"))
    loaded = {point.group: point.load() for point in package.entry_points}
    yield from (f"entry point in {group}" for group in loaded)
    for function in loaded["networkx.backend_info"]()["functions"]:
        if hasattr(loaded["networkx.backends"], function):
            yield f"the NetworkX backend has {function}"

    parsers = []

    def capture(parser, *_, **__):
        parsers.append(parser)
        raise SystemExit(0)

    with mock.patch.object(argparse.ArgumentParser, "parse_args", capture), suppress(SystemExit):
        loaded["console_scripts"]([])
    yield from flags("$ potentia", parsers[0])


def cython_exports():
    for name, capsule in importlib.import_module("potentia.capi").__pyx_capi__.items():
        yield f"capi exports {name} as {without_addresses(capsule)}"


if __name__ == "__main__":
    print(*sorted({*python_names(), *entry_points(), *cython_exports()}), sep="\n")
