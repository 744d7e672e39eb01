"""The command line: a module for each command, and `program` to turn errors into exit statuses."""

from potentia._cli.program import main

__all__ = ["main"]
