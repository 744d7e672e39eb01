"""The lightest simple paths within limits on resources."""

from potentia._questions.resources.paths import constrained_paths
from potentia._questions.resources.resource import Resource

__all__ = ["Resource", "constrained_paths"]
