"""Turning the product's tables into the numbered nodes and edges that the peers take."""

import csv
import math
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measuring import RaceError
from product import Layout

# The peers' default forces suit this scale: it is the length of a d3-force link at rest.
MEAN_EDGE_LENGTH = 30


@dataclass(frozen=True)
class Drawing:
    points: list[tuple[float, float]]
    edges: list[tuple[int, int]]

    def write_pairs(self, folder: Path) -> tuple[Path, Path]:
        """Writes the points and the edges, two numbers a line."""
        points, edges = folder / "points.txt", folder / "edges.txt"
        _write_lines(points, (f"{x} {y}" for x, y in self.points))
        _write_lines(edges, (f"{source} {target}" for source, target in self.edges))
        return points, edges

    def write_dot(self, folder: Path) -> Path:
        path = folder / "graph.gv"
        nodes = map(str, range(len(self.points)))
        edges = (f"{source} -- {target}" for source, target in self.edges)
        # Labels and overlap removal are work that the product does not do either.
        head = 'graph { overlap=true; node [shape=point, label=""];'
        _write_lines(path, [head, *nodes, *edges, "}"])
        return path


def read_drawing(layout: Layout) -> Drawing:
    numbers: dict[str, int] = {}
    points = []
    for number, row in enumerate(_read_rows(layout.positions)):
        numbers[row["id"]] = number
        points.append((float(row["x"]), float(row["y"])))
    edges = [(numbers[row["source"]], numbers[row["target"]]) for row in _read_rows(layout.edges)]
    lengths = [math.dist(points[source], points[target]) for source, target in edges]
    if not any(lengths):
        raise RaceError("the peers need a graph with at least one edge")
    scale = MEAN_EDGE_LENGTH / statistics.fmean(lengths)
    return Drawing([(x * scale, y * scale) for x, y in points], edges)


def _read_rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        yield from csv.DictReader(file)


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    with path.open("w", encoding="ascii") as file:
        file.writelines(f"{line}\n" for line in lines)
