"""The races. Each returns one Markdown table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import format_race
import frames
import peer_programs
import python_race
from measuring import Figures, interleave, peak_memory_mib, require, wall_time
from peer_input import read_drawing
from product import Product
from tables import at_least, at_most, figure, markdown

BACKEND_NAMES = {"cpu": "CPU", "gpu": "WGSL"}
MIN_SPEEDUP = {"cpu": 10, "gpu": 2}
# Slower programs get fewer ticks, so that every turn takes about as long.
TICKS = {"cpu": 50, "gpu": 20, "forceatlas2": 10, "d3-force": 2}
LARGE_NODES, LARGE_EDGES = 1_000_000, 5_000_000
LARGE_NAME = f"small-world, {LARGE_NODES:,} nodes, {LARGE_EDGES:,} edges"

Runners = dict[str, Callable[[], Figures]]


@dataclass(frozen=True)
class Race:
    product: Product
    files: list[Path]
    backends: list[str]
    repeats: int
    with_sfdp: bool

    def graphs(self) -> list[tuple[str, Path]]:
        """The files given, or else generated graphs, each with its name."""
        if self.files:
            return [(path.name.partition(".")[0] or path.name, path) for path in self.files]
        kinds = "communities", "scale-free"
        return [(kind, self.product.generate(kind, 100_000, 300_000)) for kind in kinds]

    def large_graph(self) -> Path:
        return self.product.generate("small-world", LARGE_NODES, LARGE_EDGES)


def tick(race: Race) -> str:
    peers = {
        "forceatlas2": peer_programs.build_forceatlas2(),
        "d3-force": peer_programs.build_d3_force(),
    }
    rows = []
    for name, graph in race.graphs():
        pairs = read_drawing(race.product.layout(graph)).write_pairs(race.product.scratch)
        runners: Runners = {
            backend: partial(race.product.bench, graph, backend, TICKS[backend])
            for backend in race.backends
        }
        for peer, command in peers.items():
            runners[peer] = partial(peer_programs.time_tick, command, pairs, TICKS[peer])
        results = interleave(runners, race.repeats)
        for runner, figures in results.items():
            cells = [name, BACKEND_NAMES.get(runner, runner), figure(figures["tick_ms"], " ms")]
            if runner in peers:
                rows.append([*cells, "", "", "", ""])
                continue
            speedups = {peer: results[peer]["tick_ms"] / figures["tick_ms"] for peer in peers}
            cells += [
                at_least(speedups["forceatlas2"], MIN_SPEEDUP[runner]),
                figure(speedups["d3-force"], "×"),
                at_most(figures["force_error"], 0.1, unit=""),
                figure(figures["interactions_per_node"]),
            ]
            rows.append(cells)
    against = [f"Speed against {peer}" for peer in peers]
    heading = ["Graph", "Program", "Tick", *against, "Force error", "Interactions per node"]
    return markdown(heading, rows)


def scaling(race: Race) -> str:
    small, large = (
        race.product.generate("small-world", nodes, 3 * nodes) for nodes in (100_000, 1_000_000)
    )
    rows = []
    for backend in race.backends:
        bench = partial(race.product.bench, backend=backend, ticks=10)
        cells = _compare_ticks(partial(bench, small), partial(bench, large), race.repeats, 15)
        rows.append([BACKEND_NAMES[backend], *cells])
    return markdown(["Back end", "100,000 nodes", "1,000,000 nodes", "Ratio"], rows)


def moving(race: Race) -> str:
    rows = []
    for name, graph in race.graphs():
        for backend in race.backends:
            bench = partial(race.product.bench, graph, backend, 30)
            cells = _compare_ticks(bench, partial(bench, at_rest=False), race.repeats, 2)
            rows.append([name, BACKEND_NAMES[backend], *cells])
    return markdown(["Graph", "Back end", "At rest", "Moving fast", "Ratio"], rows)


def _compare_ticks(
    easy: Callable[[], Figures], hard: Callable[[], Figures], repeats: int, max_ratio: float
) -> list[str]:
    results = interleave({"easy": easy, "hard": hard}, repeats)
    easy_ms, hard_ms = results["easy"]["tick_ms"], results["hard"]["tick_ms"]
    return [figure(easy_ms, " ms"), figure(hard_ms, " ms"), at_most(hard_ms / easy_ms, max_ratio)]


def memory(race: Race) -> str:
    command = race.product.layout_command(race.large_graph(), race.product.scratch / "memory.csv")
    peak_mib = peak_memory_mib(*command, "--backend", "cpu")
    return markdown(["Graph", "Peak memory"], [[LARGE_NAME, at_most(peak_mib, 600, " MiB")]])


def reading(race: Race) -> str:
    require("awk", "mawk or gawk")
    graph = race.large_graph()
    runners: Runners = {
        "info": partial(wall_time, race.product.binary, "info", graph),
        "awk": partial(wall_time, "awk", "{s+=$1+$2}", graph),
    }
    results = interleave(runners, race.repeats)
    info, awk = results["info"]["seconds"], results["awk"]["seconds"]
    row = [LARGE_NAME, figure(info, " s"), figure(awk, " s"), at_most(info / awk, 2)]
    return markdown(["Graph", "`info`", "awk", "Ratio"], [row])


def frame(race: Race) -> str:
    require("Xvfb", "the Debian package xvfb")
    require("xdotool", "the Debian package xdotool")
    results = frames.measure(race.product.binary, race.repeats)
    names = {
        "whole": "Frame, panning the whole graph",
        "zoomed": "Frame, panning zoomed in",
        "running": "Frame, running",
        "tick": "Tick, running",
    }
    rows = [[name, figure(results[key], " ms")] for key, name in names.items()]
    idle = f"Left alone for a second, the window used {results['idle_cpu']:.0f} ms of CPU."
    return f"{markdown(['What', 'Time'], rows)}\n\n{idle}"


def layout(race: Race) -> str:
    ogdf = peer_programs.import_ogdf()
    if race.with_sfdp:
        require("sfdp", "Graphviz (the Debian package graphviz)")
    peers = ["FM³", "sfdp"] if race.with_sfdp else ["FM³"]
    scratch = race.product.scratch
    rows = []
    for name, graph in race.graphs():
        drawing = read_drawing(race.product.layout(graph))
        command = race.product.layout_command(graph, scratch / "timed.csv")
        runners: Runners = {
            "springloom": partial(wall_time, *command),
            "FM³": partial(peer_programs.time_fm3, ogdf, drawing),
        }
        if race.with_sfdp:
            dot = drawing.write_dot(scratch)
            runners["sfdp"] = partial(wall_time, "sfdp", "-Tplain", "-O", dot)
        results = interleave(runners, race.repeats)
        own = results["springloom"]["seconds"]
        cells = [name, figure(own, " s")]
        for peer in peers:
            seconds = results[peer]["seconds"]
            cells += [figure(seconds, " s"), figure(seconds / own, "×")]
        rows.append(cells)
    columns = [column for peer in peers for column in (peer, f"Speed against {peer}")]
    return markdown(["Graph", "springloom", *columns], rows)


def python(race: Race) -> str:
    return python_race.tables(race.product, race.graphs(), race.repeats)


# Memory comes first, while this process is small: a child inherits its parent's peak.
ROWS: dict[str, tuple[str, Callable[[Race], str]]] = {
    "memory": ("Peak memory", memory),
    "reading": ("Reading", reading),
    "formats": ("Every format", lambda race: format_race.table(race.product, race.repeats)),
    "tick": ("One tick", tick),
    "scaling": ("A million nodes", scaling),
    "moving": ("Moving fast", moving),
    "frame": ("The window", frame),
    "layout": ("File to finished layout", layout),
    "python": ("From Python", python),
}
