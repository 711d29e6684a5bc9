"""The Python package beside the command, NetworkX and igraph. Conversion is timed too."""

import importlib
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from measuring import Figures, RaceError, interleave, wall_time
from product import Product
from tables import at_least, at_most, figure, markdown

# The peers would take hours on larger graphs.
MAX_PEER_NODES = 10_000
MAX_SLOWDOWN = {"NumPy array": 1.1, "SciPy matrix": 1.1, "NetworkX graph": 2}
MIN_SPEEDUP = 100
MEASURES = ["crossings", "stress", "neighbourhood"]


def _library(name: str) -> Any:  # noqa: ANN401
    try:
        return importlib.import_module(name)
    except ImportError:
        raise RaceError(f"{name} is missing: pip install . networkx scipy igraph") from None


def _inputs(path: Path) -> dict[str, Any]:
    """The graph in a file as each library holds it, with numbered nodes and no weights."""
    numpy, networkx = _library("numpy"), _library("networkx")
    read = _library("springloom").layout(path, ticks=0, start="random", quiet=True)
    graph = networkx.empty_graph(len(read))
    graph.add_edges_from(read.edges.tolist())
    return {
        "NumPy array": numpy.array(graph.edges),
        "SciPy matrix": networkx.to_scipy_sparse_array(graph),
        "NetworkX graph": graph,
    }


def _timed(work: Callable[[], object]) -> Figures:
    started = time.perf_counter()
    work()
    return {"seconds": time.perf_counter() - started}


def _scored(graph: object, lay_out: Callable[[], object]) -> Figures:
    started = time.perf_counter()
    positions = lay_out()
    seconds = time.perf_counter() - started
    measures = _library("springloom").measure(graph, positions)
    return {"seconds": seconds} | {name: measures[name] for name in MEASURES}


def _against_command(product: Product, graphs: list[tuple[str, Path]], repeats: int) -> str:
    lay_out = partial(_library("springloom").layout, ticks=product.layout_ticks, quiet=True)
    rows = []
    for name, path in graphs:
        inputs, edge_list = _inputs(path), product.scratch / "python.txt"
        _library("numpy").savetxt(edge_list, inputs["NumPy array"], fmt="%d")
        command = product.layout_command(edge_list, product.scratch / "python.csv")
        runners = {"command": partial(wall_time, *command)}
        runners |= {
            kind: partial(_timed, partial(lay_out, graph)) for kind, graph in inputs.items()
        }
        seconds = {kind: times["seconds"] for kind, times in interleave(runners, repeats).items()}
        ratios = [
            at_most(seconds[kind] / seconds["command"], MAX_SLOWDOWN[kind]) for kind in inputs
        ]
        rows.append([name, figure(seconds["command"], " s"), *ratios])
    return markdown(["Graph", "Command", *MAX_SLOWDOWN], rows)


def _against_peers(graphs: list[tuple[str, Path]], repeats: int) -> str:
    rows = []
    for name, path in graphs:
        graph = _inputs(path)["NetworkX graph"]
        converted = _library("igraph").Graph.from_networkx(graph)
        programs = {
            "springloom.spring_layout": partial(
                _library("springloom").spring_layout, graph, seed=1
            ),
            "networkx.spring_layout": partial(_library("networkx").spring_layout, graph, seed=1),
            "igraph layout_drl": converted.layout_drl,
            "igraph layout_fruchterman_reingold": converted.layout_fruchterman_reingold,
        }
        runners = {
            program: partial(_scored, graph, lay_out) for program, lay_out in programs.items()
        }
        results = interleave(runners, repeats)
        for program, figures in results.items():
            ratio = figures["seconds"] / results["springloom.spring_layout"]["seconds"]
            speed = at_least(ratio, MIN_SPEEDUP) if "networkx" in program else figure(ratio, "×")
            quality = [figure(figures[measure]) for measure in MEASURES]
            rows.append([name, f"`{program}`", figure(figures["seconds"], " s"), speed, *quality])
    return markdown(["Graph", "Program", "Time", "Against springloom", *MEASURES], rows)


def tables(product: Product, graphs: list[tuple[str, Path]], repeats: int) -> str:
    """The peers get the small ones among `graphs`, or else a generated one of 5,000 nodes."""
    small = [each for each in graphs if len(_inputs(each[1])["NetworkX graph"]) <= MAX_PEER_NODES]
    small = small or [("communities, 5,000 nodes", product.generate("communities", 5000, 15_000))]
    return f"{_against_command(product, graphs, repeats)}\n\n{_against_peers(small, repeats)}"
