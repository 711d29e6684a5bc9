"""A graph as arrays, on its way to Rust or to another process."""

from collections.abc import Container, Hashable, Sequence
from dataclasses import dataclass, field
from itertools import count, repeat
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._attributes import Attribute, as_texts


def numbered(nodes: Sequence[Hashable]) -> dict[Hashable, int]:
    return dict(zip(nodes, count(), strict=False))


def look_up(numbers: dict[Hashable, int], nodes: Sequence[Hashable]) -> NDArray[np.int64]:
    """The number of each node, or -1."""
    return np.fromiter(map(numbers.get, nodes, repeat(-1)), np.int64, len(nodes))


def _suffixed(text: str, kind: type, taken: Container[str], first: int = 1) -> tuple[str, int]:
    """The first free id of `1 (int)`, `1 (int 2)` and so on, and its number."""
    number = first
    while True:
        candidate = f"{text} ({kind.__name__}{f' {number}' if number > 1 else ''})".lstrip()
        if candidate not in taken:
            return candidate, number
        number += 1


def free_id(node: Hashable, taken: Container[str]) -> str:
    """The node's text, with its type added if that text is taken or empty."""
    text = as_texts([node])[0]
    return text if text and text not in taken else _suffixed(text, type(node), taken)[0]


def distinct_ids(nodes: Sequence[Hashable]) -> list[str]:
    """An id for each node. Where texts coincide, a string keeps its own, or else the first node."""
    ids = as_texts(nodes)
    taken = set(ids)
    if len(taken) == len(ids) and "" not in taken:
        return ids
    kept, next_number = {""}, dict[tuple[str, type], int]()
    for row in sorted(range(len(ids)), key=lambda row: not isinstance(nodes[row], str)):
        if ids[row] in kept:
            key = ids[row], type(nodes[row])
            ids[row], next_number[key] = _suffixed(*key, taken, next_number.get(key, 1))
            taken.add(ids[row])
        kept.add(ids[row])
    return ids


def points(content: bytes) -> NDArray[np.float32]:
    return np.frombuffer(content, np.float32).reshape(-1, 3)


def single_precision(values: NDArray[Any]) -> NDArray[np.float32]:
    """What is too large becomes infinite, without a warning."""
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(values, np.float32)


@dataclass
class Parts:
    nodes: Sequence[Hashable]
    # Two numbers of nodes in each row.
    edges: NDArray[Any]
    weights: NDArray[Any] | None = None
    is_directed: bool = False
    node_attributes: list[Attribute] = field(default_factory=list)
    edge_attributes: list[Attribute] = field(default_factory=list)
    # x, y and z in each row; NaN for a node that has none.
    positions: NDArray[Any] | None = None

    @classmethod
    def of(cls, graph: _core.Graph) -> Self:
        """With the ids for nodes."""
        weights, positions = graph.weights(), graph.positions()
        return cls(
            graph.ids(),
            np.frombuffer(graph.edges(), np.uint32).reshape(-1, 2),
            None if weights is None else np.frombuffer(weights, np.float32),
            graph.is_directed,
            list(map(Attribute.from_rust, graph.node_attributes())),
            list(map(Attribute.from_rust, graph.edge_attributes())),
            None if positions is None else points(positions),
        )

    def build(self, worker: _core.Worker) -> _core.Graph:
        is_numbered = isinstance(self.nodes, range) and self.nodes == range(len(self.nodes))
        parts = {
            "node_count": len(self.nodes),
            "ids": None if is_numbered else distinct_ids(self.nodes),
            "edges": np.ascontiguousarray(self.edges, np.uint32),
            "weights": None if self.weights is None else single_precision(self.weights),
            "is_directed": self.is_directed,
            "node_attributes": [attribute.to_rust() for attribute in self.node_attributes],
            "edge_attributes": [attribute.to_rust() for attribute in self.edge_attributes],
            "positions": None if self.positions is None else single_precision(self.positions),
        }
        return _core.Graph(parts, worker)
