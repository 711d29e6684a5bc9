"""Joining a list or a table of nodes to a graph."""

import numbers
import reprlib
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._attributes import as_texts
from ._options import Options, count, is_path, wrong_type
from ._parts import Parts, look_up, numbered
from ._tables import SAMPLE_ROWS, Table, as_table

MAX_NODES = 100_000_000


def node_list(name: str, nodes: object) -> list[Hashable]:
    """The elements of any iterable but a string, which must be hashable."""
    for method in "to_pylist", "to_list", "tolist":
        if hasattr(nodes, method):
            nodes = getattr(nodes, method)()
            break
    if is_path(nodes) or not isinstance(nodes, Iterable):
        raise wrong_type(name, "a collection of nodes", nodes)
    listed = list(nodes)
    try:
        hash(tuple(listed))
    except TypeError as error:
        raise TypeError(f"`{name}` holds a node that is not hashable ({error})") from None
    return listed


def table_ids(
    name: str, table: Table, known: dict[Hashable, int]
) -> tuple[list[int], Sequence[Hashable]]:
    """The column of ids, if there is one, and each row's node."""
    if not table.names:
        return [], range(table.row_count)
    heads = (table.values(column, SAMPLE_ROWS) for column in range(len(table.names)))
    cells = [cell for head in heads for cell in head if _is_among(cell, known)]
    column = _core.id_column(*table.sample(), set(as_texts(cells)))
    ids = node_list(name, table.values(column))
    is_named_so = str(table.names[column]).lower() in ("id", "node")
    rows = range(table.row_count)
    if not is_named_so and not known.keys() <= set(ids) and known.keys() <= set(rows):
        return [], rows
    return [column], ids


def _is_among(cell: object, known: dict[Hashable, int]) -> bool:
    try:
        return cell in known
    except TypeError:
        return False


def table_positions(table: Table) -> tuple[list[int], NDArray[np.float64]] | None:
    """The columns x, y and perhaps z, if they hold numbers, and their values."""
    names = [str(name).lower() for name in table.names]
    columns, axes = [], []
    for axis in "xyz":
        attribute = table.attribute(names.index(axis)) if axis in names else None
        if attribute is None or attribute.kind not in ("number", "integer"):
            break
        columns.append(names.index(axis))
        axes.append(attribute.to_floats())
    return (columns, np.column_stack(axes)) if len(axes) >= 2 else None


def in_space(points: NDArray[Any]) -> NDArray[np.float64]:
    """With z as 0 if there is none."""
    return np.pad(np.asarray(points, np.float64), [(0, 0), (0, 3 - points.shape[1])])


def join_nodes(parts: Parts, options: Options, has_order: bool) -> None:
    """Adds the nodes of the argument `nodes`. They come first, unless the graph `has_order`."""
    given = options["nodes"]
    if isinstance(given, numbers.Integral) and isinstance(parts.nodes, range):
        parts.nodes = range(count("nodes", given, len(parts.nodes), MAX_NODES))
        _pad_attributes(parts)
        return
    known, table = numbered(parts.nodes), as_table(given, with_index=True)
    if is_path(given) or isinstance(given, dict):
        raise wrong_type("nodes", "a table or a list, since `graph` is in memory", given)
    skipped, listed = table_ids("nodes", table, known) if table else ([], node_list("nodes", given))
    rows = numbered(listed)
    if None in rows:
        raise ValueError(f"`nodes` has no id in row {rows[None]}")
    if len(rows) < len(listed):
        repeated = next(node for row, node in enumerate(listed) if rows[node] != row)
        raise ValueError(f"`nodes` lists {repeated!r} more than once")
    if known and rows and known.keys().isdisjoint(rows):
        example, node = reprlib.repr(listed[0]), reprlib.repr(parts.nodes[0])
        raise ValueError(
            f"none of the ids in `nodes`, such as {example}, is a node, such as {node}"
        )
    if unlisted := len(known.keys() - rows.keys()):
        options.warn(f"`nodes` leaves out {unlisted} of the graph's nodes")

    nodes = list(known | rows if has_order else rows | known)
    parts.edges = look_up(numbered(nodes), parts.nodes)[parts.edges]
    parts.nodes = nodes
    _pad_attributes(parts)
    if table is not None:
        row_of_node = look_up(rows, nodes)
        if positions := table_positions(table):
            skipped += positions[0]
            parts.positions = np.vstack([in_space(positions[1]), [np.nan] * 3])[row_of_node]
        parts.node_attributes += [each.take(row_of_node) for each in table.attributes(skipped)]


def _pad_attributes(parts: Parts) -> None:
    """Gives the nodes that were appended a missing value of each attribute."""
    rows = np.arange(len(parts.nodes))
    parts.node_attributes = [
        attribute.take(np.where(rows < len(attribute.values), rows, -1))
        for attribute in parts.node_attributes
    ]
