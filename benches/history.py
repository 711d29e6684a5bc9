"""Building an earlier springloom from the project's history."""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measuring import require, run
from peer_programs import BUILDS
from product import PROJECT


@dataclass(frozen=True)
class Baseline:
    commit: str
    binary: Path

    @property
    def name(self) -> str:
        return self.commit[:7]


def build_commit(revision: str) -> Baseline:
    """Builds it once. Only the binary is kept, beside the peers."""
    require("git", "Git")
    verify = ["git", "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}"]
    commit = run(*verify, folder=PROJECT).strip()
    baseline = Baseline(commit, BUILDS / f"springloom-{commit}")
    if baseline.binary.exists():
        return baseline
    require("cargo", "Rust from https://rustup.rs")
    print(f"building {baseline.name}, which takes some minutes", file=sys.stderr)
    BUILDS.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BUILDS) as scratch:
        source = Path(scratch)
        run("git", "archive", "--output", source / "source.tar", commit, folder=PROJECT)
        run("tar", "-xf", "source.tar", folder=source)
        run("cargo", "build", "--release", "--locked", "--target-dir", "target", folder=source)
        (source / "target" / "release" / "springloom").replace(baseline.binary)
    return baseline
