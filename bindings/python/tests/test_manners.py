import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import networkx as nx
import numpy as np
import pytest
from support import PATH, run_script

import springloom

ENDLESS = 10**12


def interrupt(work: Callable[[], object]) -> None:
    """The timer is a Python thread, so it fires only if `work` releases the GIL."""
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, usual)


def test_ctrl_c_ends_a_run_and_the_simulation_can_go_on() -> None:
    simulation = springloom.Simulation(PATH, ticks=ENDLESS)
    interrupt(simulation.run)
    ticks = simulation.ticks
    simulation.step(2)
    assert simulation.ticks == ticks + 2


def test_ctrl_c_does_not_wait_for_work_that_is_stuck() -> None:
    os.mkfifo("pipe")
    interrupt(lambda: springloom.layout("pipe", threads=1))
    assert len(springloom.layout(PATH, threads=1)) == 4
    with open("pipe", "w"):
        pass


@pytest.mark.parametrize(
    ("is_terminal", "options", "is_shown"),
    [
        (True, {}, True),
        (False, {}, False),
        (False, {"progress": True}, True),
        (True, {"progress": False}, False),
        (True, {"quiet": True}, False),
    ],
)
def test_progress_shows_on_a_terminal_or_on_request(
    is_terminal: bool,
    options: dict[str, Any],
    is_shown: bool,
    capsys: pytest.CaptureFixture[str],
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    simulation = springloom.Simulation(PATH, ticks=ENDLESS, **options)
    monkeypatch.setattr("springloom._messages.QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    interrupt(simulation.run)
    told = capsys.readouterr().err
    assert ("laying out" in told and told.endswith(" \r")) if is_shown else not told


def test_threads_get_the_same_layouts_and_can_share_a_simulation() -> None:
    graph, simulation = nx.karate_club_graph(), springloom.Simulation(PATH)

    def work(number: int) -> Any:
        simulation.add_edge("a", number)
        simulation.step(2)
        assert number in simulation.layout().to_dict()
        return springloom.layout(graph).positions

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(work, range(8)))
    assert all(np.array_equal(positions, results[0]) for positions in results)
    assert len(simulation.nodes) == 12


def test_a_forked_child_uses_its_own_threads_and_gpu() -> None:
    script = """
        import multiprocessing, networkx, springloom
        graph = networkx.grid_2d_graph(50, 50)
        options = {"ticks": 2, "start": "random"}
        first = springloom.layout(graph, **options)
        on_cpu = springloom.Simulation(graph, **options)
        on_gpu = springloom.Simulation([(1, 2)], backend="gpu")
        on_gpu.step()

        def work(_):
            try:
                on_gpu.step()
            except RuntimeError as error:
                assert "forked" in str(error)
                own = springloom.layout([(1, 2)], backend="gpu", ticks=2)
                return springloom.layout(graph, **options), on_cpu.run(), own

        with multiprocessing.get_context("fork").Pool(2) as pool:
            for new, inherited, own in pool.map(work, range(2)):
                assert (new.positions == first.positions).all() and new.nodes == first.nodes
                assert (inherited.positions == first.positions).all()
                print(own.summary["backend"])
        on_gpu.step()
    """
    assert run_script(script) == "gpu\ngpu\n"


def test_importing_loads_no_optional_library_and_no_driver() -> None:
    script = """
        import sys, springloom
        assert "numpy" not in sys.modules
        from springloom import *
        layout([(1, 2)]).to_dict()
        print({"networkx", "igraph", "scipy", "pandas", "polars", "pyarrow"} & sys.modules.keys())
        print("libvulkan" in open("/proc/self/maps").read())
    """
    assert run_script(script) == "set()\nFalse\n"
