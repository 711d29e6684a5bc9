#!/usr/bin/env python3
"""Scores each model beside sfdp and neato on a folder of graphs, for docs/measures.md."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from measuring import RaceError, require, run
from product import build
from tables import figure, markdown

MODELS = ["auto", "t-force", "spring", "fruchterman-reingold", "eades", "forceatlas2"]
PEERS = ["sfdp", "neato"]
MEASURES = ["crossings", "stress", "neighbourhood", "edge-deviation", "mean-angle", "evenness"]


def means(binary: Path, folder: Path, *options: str) -> list[str]:
    summary = json.loads(run(binary, "measure", folder, "--json", "--exact", *options))["summary"]
    return [figure(summary[name.replace("-", "_")]["mean"]) for name in MEASURES]


def write_bare_dot(binary: Path, graph: Path, path: Path) -> None:
    """Writes only the nodes and edges, so that Graphviz starts from nothing of ours."""
    run(binary, "layout", graph, "--ticks", 0, "--start", "random", "--backend", "cpu", "-o", path)
    data = json.loads(path.read_text(encoding="utf-8"))
    numbers = {node["id"]: number for number, node in enumerate(data["nodes"])}
    links = data.get("links") or data.get("edges", [])
    edges = [f"{numbers[link['source']]} -- {numbers[link['target']]}" for link in links]
    lines = ["strict graph {", *map(str, numbers.values()), *edges, "}"]
    path.with_suffix(".dot").write_text("\n".join(lines), encoding="utf-8")


def score_all(binary: Path, folder: Path, scratch: Path) -> list[list[str]]:
    rows = [[f"`{name}`", *means(binary, folder, "--lay-out", "--model", name)] for name in MODELS]
    for number, graph in enumerate(sorted(folder.glob("[!.]*"))):
        write_bare_dot(binary, graph, scratch / f"{number}.json")
    for peer in PEERS:
        drawings = scratch / peer
        drawings.mkdir()
        for bare in scratch.glob("*.dot"):
            run(peer, "-Tdot", "-Nshape=point", bare, "-o", drawings / bare.name)
        rows.append([f"Graphviz `{peer}`", *means(binary, drawings)])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of graph files")
    parser.add_argument("--binary", type=Path, help="springloom (default: build it)")
    arguments = parser.parse_args()
    try:
        for peer in PEERS:
            require(peer, "graphviz")
        with tempfile.TemporaryDirectory() as scratch:
            rows = score_all(arguments.binary or build(), arguments.folder, Path(scratch))
    except RaceError as error:
        sys.exit(f"error: {error}")
    print(markdown(["Layout", *MEASURES], rows))


if __name__ == "__main__":
    main()
