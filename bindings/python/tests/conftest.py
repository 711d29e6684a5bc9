import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    for name in "DISPLAY", "WAYLAND_DISPLAY":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def display(in_an_empty_folder: None, monkeypatch: pytest.MonkeyPatch) -> Iterator[None]:
    """A virtual display of the test's own."""
    reading, writing = os.pipe()
    command = ["Xvfb", "-displayfd", str(writing), "-screen", "0", "1280x800x24", "-noreset"]
    with subprocess.Popen(command, pass_fds=[writing]) as server:
        os.close(writing)
        with open(reading) as pipe:
            monkeypatch.setenv("DISPLAY", f":{int(pipe.readline())}")
        yield
        server.terminate()
