"""Building and calling springloom."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from measuring import Figures, RaceError, Word, require, run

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

    def node_count(self, graph: Path) -> int:
        return int(json.loads(run(self.binary, "info", graph, "--json"))["nodes"])

    def instruction_sets(self) -> list[str]:
        """Those that this machine has, and portable code only if it has no other."""
        help_text = " ".join(run(self.binary, "bench", "--help").split())
        listed = re.search(r"--simd <NAME>.*?\[possible values: (.*?)\]", help_text)
        if listed is None:
            raise RaceError("`bench --help` lists no values for --simd")
        return [name for name in listed[1].split(", ") if name != "portable"] or ["portable"]

    def layout_command(self, graph: Path, output: Path) -> list[Word]:
        limit: list[Word] = [] if self.layout_ticks is None else ["--ticks", self.layout_ticks]
        return [self.binary, "layout", graph, "--quiet", "-o", output, *limit]

    def layout(self, graph: Path) -> Layout:
        """Lays the graph out, once for all the rows."""
        if graph not in self._layouts:
            stem = self.scratch / f"layout-{len(self._layouts)}"
            layout = Layout(stem.with_suffix(".nodes.csv"), stem.with_suffix(".edges.csv"))
            run(*self.layout_command(graph, layout.positions), "--edges-out", layout.edges)
            self._layouts[graph] = layout
        return self._layouts[graph]

    def bench(
        self, graph: Path, backend: str, ticks: int, *options: Word, at_rest: bool = True
    ) -> Figures:
        """Times ticks from the finished layout, or else from a random start."""
        start: list[Word] = (
            ["--positions", self.layout(graph).positions] if at_rest else ["--start", "random"]
        )
        fixed: list[Word] = ["--json", "--backend", backend, "--ticks", ticks, *start]
        summary = json.loads(run(self.binary, "bench", graph, *fixed, *options))
        return {key: value for key, value in summary.items() if isinstance(value, int | float)}
