"""The whole job, from file to file: against an earlier commit, and on one thread against two."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from history import Baseline
from measuring import Figures, cpu_time, interleave, wall_time
from product import Product
from tables import at_least, at_most, figure, markdown

# The targets are shares of this commit's CPU time. Against any other there are none.
TARGETS_COMMIT = "a233921"
MAX_PNG_SHARE = 1 / 3
MIN_SPEEDUP_OF_TWO_THREADS = 1.6

Graphs = list[tuple[str, Path]]


def cost(product: Product, baseline: Baseline, graphs: Graphs, repeats: int) -> str:
    return _against(product, baseline, graphs, repeats, _layout_time, _max_layout_share)


def png_cost(product: Product, baseline: Baseline, graphs: Graphs, repeats: int) -> str:
    for _, graph in graphs:
        product.layout(graph)
    return _against(product, baseline, graphs, repeats, _png_time, lambda _: MAX_PNG_SHARE)


def threads(product: Product, graphs: Graphs, repeats: int) -> str:
    rows = []
    for name, graph in graphs:
        command = product.layout_command(graph, product.scratch / "timed.csv")
        runners = {count: partial(wall_time, *command, "--threads", count) for count in "12"}
        one, two = (figures["seconds"] for figures in interleave(runners, repeats).values())
        speedup = at_least(one / two, MIN_SPEEDUP_OF_TWO_THREADS)
        rows.append([name, figure(one, " s"), figure(two, " s"), speedup])
    return markdown(["Graph", "One thread", "Two threads", "Speed"], rows)


def _against(
    product: Product,
    baseline: Baseline,
    graphs: Graphs,
    repeats: int,
    measure: Callable[[Product, Path], Figures],
    max_share: Callable[[int], float | None],
) -> str:
    products = {"old": replace(product, binary=baseline.binary), "new": product}
    rows = []
    for name, graph in graphs:
        runners = {age: partial(measure, version, graph) for age, version in products.items()}
        old, new = (figures["seconds"] for figures in interleave(runners, repeats).values())
        nodes = product.node_count(graph)
        target = max_share(nodes) if baseline.name == TARGETS_COMMIT else None
        share = at_most(new / old, target)
        rows.append([name, f"{nodes:,}", figure(old, " s"), figure(new, " s"), share])
    return markdown(["Graph", "Nodes", baseline.name, "This build", "Ratio"], rows)


def _max_layout_share(nodes: int) -> float | None:
    if nodes >= 80_000:
        return 1 / 2
    return 1 / 3 if 4_000 <= nodes <= 6_000 else None


def _layout_time(product: Product, graph: Path) -> Figures:
    return cpu_time(*product.layout_command(graph, product.scratch / "timed.csv"))


def _png_time(product: Product, graph: Path) -> Figures:
    """Both builds draw the same finished layout, so that no time for ticks blurs the difference."""
    stored = (
        "layout",
        graph,
        "--quiet",
        "--positions",
        product.layout(graph).positions,
        "--ticks",
        0,
    )
    picture, table = (
        cpu_time(product.binary, *stored, "-o", product.scratch / f"timed.{kind}")["seconds"]
        for kind in ("png", "csv")
    )
    return {"seconds": picture - table}
