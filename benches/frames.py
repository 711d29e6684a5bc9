"""Times the demo's frames while it is panned and while it runs.

Needs Xvfb and xdotool, and Linux's /proc for the CPU time of a window that is left alone.
"""

import csv
import math
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from measuring import Figures, RaceError, medians

SIZE = "1280x800"
PAN_SECONDS = 1.0
PANS_PER_REPEAT = 3
RUN_SECONDS = 2.0
QUIET_SECONDS = 1.0
TIMEOUT_SECONDS = 180.0


@contextmanager
def running(command: list[str], env: dict[str, str]) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def desktop() -> Iterator[dict[str, str]]:
    """The environment of a display of its own."""
    env = {name: value for name, value in os.environ.items() if "WAYLAND" not in name}
    command = f"Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 {SIZE}x24".split()
    with running(command, env) as server:
        number = server.stdout.readline().strip() if server.stdout else ""
        if not number:
            raise RaceError("Xvfb ended without opening a display")
        yield env | {"DISPLAY": f":{number}", "WINIT_X11_SCALE_FACTOR": "1"}


class Window:
    def __init__(self, process: subprocess.Popen[str], env: dict[str, str], timings: Path) -> None:
        self.process, self.env, self.timings = process, env, timings

    def input(self, script: str) -> None:
        subprocess.run(["xdotool", *script.split()], env=self.env, check=True)

    def rows(self) -> list[dict[str, str]]:
        text = self.timings.read_text() if self.timings.exists() else ""
        return list(csv.DictReader(text[: text.rfind("\n") + 1].splitlines()))

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def wait_for(self, is_done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not is_done():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RaceError("the window closed, or never came to rest")
            time.sleep(0.05)

    def is_quiet(self) -> bool:
        frames = len(self.rows())
        time.sleep(QUIET_SECONDS)
        return len(self.rows()) == frames

    def idle_cpu_ms(self) -> float:
        before = self.cpu_seconds()
        time.sleep(QUIET_SECONDS)
        return 1e3 * (self.cpu_seconds() - before)

    def settle_after(self, script: str) -> None:
        self.input(script)
        self.wait_for(self.is_quiet)

    def pan(self, key: str) -> Figures:
        """The median frame of one circular pan. The middle button never drags a node."""
        self.input("mousemove 790 400 mousedown 2")
        first, steps = len(self.rows()), int(PAN_SECONDS * 200)
        angles = (math.tau * (step + 1) / steps for step in range(steps))
        places = ((730 + 60 * math.cos(angle), 400 + 60 * math.sin(angle)) for angle in angles)
        self.input(" ".join(f"mousemove {x:.0f} {y:.0f} sleep 0.005" for x, y in places))
        rows = self.rows()[first:]
        self.settle_after("mouseup 2")
        return {key: median_of(rows, "frame_ms")}

    def run(self) -> Figures:
        """The median frame and tick after a reheat."""
        first = len(self.rows())
        self.input(f"key r sleep {RUN_SECONDS}")
        rows = [row for row in self.rows()[first:] if row["tick_ms"]]
        self.wait_for(self.is_quiet)
        return {"running": median_of(rows, "frame_ms"), "tick": median_of(rows, "tick_ms")}


def median_of(rows: list[dict[str, str]], column: str) -> float:
    if not rows:
        raise RaceError("the window did not answer its input")
    return statistics.median(float(row[column]) for row in rows)


@contextmanager
def window_at_rest(binary: Path, *options: str) -> Iterator[Window]:
    with desktop() as env, tempfile.TemporaryDirectory() as folder:
        timings = Path(folder, "frames.csv")
        command = [str(binary), *options, "--window-size", SIZE, "--no-vsync"]
        with running([*command, "--timings", str(timings)], env) as process:
            window = Window(process, env, timings)
            window.wait_for(lambda: bool(window.rows()))
            window.settle_after("search --name springloom windowfocus --sync")
            yield window


def measure(binary: Path, repeats: int) -> Figures:
    """Milliseconds per frame and per tick without labels, and of CPU time while idle."""
    with window_at_rest(binary, "--no-labels") as window:
        results = {"idle_cpu": window.idle_cpu_ms()}
        pans, zoom = PANS_PER_REPEAT * repeats, "mousemove 790 400 click --repeat 8 --delay 10 4"
        cases: list[tuple[str, Callable[[], Figures], int]] = [
            ("key f", partial(window.pan, "whole"), pans),
            (zoom, partial(window.pan, "zoomed"), pans),
            ("key f", window.run, repeats),
        ]
        for preparation, runner, count in cases:
            window.settle_after(preparation)
            results |= medians([runner() for _ in range(count)])
        return results
