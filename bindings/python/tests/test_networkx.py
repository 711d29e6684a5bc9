import inspect
from typing import Any

import networkx as nx
import numpy as np
import pytest

import springloom

GRID = nx.grid_2d_graph(5, 5)


def array(pos: dict[Any, Any]) -> Any:
    return np.array(list(pos.values()))


def median_length(pos: dict[Any, Any]) -> float:
    return float(np.median([np.linalg.norm(pos[one] - pos[other]) for one, other in GRID.edges]))


def forceatlas2(graph: Any, **options: Any) -> dict[Any, Any]:
    function: Any = nx.forceatlas2_layout
    return dict(function(graph, backend="springloom", **options))


def test_spring_layout_has_the_signature_of_networkx() -> None:
    ours, theirs = (
        [
            (each.name, each.kind, each.default)
            for each in inspect.signature(function).parameters.values()
        ]
        for function in (springloom.spring_layout, nx.spring_layout)
    )
    assert ours == theirs


@pytest.mark.parametrize(
    "graph", [GRID, nx.MultiDiGraph(GRID), nx.empty_graph(1), nx.Graph(), [(1, 2), 3], "abc"]
)
@pytest.mark.parametrize(
    "options", [{}, {"scale": 3, "center": (5, -1)}, {"dim": 3}, {"k": 0.5, "iterations": 5}]
)
def test_spring_layout_returns_what_networkx_returns(graph: Any, options: dict[str, Any]) -> None:
    ours, theirs = springloom.spring_layout(graph, **options), nx.spring_layout(graph, **options)
    assert type(ours) is dict and list(ours) == list(theirs)
    assert array(ours).shape == array(theirs).shape
    if ours:
        centre = array(theirs).mean(axis=0)
        assert np.allclose(array(ours).mean(axis=0), centre)
        assert np.isclose(np.abs(array(ours) - centre).max(), np.abs(array(theirs) - centre).max())


def test_spring_layout_also_takes_an_array_of_edges() -> None:
    from_array = springloom.spring_layout(np.array([[0, 1], [1, 2]]), seed=1)
    assert np.array_equal(
        array(from_array), array(springloom.spring_layout(nx.path_graph(3), seed=1))
    )


def test_a_seed_or_a_generator_repeats_a_layout() -> None:
    makers: list[Any] = [int, np.random.RandomState, np.random.default_rng, np.random.seed]
    for make in makers:
        first, again, other = (
            array(springloom.spring_layout(GRID, seed=make(seed))) for seed in (1, 1, 2)
        )
        assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize(("offset", "extent"), [(0.1, 1), (5e6, 1e3), (0, 1e-6)])
def test_fixed_nodes_stay_exactly_and_the_others_lie_among_them(
    offset: float, extent: float
) -> None:
    pos: dict[Any, Any] = {
        (0, 0): (offset, offset),
        (4, 4): (offset + extent, offset + extent),
        "gone": (0, 0),
    }
    result = springloom.spring_layout(GRID, pos=pos, fixed=list(pos), scale=99, seed=1)
    assert [tuple(result[node]) for node in [(0, 0), (4, 4)]] == [pos[0, 0], pos[4, 4]]
    assert np.abs(array(result) - offset - extent / 2).max() < 1.5 * extent
    assert median_length(result) > extent / 20


def test_k_is_the_unit_of_length() -> None:
    assert 5 < median_length(springloom.spring_layout(GRID, k=10, scale=None, seed=1)) < 30


def test_no_iterations_keep_the_start_and_positions_can_be_stored() -> None:
    graph, pos = nx.path_graph(3), {0: (0, 0), 1: (5, 1), 2: (2, 7)}
    result = springloom.spring_layout(graph, pos=pos, iterations=0, scale=None, store_pos_as="at")
    assert np.allclose(array(result), array(pos), atol=1e-5)
    assert graph.nodes[1]["at"] is result[1]


def test_weights_pull_unless_they_are_ignored() -> None:
    graph = nx.Graph([(0, 1, {"weight": 50}), (1, 2, {})])
    for weight, is_shorter in ("weight", True), (None, False), ("absent", False):
        lengths = np.linalg.norm(
            np.diff(array(springloom.spring_layout(graph, weight=weight)), axis=0), axis=1
        )
        assert (lengths[0] < 0.9 * lengths[1]) == is_shorter


@pytest.mark.parametrize(
    "options",
    [
        {"fixed": [(0, 0)]},
        {"center": (1, 2, 3)},
        {"method": "nope"},
        {"dim": 5},
        {"k": 0},
        {"seed": "x"},
        {"iterations": -1},
    ],
)
def test_spring_layout_names_a_bad_argument(options: dict[str, Any]) -> None:
    with pytest.raises(ValueError, match=f"`{next(iter(options))}`"):
        springloom.spring_layout(GRID, **options)


def test_the_backend_lays_out_without_a_stale_copy() -> None:
    graph = GRID.copy()
    pos = forceatlas2(graph, seed=1)
    assert list(pos) == list(graph) and springloom.measure(graph, pos)["crossings"] == 0
    assert np.array_equal(array(forceatlas2(graph, seed=1)), array(pos))
    assert forceatlas2(graph, store_pos_as="at", dim=3)[0, 0] is graph.nodes[0, 0]["at"]
    assert forceatlas2(nx.Graph()) == {}
    assert "springloom" in str(nx.forceatlas2_layout.__doc__)


def test_the_backend_follows_the_arguments_in_the_units_of_networkx() -> None:
    usual = median_length(forceatlas2(GRID, seed=1))
    assert 0.5 < usual / median_length(nx.forceatlas2_layout(GRID, seed=1, max_iter=500)) < 2
    assert median_length(forceatlas2(GRID, scaling_ratio=20)) > 2 * usual
    assert median_length(forceatlas2(GRID, node_mass=dict.fromkeys(GRID, 20))) > 2 * usual
    assert median_length(forceatlas2(GRID, node_size=dict.fromkeys(GRID, 2 * usual))) > 3.9 * usual
    assert median_length(forceatlas2(GRID, strong_gravity=True)) < usual
    assert array(forceatlas2(GRID, pos={(0, 0): np.zeros(3)}, linlog=True)).shape == (25, 3)


def test_networkx_takes_over_what_the_backend_cannot_do() -> None:
    with pytest.raises(NotImplementedError):
        forceatlas2(GRID, distributed_action=True)
    networkx: Any = nx
    with networkx.config.backend_priority(algos=["springloom"]):
        assert np.array_equal(
            array(nx.forceatlas2_layout(GRID, seed=1)), array(forceatlas2(GRID, seed=1))
        )
        assert array(nx.forceatlas2_layout(GRID, dim=4)).shape == (25, 4)
