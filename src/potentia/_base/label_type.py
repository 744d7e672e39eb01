"""The type of a graph's labels, as in ``Graph[str]``. Left out, it is `Any`."""

from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Node = TypeVar("Node", default=Any)
    NewNode = TypeVar("NewNode", default=Any)
else:
    from typing import TypeVar

    Node, NewNode = TypeVar("Node"), TypeVar("NewNode")


class _Sparse(Protocol):
    def tocoo(self) -> Any: ...


class _NetworkX(Protocol):
    def is_multigraph(self) -> bool: ...


# What may stand for a `Graph`. With `Any` in its place, no type would be inferred for the labels.
ForeignGraph: TypeAlias = _Sparse | _NetworkX
