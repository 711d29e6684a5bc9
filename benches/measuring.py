"""Running commands, and timing them fairly on a machine whose speed drifts."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

Word = str | int | Path
Figures = dict[str, float]


class RaceError(Exception):
    """A failure whose message is all that the user needs."""


def require(program: str, package: str) -> None:
    if shutil.which(program) is None:
        raise RaceError(f"{program} is missing: install {package}")


def run(*command: Word, folder: Path | None = None) -> str:
    """Returns the command's standard output."""
    words = [str(word) for word in command]
    result = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise RaceError(f"`{' '.join(words)}` ended with {result.returncode}:\n{result.stderr}")
    return result.stdout


def wall_time(*command: Word) -> Figures:
    started = time.perf_counter()
    run(*command)
    return {"seconds": time.perf_counter() - started}


def cpu_time(*command: Word) -> Figures:
    """User and system time, summed over the command's threads."""
    return {"seconds": resources(*command)["cpu_seconds"]}


def peak_memory_mib(*command: Word) -> float:
    return resources(*command)["peak_mib"]


def resources(*command: Word) -> Figures:
    """What one run took. Its largest resident set is never reported as less than this process's."""
    words = [str(word) for word in command]
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    started = time.perf_counter()
    process = os.posix_spawn(words[0], words, os.environ, file_actions=silence)
    _, status, usage = os.wait4(process, 0)
    if status != 0:
        raise RaceError(f"`{' '.join(words)}` ended with {os.waitstatus_to_exitcode(status)}")
    unit_bytes = 1 if sys.platform == "darwin" else 1024
    return {
        "wall_seconds": time.perf_counter() - started,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "peak_mib": usage.ru_maxrss * unit_bytes / 2**20,
    }


def interleave(runners: Mapping[str, Callable[[], Figures]], repeats: int) -> dict[str, Figures]:
    """Each runner's medians. They take turns, so that a slow period affects them all alike."""
    rounds = [{name: runner() for name, runner in runners.items()} for _ in range(repeats)]
    return {name: medians([turn[name] for turn in rounds]) for name in runners}


def medians(samples: list[Figures]) -> Figures:
    return {key: statistics.median(sample[key] for sample in samples) for key in samples[0]}
