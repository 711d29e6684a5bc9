"""Converting the graphs of other libraries."""

import numbers
import reprlib
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._attributes import Attribute, as_texts, is_missing
from ._node_tables import MAX_NODES, join_nodes
from ._options import Options, is_path, wrong_type
from ._parts import Parts, look_up, numbered
from ._tables import Table, as_table, is_from

Records: TypeAlias = Sequence[Mapping[Any, object]]

FILE_KEYWORDS = ("format", "encoding", "delimiter", "header")
READ_KEYWORDS = (*FILE_KEYWORDS, "source", "target", "weight", "nodes", "positions")
KINDS = (
    "a NetworkX or igraph graph, a SciPy sparse matrix, an array of edges, an edge table, "
    "pairs of nodes, or a path"
)


def is_sparse(graph: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(graph))


def convert(graph: Any, options: Options) -> Parts:
    """Any graph that is in memory."""
    options.refuse(FILE_KEYWORDS, "is for reading a file, and `graph` is no path")
    table, has_order = as_table(graph), True
    if table is None:
        options.refuse(["source", "target"], "names a column, and `graph` is no table")
    if table is not None:
        parts, has_order = _from_table(table, options), False
    elif is_from(graph, "networkx", "Graph"):
        parts = _from_networkx(graph, options)
    elif is_from(graph, "igraph", "Graph"):
        parts = _from_igraph(graph, options)
    elif is_sparse(graph):
        parts = _from_matrix(graph, options)
    elif hasattr(graph, "__array__") and not _is_list_of_pairs(np.asarray(graph)):
        if is_from(graph, "numpy.ma", "MaskedArray") and graph.mask.any():
            raise ValueError("`graph` has masked entries, so some edges lack an end")
        parts = _from_array(np.asarray(graph), options)
        has_order = isinstance(parts.nodes, range)
    elif isinstance(graph, Iterable) and not isinstance(graph, dict):
        parts, has_order = _from_pairs(graph, options), False
    else:
        raise wrong_type("graph", KINDS, graph)
    if _has_weight_values(options):
        parts.weights = _weight_values(options["weight"], len(parts.edges))
    if "nodes" in options:
        join_nodes(parts, options, has_order)
    parts.is_directed = options.get("directed", parts.is_directed)
    return parts


def column_choice(name: str, options: Options, names: Sequence[Hashable] = ()) -> str | None:
    """The argument `source`, `target` or `weight`, as Rust takes it: a name, or a number from 1."""
    choice = options.get(name)
    if name == "weight" and name in options and (choice is None or _has_weight_values(options)):
        return "none"
    # `weight="weight"` is the default, so it is no mistake if there is no such column.
    if choice is None or (name == "weight" and choice == "weight"):
        return None
    if isinstance(choice, Hashable) and choice in names:
        return str(names.index(choice) + 1)
    if not isinstance(choice, str | numbers.Integral) or isinstance(choice, bool):
        raise wrong_type(name, "a column's name or number", choice)
    return as_texts([choice])[0]


def _has_weight_values(options: Options) -> bool:
    weight: Any = options.get("weight")
    return isinstance(weight, list) or (hasattr(weight, "__array__") and np.ndim(weight) > 0)


def _weight_values(weight: object, edge_count: int) -> NDArray[np.float64]:
    try:
        values = np.asarray(weight, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"`weight` must hold numbers ({error})") from None
    if values.shape != (edge_count,):
        raise ValueError(f"`weight` has the shape {values.shape}, but there are {edge_count} edges")
    return values


def _column_weights(table: Table, column: int) -> NDArray[np.float64]:
    attribute, name = table.attribute(column), table.names[column]
    try:
        if attribute is not None:
            return attribute.to_floats()
    except ValueError as error:
        raise ValueError(f"`weight`: {name!r} must hold numbers ({error})") from None
    return _weight_values(table.values(column), table.row_count)


def recorded_weights(records: Records, key: Hashable) -> NDArray[np.float64] | None:
    """None if no edge has the key. An edge without it gets NaN, which counts as 1."""
    if not any(key in record for record in records):
        return None
    return _weight_values([record.get(key) for record in records], len(records))


def _with_edge_data(parts: Parts, records: Records, options: Options) -> Parts:
    """Sets the edges' attributes, and their weights from the one that `weight` names."""
    parts.edge_attributes = Attribute.of_records(records)
    weight = options.get("weight", "weight")
    if weight is None or _has_weight_values(options):
        return parts
    if not isinstance(weight, Hashable) or isinstance(weight, bool | float):
        raise wrong_type("weight", "an attribute's name, a number for each edge, or None", weight)
    parts.weights = recorded_weights(records, weight)
    if weight == "weight":
        # Files and pictures know the weights by this name already.
        parts.edge_attributes = [each for each in parts.edge_attributes if each.name != weight]
    elif parts.weights is None and len(parts.edges):
        known = ", ".join(each.name for each in parts.edge_attributes) or "none"
        raise ValueError(f"`weight={weight!r}` names no edge attribute; there are: {known}")
    return parts


def networkx_structure(graph: Any) -> tuple[Parts, Records]:
    """Nodes and edges without attributes, and each edge's dictionary."""
    nodes = list(graph)
    numbers, ends, records = numbered(nodes), list[int](), []
    for source, target, record in graph.edges(data=True):
        ends += numbers[source], numbers[target]
        records.append(record)
    edges = np.array(ends, np.int64).reshape(-1, 2)
    return Parts(nodes, edges, is_directed=graph.is_directed()), records


def _from_networkx(graph: Any, options: Options) -> Parts:
    parts, records = networkx_structure(graph)
    parts.node_attributes = Attribute.of_records([record for _, record in graph.nodes(data=True)])
    return _with_edge_data(parts, records, options)


def _from_igraph(graph: Any, options: Options) -> Parts:
    def records(items: Any) -> Records:
        names = items.attributes()
        rows = zip(*(items[name] for name in names), strict=True)
        return [dict(zip(names, row, strict=True)) for row in rows]

    nodes: Sequence[Hashable] = range(graph.vcount())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    are_nodes = all(isinstance(name, Hashable) and name is not None for name in names)
    if are_nodes and len(set(names)) == len(nodes):
        nodes = names
    edges = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64).reshape(-1, 2)
    parts = Parts(nodes, edges, None, graph.is_directed(), Attribute.of_records(records(graph.vs)))
    return _with_edge_data(parts, records(graph.es), options)


def _from_matrix(matrix: Any, options: Options) -> Parts:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"`graph` must be a square matrix, not one of the shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"`graph` must be a matrix of real numbers, not of {matrix.dtype}")
    if matrix.shape[0] > MAX_NODES:
        raise ValueError(f"`graph` has more than {MAX_NODES:,} nodes")
    weight = options.get("weight", "weight")
    if weight is not None and not (isinstance(weight, str) and weight == "weight"):
        raise ValueError(
            "a matrix's entries are its weights; `weight` can only be None, to drop them"
        )
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    is_directed = options["directed"] if options.get("directed") else (rows != rows.T).nnz > 0
    entries = rows.tocoo()
    kept = slice(None) if is_directed else entries.row <= entries.col
    edges, weights = np.column_stack([entries.row, entries.col])[kept], entries.data[kept]
    is_weighted = weight is not None and (weights != 1).any()
    return Parts(range(matrix.shape[0]), edges, weights if is_weighted else None, is_directed)


def _is_list_of_pairs(array: NDArray[Any]) -> bool:
    """Whether its elements are best taken one by one, as Python objects."""
    return (array.dtype.kind == "O" and array.ndim == 1) or array.dtype.names is not None


def _from_array(array: NDArray[Any], options: Options) -> Parts:
    array = array.reshape(0, 2) if array.shape == (0,) else array
    if array.ndim != 2 or array.shape[1] != 2:
        hint = ""
        if array.ndim == 2 and array.shape[0] == array.shape[1]:
            hint = "; pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        elif array.ndim == 2:
            hint = "; transpose it" if len(array) == 2 else "; pass weights as `weight`"
        raise ValueError(f"`graph` must be an array of the shape (m, 2), not {array.shape}{hint}")
    if array.dtype.kind in "OUST":
        return _with_edge_data(_from_ends(array.ravel().tolist()), [], options)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"`graph` must be an array of whole numbers or names, not of {array.dtype}")
    if array.dtype.kind == "f" and (array != np.floor(array)).any():
        raise ValueError("`graph` must be an array of whole numbers, but holds a fraction or NaN")
    advice = "pass graph.tolist() if its numbers are names"
    least, most = array.min(initial=0).item(), array.max(initial=0).item()
    if least < 0 or most >= MAX_NODES:
        cause = f"nodes count from 0 to below {MAX_NODES:,}, and `graph` has {least or most}"
        raise ValueError(f"in an array, {cause}; {advice}")
    node_count = int(most) + 1 if array.size else 0
    if node_count > 1000 + 2 * array.size and "nodes" not in options:
        options.warn(f"`graph` numbers {node_count:,} nodes, and most have no edge; {advice}")
    return _with_edge_data(Parts(range(node_count), array.astype(np.uint32)), [], options)


def _from_ends(ends: list[Any]) -> Parts:
    """From the source and the target of each edge in turn."""
    try:
        nodes = list(dict.fromkeys(ends))
    except TypeError as error:
        raise TypeError(f"`graph` holds a node that is not hashable ({error})") from None
    if any(map(is_missing, nodes)):
        row = next(place for place, end in enumerate(ends) if is_missing(end)) // 2
        raise ValueError(f"edge {row} of `graph` lacks an end")
    return Parts(nodes, look_up(numbered(nodes), ends).reshape(-1, 2))


def _from_pairs(pairs: Iterable[Any], options: Options) -> Parts:
    """A third element is the edge's weight, or a dictionary of its attributes."""
    ends, records = list[Any](), list[Mapping[Any, object]]()
    for row, pair in enumerate(pairs):
        is_edge = isinstance(pair, Iterable | np.void) and not (
            is_path(pair) or isinstance(pair, dict)
        )
        edge = tuple(pair) if is_edge else ()
        if len(edge) not in (2, 3):
            kind = ValueError if is_edge else TypeError
            raise kind(f"edge {row} of `graph` must be a pair of nodes, not {reprlib.repr(pair)}")
        ends += edge[:2]
        third = edge[2] if len(edge) == 3 else {}
        records.append(third if isinstance(third, dict) else {"weight": third})
    parts = _from_ends(ends)
    return _with_edge_data(parts, records, options)


def _from_table(table: Table, options: Options) -> Parts:
    if not table.names and not table.row_count:
        return Parts([], np.empty((0, 2), np.int64))
    choices = {
        name: column_choice(name, options, table.names) for name in ("source", "target", "weight")
    }
    if len(table.names) < 2:
        raise ValueError("`graph` must be a table of edges, with two columns or more")
    ends, weight, warnings = _core.edge_columns(
        *table.sample(), dict.fromkeys(READ_KEYWORDS) | choices
    )
    options.warn(*warnings)
    encoded = [_encode_ends(table, column) for column in ends]
    nodes = list(dict.fromkeys(chain.from_iterable(distinct for _, distinct in encoded)))
    numbers = numbered(nodes)
    edges = np.column_stack([look_up(numbers, distinct)[codes] for codes, distinct in encoded])

    # Nodes are in the order of their first appearance, as in a file.
    first = np.full(len(nodes), edges.size)
    np.minimum.at(first, edges.ravel(), np.arange(edges.size))
    order = np.argsort(first)
    parts = Parts(list(map(nodes.__getitem__, order.tolist())), np.argsort(order)[edges])
    skipped = list(ends)
    if weight is not None and table.row_count:
        parts.weights = _column_weights(table, weight)
        skipped += [weight] if str(table.names[weight]).lower() == "weight" else []
    parts.edge_attributes = table.attributes(skipped)
    return parts


def _encode_ends(table: Table, column: int) -> tuple[NDArray[np.int64], list[Any]]:
    name = table.names[column]
    try:
        codes, distinct = table.encode(column)
    except TypeError as error:
        raise TypeError(f"the column {name!r} of `graph` cannot hold nodes: {error}") from None
    floats = table.numbers(column)
    lacks_end = codes < 0 if floats is None else np.isnan(floats)
    if lacks_end.any():
        raise ValueError(
            f"the column {name!r} of `graph` lacks a node in {lacks_end.sum()} of its rows, "
            f"first in row {lacks_end.argmax()}; drop or fill those"
        )
    return codes, distinct
