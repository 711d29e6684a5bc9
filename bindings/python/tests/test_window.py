import csv
from pathlib import Path

import networkx as nx
import pytest
from support import COMMAND, PATH, run, run_script

import springloom


def frames(path: str) -> list[dict[str, str]]:
    with open(path) as file:
        return list(csv.DictReader(file))


@pytest.mark.usefixtures("display")
def test_the_window_opens_again_and_again() -> None:
    Path("edges.txt").write_text("a b\nb c\nc d\n")
    for graph in (
        nx.Graph([(object(), 1), (1, "1"), ("1", 2)]),
        "edges.txt",
        springloom.layout(PATH),
    ):
        springloom.view(
            graph, frames=3, window_size=(400, 300), no_vsync=True, charge=2, timings="frames.csv"
        )
        rows = frames("frames.csv")
        assert (len(rows), rows[-1]["nodes"], rows[-1]["charge"]) == (3, "4", "2")
        Path("frames.csv").unlink()
    assert run(COMMAND, "edges.txt", "--frames", "2", "--timings", "frames.csv").returncode == 0
    assert len(frames("frames.csv")) == 2
    with pytest.raises(ValueError, match="`color`"):
        springloom.view(PATH, color="nope", frames=1)


@pytest.mark.usefixtures("display")
def test_ctrl_c_closes_the_window() -> None:
    script = """
        import os, signal, threading, time, springloom

        def interrupt():
            while not os.path.exists("frames.csv"):
                time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            springloom.view([(1, 2)], timings="frames.csv")
        except KeyboardInterrupt:
            try:
                os.wait()
            except ChildProcessError:
                print("no child is left")
    """
    assert run_script(script) == "no child is left\n"


def test_a_failure_in_the_child_is_raised() -> None:
    with pytest.raises(OSError, match="cannot open a window"):
        springloom.view(PATH)
    with pytest.raises(FileNotFoundError):
        springloom.view("missing.csv")
