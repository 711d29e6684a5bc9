"""Building and timing the peers. They are built outside the project and never linked to it."""

import importlib
import tempfile
import time
from pathlib import Path
from types import ModuleType

from measuring import Figures, RaceError, Word, require, run
from peer_input import Drawing

SOURCES = Path(__file__).resolve().parent / "peers"
BUILDS = Path(tempfile.gettempdir()) / "springloom-peers"

FORCEATLAS2_MANIFEST = """\
package = { name = "forceatlas2-tick", edition = "2021" }
dependencies = { forceatlas2 = "0.8" }
profile.release = { lto = true }
"""


def build_forceatlas2() -> list[Word]:
    """Returns the command, for `time_tick`."""
    require("cargo", "Rust from https://rustup.rs")
    package = BUILDS / "forceatlas2-tick"
    _update(package / "Cargo.toml", FORCEATLAS2_MANIFEST)
    _update(package / "src" / "main.rs", (SOURCES / "forceatlas2_tick.rs").read_text("utf-8"))
    # The variable lets a stable compiler accept the crate's unstable language feature.
    cargo = ["env", "RUSTC_BOOTSTRAP=1", "cargo", "build", "--release"]
    run(*cargo, "--target-dir", BUILDS / "target", folder=package)
    return [BUILDS / "target" / "release" / "forceatlas2-tick"]


def build_d3_force() -> list[Word]:
    """Returns the command, for `time_tick`."""
    require("node", "Node.js (the Debian package nodejs)")
    script = BUILDS / "d3_tick.mjs"
    _update(script, (SOURCES / script.name).read_text("utf-8"))
    if not (BUILDS / "node_modules" / "d3-force").exists():
        require("npm", "npm (the Debian package npm), which fetches d3-force")
        run("npm", "install", "--prefix", BUILDS, "d3-force@3")
    return ["node", script]


def time_tick(command: list[Word], pairs: tuple[Path, Path], ticks: int) -> Figures:
    return {"tick_ms": float(run(*command, *pairs, ticks))}


def import_ogdf() -> ModuleType:
    try:
        return importlib.import_module("ogdf")
    except ImportError as error:
        raise RaceError(f"OGDF is missing ({error}): run `pip install ogdf-py`") from error


def time_fm3(ogdf: ModuleType, drawing: Drawing) -> Figures:
    """Times the layout alone, without reading or writing."""
    graph = ogdf.Graph()
    nodes = [graph.new_node() for _ in drawing.points]
    for source, target in drawing.edges:
        graph.new_edge(nodes[source], nodes[target])
    attributes = ogdf.GraphAttributes(graph)
    started = time.perf_counter()
    ogdf.FMMMLayout().call(attributes)
    return {"seconds": time.perf_counter() - started}


def _update(path: Path, text: str) -> None:
    """Leaves an unchanged file alone, so that cargo does not rebuild it."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
