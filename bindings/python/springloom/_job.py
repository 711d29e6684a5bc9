"""From a function's arguments to a graph with its start, pins, settings and looks."""

import os
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graphs import READ_KEYWORDS, column_choice, convert
from ._layout import Layout
from ._node_tables import in_space, node_list, table_ids, table_positions
from ._options import DEFAULT_VIEW, Options, is_path, path, wrong_type
from ._parts import look_up, numbered, points, single_precision
from ._tables import as_table


@dataclass
class Job:
    graph: _core.Graph
    nodes: Sequence[Hashable]
    view: _core.View = DEFAULT_VIEW
    # Where nodes are pinned, in double precision, since Rust holds positions in single.
    pins: dict[Hashable, NDArray[np.float64]] = field(default_factory=dict)


def prepare(graph: object, options: Options) -> Job:
    # Mistakes should show before a large graph is read. A switch may need the file's saved model.
    values = {
        name: value for name, value in options.tuning().items() if not isinstance(value, bool)
    }
    DEFAULT_VIEW.overruled(values, False)
    _check_outputs(graph, options)
    job = _load(graph, options)
    tuning, given = options.tuning(), None
    if is_path(options.get("pos")) and not is_path(graph):
        job.graph, warnings = _core.read_positions(job.graph, path("pos", options["pos"]))
        options.warn(*warnings)
    elif "pos" in options and not is_path(options["pos"]):
        given = start_positions(options["pos"], job.nodes)
    if given is not None:
        dimensions = tuning.setdefault("dimensions", str(given.shape[1]))
        if dimensions in ("2", "3") and dimensions != str(given.shape[1]):
            cause = f"`pos` has {given.shape[1]} coordinates for each node"
            raise ValueError(f"{cause}, but `dimensions` is {dimensions}")
        job.graph = job.graph.with_positions(single_precision(in_space(given)))
    saved = DEFAULT_VIEW if options.get("ignore_view") else job.view
    job.view = saved.overruled(tuning, given is not None or is_path(options.get("pos")))
    if "fixed" in options:
        fixed = node_list("fixed", options["fixed"])
        rows = _fixed_rows(fixed, job)
        job.view = job.view.with_pins(rows.tolist())
        job.pins = {} if given is None else dict(zip(fixed, given[rows], strict=True))
    return job


def _load(graph: object, options: Options) -> Job:
    if isinstance(graph, Layout):
        options.refuse([*READ_KEYWORDS, "directed"], "does not apply to a Layout")
        return Job(graph._graph, graph._nodes, graph._inner.view.resumed())
    if not is_path(graph):
        parts = convert(graph, options)
        return Job(parts.build(options.worker()), parts.nodes)
    options.refuse(["directed"], "does not apply to a file, which says so itself")
    if np.ndim(options.get("weight", 0)) > 0:
        raise wrong_type(
            "weight", "a column's name or number, since `graph` is a path", options["weight"]
        )
    if "nodes" in options and not is_path(options["nodes"]):
        raise wrong_type("nodes", "a path, since `graph` is one", options["nodes"])
    arguments = options.pick(*READ_KEYWORDS)
    arguments |= {name: column_choice(name, options) for name in ("source", "target", "weight")}
    for name, keyword in ("nodes", "nodes"), ("positions", "pos"):
        arguments[name] = path(keyword, options[keyword]) if is_path(options.get(keyword)) else None
    progress = options.progress()
    with progress.stage("reading"):
        read, saved, warnings = _core.read_graph(
            path("graph", graph), arguments, options.worker(progress)
        )
    options.warn(*warnings)
    return Job(read, read.ids(), saved or DEFAULT_VIEW)


def _check_outputs(graph: object, options: Options) -> None:
    outputs = [("output", name) for name in options.get("output", [])]
    outputs += [
        (key, options[key]) for key in ("edges_out", "measures", "timings") if key in options
    ]
    inputs = {"graph": graph, **options.pick("nodes", "pos")}
    uses = {os.path.realpath(path(key, name)): key for key, name in inputs.items() if is_path(name)}
    for key, name in outputs:
        _core.check_output(key, name)
        other = uses.get(os.path.realpath(name))
        # Writing over the start positions continues a layout in place.
        if other is not None and (other, key) != ("pos", "output"):
            raise ValueError(f"`{key}` would overwrite {name}, which is also `{other}`")
        uses[os.path.realpath(name)] = key


def start_positions(pos: Any, nodes: Sequence[Hashable]) -> NDArray[np.float64] | None:
    """A row for each node, with NaN for one that `pos` leaves out. None if `pos` is empty."""
    listed: Sequence[Hashable] | None = None
    if isinstance(pos, Layout):
        listed, pos = pos._nodes, pos.positions
    elif isinstance(pos, Mapping):
        listed, pos = list(pos), list(pos.values())
    elif table := as_table(pos, with_index=True):
        if not (found := table_positions(table)):
            raise ValueError("as a table, `pos` needs the numeric columns x and y")
        listed, pos = table_ids("pos", table, numbered(nodes))[1], found[1]
    elif hasattr(pos, "coords"):
        pos = pos.coords  # A layout of igraph's.
    values = coordinates("pos", pos)
    if not values.size and (listed is not None or not nodes):
        return None
    if values.ndim != 2 or values.shape[1] not in (2, 3):
        raise ValueError(
            f"`pos` must hold 2 or 3 coordinates for each node, not the shape {values.shape}"
        )
    if listed is None:
        if len(values) != len(nodes):
            raise ValueError(f"`pos` has {len(values)} rows, but there are {len(nodes)} nodes")
        return values
    rows = look_up(numbered(listed), nodes)
    if nodes and (rows < 0).all():
        example, node = reprlib.repr(listed[0]), reprlib.repr(nodes[0])
        raise ValueError(f"none of the keys in `pos`, such as {example}, is a node, such as {node}")
    return np.vstack([values, [np.nan] * values.shape[1]])[rows]


def coordinates(name: str, given: object) -> NDArray[np.float64]:
    """A copy as an array of finite numbers."""
    try:
        values = np.array(given, np.float64)
    except (TypeError, ValueError, OverflowError):
        cause = f"`{name}` must hold numbers, as many for each node, not {reprlib.repr(given)}"
        raise ValueError(cause) from None
    if not np.isfinite(single_precision(values)).all():
        raise ValueError(f"`{name}` holds a coordinate that is not finite, or too large")
    return values


def _fixed_rows(fixed: list[Hashable], job: Job) -> NDArray[np.int64]:
    rows, stored = look_up(numbered(job.nodes), fixed), job.graph.positions()
    if (rows < 0).any():
        raise ValueError(f"`fixed` names {fixed[rows.argmin()]!r}, which is no node of the graph")
    is_unplaced = np.ones(len(rows), bool) if stored is None else np.isnan(points(stored)[rows, 0])
    if is_unplaced.any():
        raise ValueError(
            f"`fixed` names {fixed[is_unplaced.argmax()]!r}, which has no position in `pos`"
        )
    return rows
