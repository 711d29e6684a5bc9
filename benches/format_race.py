"""Timing the readers, and their peers, on the files of format_files."""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import format_files
from measuring import Figures, RaceError, interleave, peak_memory_mib, require, run, wall_time
from product import Product
from tables import at_least, at_most, figure, markdown

SMALL_EDGES, LARGE_EDGES = 100_000, 1_000_000
# Ten times the edges, and half as much again for a graph that outgrows the caches.
MAX_GROWTH = 15
PEERS = {"DOT": "gc", "GraphML": "igraph", "GML": "igraph"}
# In a process of its own, so that this one stays small. Starting Python is not counted.
IGRAPH_SCRIPT = """
import sys, time, igraph
started = time.perf_counter()
igraph.Graph.Read(sys.argv[1])
print(time.perf_counter() - started)
"""


def table(product: Product, repeats: int) -> str:
    require("gc", "Graphviz")
    heading = ["Format", "Time", "Growth", "Peak memory", "Growth", "Peer", "Speed against it"]
    return markdown(heading, [_row(product, name, repeats) for name in format_files.FORMATS])


def _row(product: Product, name: str, repeats: int) -> list[str]:
    counts = {"small": SMALL_EDGES, "large": LARGE_EDGES}
    files = {size: format_files.write(name, counts[size], product.scratch) for size in counts}
    runners: dict[str, Callable[[], Figures]] = {
        size: partial(_time_info, product, files[size], counts[size]) for size in counts
    }
    peer = PEERS.get(name)
    if peer:
        runners["peer"] = partial(_time_peer, peer, files["large"])
    seconds = {key: figures["seconds"] for key, figures in interleave(runners, repeats).items()}
    memory = {size: peak_memory_mib(product.binary, "info", files[size]) for size in files}
    for path in files.values():
        path.unlink()
    cells = [name]
    for figures, unit in (seconds, " s"), (memory, " MiB"):
        growth = figures["large"] / figures["small"]
        cells += [figure(figures["large"], unit), at_most(growth, MAX_GROWTH)]
    if not peer:
        return [*cells, "", ""]
    speedup = seconds["peer"] / seconds["large"]
    return [*cells, f"{peer}, {figure(seconds['peer'], ' s')}", at_least(speedup, 1)]


def _time_info(product: Product, path: Path, least_edges: int) -> Figures:
    started = time.perf_counter()
    summary = run(product.binary, "info", "--json", path)
    seconds = time.perf_counter() - started
    if json.loads(summary)["edges"] < least_edges:
        raise RaceError(f"springloom read fewer than {least_edges} edges from {path.name}")
    return {"seconds": seconds}


def _time_peer(peer: str, path: Path) -> Figures:
    if peer == "gc":
        return wall_time("gc", path)
    return {"seconds": float(run(sys.executable, "-c", IGRAPH_SCRIPT, path))}
