"""Laying out and measuring in one call."""

import os
import time
from typing import Any, Unpack

from . import _core, _keywords
from ._job import prepare
from ._layout import Layout
from ._options import LOOKS, SETTINGS, Options, lists_settings
from ._simulation import Simulation

_LAYOUT_KEYWORDS = {*_keywords.LayoutOptions.__optional_keys__, *SETTINGS, *LOOKS}


@lists_settings
def layout(graph: object, **options: Unpack[_keywords.LayoutOptions]) -> Layout:
    """Lays a graph out until it rests.

    Every option of ``springloom layout`` is a keyword of the same name, with underscores.

    Parameters
    ----------
    graph
        A NetworkX or igraph graph; a SciPy sparse matrix; an (m, 2) array of edges; a pandas,
        Polars or Arrow edge table; pairs of nodes; the path of a graph file; or a `Layout`. Row
        ``i`` of a matrix, and the integer ``i`` in an array, is node ``i``.
    weight : str, array or None, default "weight"
        The edge attribute or column of the weights, or a number for each edge. None ignores them.
    pos : dict, array, table, Layout or path
        Where to start. A node that it leaves out starts among its neighbours.
    fixed : iterable of nodes
        Nodes that stay where `pos` puts them.
    source, target : str or int
        The columns of an edge table, if the usual names or the first two columns are wrong.
    nodes : table, list, int or path
        More nodes, or attributes for them, joined on the id. For an array it may be their count.
    directed : bool
        Whether pictures and files show a direction, for a graph in memory.
    format, encoding, delimiter, header, ignore_view
        How to read a file, instead of what is detected.
    backend : "auto", "gpu" or "cpu"
        Where to simulate. ``adapter``, ``threads`` and ``simd`` narrow that down.
    tries, best, until, project, no_overlap
        Keep the best of several seeds by a measure, stop at a limit such as ``"crossings<=0"``,
        flatten a layout in space, or part the nodes' discs.
    output, edges_out, measures, every, timings, image_size, annotate
        Files to write, which are checked before the work starts. See also `Layout.save`.
    progress : bool or None
        Whether to show a bar. By default long runs do, on a terminal or in a notebook.
    quiet : bool
        No bar and no warnings.

    Raises
    ------
    ValueError, TypeError
        If an argument is wrong.
    OSError
        If a file cannot be read or written, or a GPU that was asked for fails.
    """
    checked, started = Options("layout", options, _LAYOUT_KEYWORDS), time.monotonic()
    outputs = checked.get("output", [])
    if "every" in checked and not (outputs or "measures" in checked):
        raise ValueError("`every` needs `output` or `measures`")
    with Simulation._of(prepare(graph, checked), checked, started) as simulation:
        if "every" in checked and outputs:
            _run_with_snapshots(simulation, checked)
        result = simulation.run()
        if "measures" in checked:
            simulation._session.save_log(checked["measures"])
    for output in outputs:
        result.save(output)
    if "edges_out" in checked:
        result.save_edges(checked["edges_out"])
    return result


def _run_with_snapshots(simulation: Simulation, options: Options) -> None:
    first_seed, last = simulation.settings["seed"], None
    with simulation._progress.stage("laying out"):
        while not (status := simulation._status())["is_at_rest"]:
            seed = f"-seed{first_seed + len(status['tries'])}" if "tries" in options else ""
            suffix = f"{seed}-{status['ticks']:06}"
            is_due = status["ticks"] % options["every"] == 0 and not status["is_unfolding"]
            if is_due and suffix != last:
                snapshot, last = simulation.layout(), suffix
                for output in options["output"]:
                    snapshot.save(_with_suffix(output, suffix))
            simulation._progress(status["progress"])
            simulation.step()


def _with_suffix(path: str, suffix: str) -> str:
    """`map.csv.gz` becomes `map-000040.csv.gz`."""
    stem, extension = os.path.splitext(path)
    if extension.lower() == ".gz":
        return _with_suffix(stem, suffix) + extension
    return stem + suffix + extension


def measure(
    graph: object, pos: object, *, exact: bool = False, **options: Unpack[_keywords.InputOptions]
) -> dict[str, Any]:
    """`Layout.measures` of a drawing that was made elsewhere.

    `graph`, `pos` and the keywords for reading are as in `layout`. Each node needs a position;
    with ``pos=None`` it is the one that the graph's file or node table holds.
    """
    known = {*_keywords.InputOptions.__optional_keys__, "pos"}
    checked = Options("measure", {**options, "pos": pos}, known)
    job = prepare(graph, checked)
    try:
        drawing = _core.Layout(job.graph, job.view)
    except ValueError:
        raise ValueError("`pos` must give each node a position") from None
    return Layout(drawing, job.nodes, {}, checked).measures(exact=exact)
