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

from measuring import Figures, RaceError, interleave

SIZE = "1280x800"
PAN_SECONDS = 2.0
RUN_SECONDS = 3.0
QUIET_SECONDS = 1.0
PATIENCE_SECONDS = 180.0
FULL_LOOKS = ["--color", "community", "--size", "degree", "--edge-color", "community"]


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
        deadline = time.monotonic() + PATIENCE_SECONDS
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

    def select_a_node(self) -> None:
        """By searching for it, and then back to the whole graph."""
        self.input("key ctrl+f sleep 0.4 key 7 sleep 0.4 key Return sleep 0.4 key f")
        self.wait_for(self.is_quiet)

    def pan_ms(self) -> float:
        """The median frame while the middle button circles, which never takes a node."""
        self.input("mousemove 790 400 mousedown 2")
        first = len(self.rows())
        angles = (step / 40 for step in range(int(PAN_SECONDS * 200)))
        places = ((730 + 60 * math.cos(angle), 400 + 60 * math.sin(angle)) for angle in angles)
        self.input(" ".join(f"mousemove {x:.0f} {y:.0f} sleep 0.005" for x, y in places))
        rows = self.rows()[first:]
        self.input("mouseup 2")
        return statistics.median(float(row["frame_ms"]) for row in rows)

    def running_ms(self) -> Figures:
        """The median frame and tick after a reheat, with the whole graph in view."""
        # In the same frame as the end of a drag, the key would be overruled.
        self.wait_for(self.is_quiet)
        self.input("key f")
        self.wait_for(self.is_quiet)
        first = len(self.rows())
        self.input(f"key r sleep {RUN_SECONDS}")
        rows = [row for row in self.rows()[first:] if row["tick_ms"]]
        if not rows:
            raise RaceError("the window ran no tick after a reheat")
        return {
            "running": statistics.median(float(row["frame_ms"]) for row in rows),
            "tick": statistics.median(float(row["tick_ms"]) for row in rows),
        }


def time_window(command: list[str], env: dict[str, str], selects: bool = False) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        timings = Path(folder, "frames.csv")
        options = ["--window-size", SIZE, "--no-vsync", "--timings", str(timings)]
        with running([*command, *options], env) as process:
            window = Window(process, env, timings)
            window.wait_for(lambda: bool(window.rows()))
            window.wait_for(window.is_quiet)
            window.input("search --name springloom windowfocus --sync")
            if selects:
                window.select_a_node()
            window.wait_for(window.is_quiet)
            figures = {"idle_cpu": window.idle_cpu_ms(), "whole": window.pan_ms()}
            window.input("mousemove 790 400 click --repeat 8 --delay 10 4")
            window.wait_for(window.is_quiet)
            return figures | {"zoomed": window.pan_ms()} | window.running_ms()


def measure(binary: Path, repeats: int) -> dict[str, Figures]:
    """Milliseconds without labels, with everything on, and with plain quads and lines."""
    bare = [str(binary), "--no-labels"]
    with desktop() as env:
        windows = {
            "bare": partial(time_window, bare, env),
            "full": partial(time_window, [str(binary), *FULL_LOOKS], env, selects=True),
            "plain": partial(time_window, [*bare, "--plain-drawing"], env),
        }
        return interleave(windows, repeats)
