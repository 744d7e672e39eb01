"""Imports the libraries that only some formats need."""

from __future__ import annotations

import importlib
from typing import Any


def import_extra(module: str, extra: str, files: str) -> Any:
    """Import a module and return its package, or say which extra brings it."""
    package = module.partition(".")[0]
    try:
        importlib.import_module(module)
        return importlib.import_module(package)
    except ImportError as error:
        raise ImportError(
            f"{files} need {package}, from potentia's extra '{extra}' (pip install {package}): "
            f"{error}"
        ) from error
