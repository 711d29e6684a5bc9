"""Building and calling springloom."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from measuring import Figures, Word, require, run

PROJECT = Path(__file__).resolve().parent.parent


def build() -> Path:
    """Brings the release binary up to date, and returns its path."""
    require("cargo", "Rust from https://rustup.rs")
    run("cargo", "build", "--release", "--locked", folder=PROJECT)
    metadata = run("cargo", "metadata", "--no-deps", "--format-version=1", folder=PROJECT)
    return Path(json.loads(metadata)["target_directory"]) / "release" / "springloom"


@dataclass(frozen=True)
class Layout:
    """A graph's tables, as the product wrote them."""

    positions: Path
    edges: Path


@dataclass
class Product:
    binary: Path
    scratch: Path
    layout_ticks: int | None
    _layouts: dict[Path, Layout] = field(default_factory=dict)

    def generate(self, kind: str, nodes: int, edges: int) -> Path:
        path = self.scratch / f"{kind}-{nodes}-{edges}.txt"
        if not path.exists():
            run(self.binary, "generate", kind, "--nodes", nodes, "--edges", edges, "-o", path)
        return path

    def layout_command(self, graph: Path, positions: Path) -> list[Word]:
        limit: list[Word] = [] if self.layout_ticks is None else ["--ticks", self.layout_ticks]
        return [self.binary, "layout", graph, "--quiet", "-o", positions, *limit]

    def layout(self, graph: Path) -> Layout:
        """Lays the graph out, once for all the rows."""
        if graph not in self._layouts:
            stem = self.scratch / f"layout-{len(self._layouts)}"
            layout = Layout(stem.with_suffix(".nodes.csv"), stem.with_suffix(".edges.csv"))
            run(*self.layout_command(graph, layout.positions), "--edges-out", layout.edges)
            self._layouts[graph] = layout
        return self._layouts[graph]

    def bench(self, graph: Path, backend: str, ticks: int, *, at_rest: bool = True) -> Figures:
        """Times ticks from the finished layout, or else from a random start."""
        start: list[Word] = (
            ["--positions", self.layout(graph).positions] if at_rest else ["--start", "random"]
        )
        options: list[Word] = ["--json", "--backend", backend, "--ticks", ticks, *start]
        summary = json.loads(run(self.binary, "bench", graph, *options))
        return {key: summary[key] for key in ("tick_ms", "force_error", "interactions_per_node")}
