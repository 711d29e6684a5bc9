"""The races. Each returns one Markdown table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import format_race
import frames
import job_race
import peer_programs
import python_race
from history import Baseline
from measuring import Figures, RaceError, interleave, peak_memory_mib, require, resources, wall_time
from peer_input import read_drawing
from product import Product
from tables import at_least, at_most, figure, markdown

BACKEND_NAMES = {"cpu": "CPU", "gpu": "WGSL"}
# Slower programs get fewer ticks, so that every turn takes about as long.
TICKS = {"cpu": 50, "gpu": 20, "forceatlas2": 10, "d3-force": 2}
LARGE_NODES, LARGE_EDGES = 1_000_000, 5_000_000
LARGE_NAME = f"small-world, {LARGE_NODES:,} nodes, {LARGE_EDGES:,} edges"
LARGEST_NODES, LARGEST_EDGES = 5_000_000, 50_000_000

Runners = dict[str, Callable[[], Figures]]


@dataclass(frozen=True)
class Race:
    product: Product
    files: list[Path]
    backends: list[str]
    repeats: int
    with_sfdp: bool
    against: Baseline | None

    def graphs(self) -> list[tuple[str, Path]]:
        """The files given, or else generated graphs, each with its name."""
        if self.files:
            return [(path.name.partition(".")[0] or path.name, path) for path in self.files]
        kinds = "communities", "scale-free"
        return [(kind, self.product.generate(kind, 100_000, 300_000)) for kind in kinds]

    def large_graph(self) -> Path:
        return self.product.generate("small-world", LARGE_NODES, LARGE_EDGES)

    def graphs_of_all_sizes(self) -> list[tuple[str, Path]]:
        """The files given, or else generated graphs from 5,000 nodes to a million."""
        if self.files:
            return self.graphs()
        small = self.product.generate("communities", 5_000, 15_000)
        large = self.large_graph()
        return [("small communities", small), *self.graphs(), ("small-world", large)]

    def baseline(self) -> Baseline:
        if self.against is None:
            raise RaceError("this row needs --against COMMIT")
        return self.against


@dataclass(frozen=True)
class Engine:
    """One way to run a tick, and its targets."""

    backend: str
    options: tuple[str, str]
    min_speedup: float | None = None
    max_force_error: float = 0.1
    max_interactions: float | None = None
    max_dispatches: float | None = None


def _engines(race: Race) -> dict[str, Engine]:
    engines = {
        f"CPU, {name}": Engine("cpu", ("--simd", name), min_speedup=20)
        for name in race.product.instruction_sets()
    }
    engines["WGSL, hardware tuning"] = Engine(
        "gpu",
        ("--tuning", "hardware"),
        max_force_error=0.05,
        max_interactions=200,
        max_dispatches=10,
    )
    engines["WGSL, software tuning"] = Engine("gpu", ("--tuning", "software"))
    return {name: engine for name, engine in engines.items() if engine.backend in race.backends}


def tick(race: Race) -> str:
    peers = {
        "forceatlas2": peer_programs.build_forceatlas2(),
        "d3-force": peer_programs.build_d3_force(),
    }
    engines = _engines(race)
    against = [f"Speed against {peer}" for peer in peers]
    counts = ["Force error", "Interactions per node", "Dispatches without a sort", "Submissions"]
    rows = []
    for name, graph in race.graphs():
        pairs = read_drawing(race.product.layout(graph)).write_pairs(race.product.scratch)
        runners: Runners = {
            program: partial(race.product.bench, graph, it.backend, TICKS[it.backend], *it.options)
            for program, it in engines.items()
        }
        for peer, command in peers.items():
            runners[peer] = partial(peer_programs.time_tick, command, pairs, TICKS[peer])
        results = interleave(runners, race.repeats)
        for program, figures in results.items():
            cells = [""] * len(against + counts)
            if engine := engines.get(program):
                speedups = {peer: results[peer]["tick_ms"] / figures["tick_ms"] for peer in peers}
                cells = [
                    at_least(speedups["forceatlas2"], engine.min_speedup),
                    figure(speedups["d3-force"], "×"),
                    *_tick_counts(engine, figures),
                ]
            rows.append([name, program, figure(figures["tick_ms"], " ms"), *cells])
    return markdown(["Graph", "Program", "Tick", *against, *counts], rows)


def _tick_counts(engine: Engine, figures: Figures) -> list[str]:
    cells = [
        at_most(figures["force_error"], engine.max_force_error, unit=""),
        at_most(figures["interactions_per_node"], engine.max_interactions, unit=""),
    ]
    if engine.backend == "cpu":
        return [*cells, "", ""]
    dispatches = at_most(figures["dispatches_without_sort"], engine.max_dispatches, unit="")
    return [*cells, dispatches, figure(figures["submissions_per_tick"])]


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


def largest(race: Race) -> str:
    graph = race.product.generate("small-world", LARGEST_NODES, LARGEST_EDGES)
    command = race.product.layout_command(graph, race.product.scratch / "largest.csv")
    used = resources(*command, "--backend", "cpu")
    row = [
        f"small-world, {LARGEST_NODES:,} nodes, {LARGEST_EDGES:,} edges",
        figure(used["wall_seconds"], " s"),
        figure(used["cpu_seconds"], " s"),
        at_most(used["peak_mib"] / 1024, 2.5, " GiB"),
    ]
    return markdown(["Graph", "Time", "CPU time", "Peak memory"], [row])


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


def cost(race: Race) -> str:
    return job_race.cost(race.product, race.baseline(), race.graphs_of_all_sizes(), race.repeats)


def png(race: Race) -> str:
    baseline = race.baseline()
    return job_race.png_cost(race.product, baseline, race.graphs_of_all_sizes(), race.repeats)


def threads(race: Race) -> str:
    return job_race.threads(race.product, race.graphs_of_all_sizes(), race.repeats)


def python(race: Race) -> str:
    return python_race.tables(race.product, race.graphs(), race.repeats)


# Memory comes first, while this process is small: a child inherits its parent's peak.
ROWS: dict[str, tuple[str, Callable[[Race], str]]] = {
    "memory": ("Peak memory", memory),
    "largest": ("The largest job", largest),
    "reading": ("Reading", reading),
    "formats": ("Every format", lambda race: format_race.table(race.product, race.repeats)),
    "tick": ("One tick", tick),
    "scaling": ("A million nodes", scaling),
    "moving": ("Moving fast", moving),
    "frame": ("The window", frame),
    "layout": ("File to finished layout", layout),
    "cost": ("CPU time of the whole job", cost),
    "png": ("CPU time of a PNG", png),
    "threads": ("Two threads", threads),
    "python": ("From Python", python),
}


def default_rows(*, has_baseline: bool) -> list[str]:
    left_out = ["largest"] if has_baseline else ["largest", "cost", "png"]
    return [name for name in ROWS if name not in left_out]
