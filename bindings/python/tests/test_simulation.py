from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from support import PATH

from springloom import Simulation, layout


def test_steps_lead_to_the_same_layout_as_one_run() -> None:
    simulation = Simulation(PATH)
    start = simulation.positions
    simulation.step(10)
    assert (simulation.ticks, simulation.is_at_rest) == (10, False) and 0 < simulation.progress < 1
    assert not np.array_equal(simulation.positions, start)
    assert np.array_equal(simulation.run().positions, layout(PATH).positions)
    assert simulation.is_at_rest


def test_retuning_wakes_it_and_a_restart_may_change_the_dimensions() -> None:
    simulation = Simulation(PATH)
    size = np.ptp(simulation.run().positions)
    simulation.retune(charge=20, friction=0.3, color="degree")
    assert not simulation.is_at_rest and np.ptp(simulation.run().positions) > size
    assert (simulation.settings["friction"], simulation.settings["color"]) == (0.3, "degree")
    with pytest.raises(ValueError, match="`dimensions` needs a new start"):
        simulation.retune(dimensions=3)
    simulation.restart(dimensions=3)
    assert (simulation.ticks, simulation.positions.shape) == (0, (4, 3))
    for wake in simulation.reheat, simulation.shake:
        simulation.run()
        wake()
        assert not simulation.is_at_rest


def test_nodes_come_and_go_as_their_own_objects() -> None:
    simulation = Simulation(nx.path_graph(3))
    before = simulation.layout()
    simulation.add_edge(2, "1")
    simulation.add_edges([((0, 1), 0), (0, 1)])
    simulation.add_nodes(["lone", 0])
    simulation.remove_node(1)
    simulation.add_node(1)
    assert simulation.nodes == [0, 2, "1", (0, 1), "lone", 1]
    simulation.remove_edge("1", 2)
    assert simulation.run().edges.tolist() == [[3, 0]]
    assert before.nodes == [0, 1, 2]


def test_it_can_grow_from_nothing_and_shrink_to_nothing() -> None:
    simulation = Simulation([])
    simulation.step()
    simulation.add_edge("a", "b")
    assert np.isfinite(simulation.run().positions).all() and simulation.nodes == ["a", "b"]
    for node in simulation.nodes:
        simulation.remove_node(node)
    assert simulation.run().positions.shape == (0, 2)


def test_a_pin_holds_until_it_is_taken_out() -> None:
    simulation = Simulation(PATH)
    here = simulation.layout().position("d")
    simulation.pin("d")
    simulation.pin("a", (30.1, 0))
    assert simulation.run().positions[[0, 3]].tolist() == [[30.1, 0], here.tolist()]
    simulation.unpin("a")
    assert simulation.run().position("a")[0] < 29


def test_one_edge_or_node_can_be_tuned() -> None:
    simulation = Simulation(PATH)
    usual = np.linalg.norm(np.diff(simulation.run().positions, axis=0), axis=1)
    simulation.set_length("a", "b", 5)
    simulation.set_stiffness("b", "c", 50)
    simulation.set_charge("d", 20)
    lengths = np.linalg.norm(np.diff(simulation.run().positions, axis=0), axis=1)
    assert (lengths > usual).tolist() == [True, False, True]


def test_bad_edits_are_refused_and_change_nothing() -> None:
    simulation = Simulation(PATH)
    with pytest.raises(ValueError, match="`node`: there is no node 'x'"):
        simulation.remove_node("x")
    with pytest.raises(ValueError, match="no edge"):
        simulation.remove_edge("a", "d")
    with pytest.raises(ValueError, match="`position`"):
        simulation.pin("a", (1, 2, 3))
    with pytest.raises(ValueError, match="`friction`"):
        simulation.retune(friction=2)
    with pytest.raises(ValueError, match="`ticks`"):
        simulation.step(-1)
    with pytest.raises(TypeError, match="`target`"):
        simulation.add_edge("x", [])  # type: ignore[arg-type]
    assert np.array_equal(simulation.run().positions, layout(PATH).positions)


def test_timings_come_as_rows_or_in_a_file() -> None:
    simulation = Simulation(PATH)
    simulation.step(3)
    assert [row["tick"] for row in simulation.timings()] == [1, 2, 3]
    assert {"tick_ms", "repulsion_ms", "springs_ms"} < simulation.timings()[0].keys()
    with Simulation(PATH, timings="timings.csv") as recorded:
        recorded.step(3)
    assert len(Path("timings.csv").read_text().splitlines()) == 4
