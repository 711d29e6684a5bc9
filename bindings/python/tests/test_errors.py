import re
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from support import PATH

import springloom


@pytest.mark.parametrize(
    ("graph", "kind"),
    [
        (None, TypeError),
        (7, TypeError),
        ({"a": ["b"]}, TypeError),
        (["ab", "bc"], TypeError),
        ([1, 2], TypeError),
        ([([1], [2])], TypeError),
        ([(1,)], ValueError),
        ([(1, None)], ValueError),
        (np.zeros((3, 3)), ValueError),
        (np.zeros((2, 5)), ValueError),
        (np.arange(4), ValueError),
        (np.array([[0, -1]]), ValueError),
        (np.array([[0, 2**40]]), ValueError),
        (np.array([[0, 0.5]]), ValueError),
        (np.array([[0, np.nan]]), ValueError),
        (np.array([[0, np.inf]]), ValueError),
        (np.ma.masked_equal([[0, 1]], 1), ValueError),
        (np.array([[0, 1j]]), TypeError),
        (scipy.sparse.csr_array((2, 3)), ValueError),
        (pd.DataFrame({"source": [1]}), ValueError),
        (pd.DataFrame({"source": [[1]], "target": [[2]]}), TypeError),
    ],
)
def test_a_bad_graph_is_named(graph: object, kind: type[Exception]) -> None:
    with pytest.raises(kind, match="`graph`"):
        springloom.layout(graph)


@pytest.mark.parametrize(
    ("name", "value", "kind"),
    [
        ("charge", "2", TypeError),
        ("charge", True, TypeError),
        ("charge", -1, ValueError),
        ("charge", float("nan"), ValueError),
        ("charge", 10**400, ValueError),
        ("time_step", 0, ValueError),
        ("seed", -1, ValueError),
        ("seed", 2**64, ValueError),
        ("seed", 1.5, TypeError),
        ("shake", 2**40, ValueError),
        ("dimensions", 4, ValueError),
        ("model", "nope", ValueError),
        ("linlog", True, ValueError),
        ("pack", "no", TypeError),
        ("frame", 3, TypeError),
        ("start", "given", ValueError),
        ("color", "nope", ValueError),
        ("node_charge", "nope", ValueError),
        ("edge_length", "nope", ValueError),
        ("backend", "tpu", ValueError),
        ("simd", "nope", ValueError),
        ("threads", 0, ValueError),
        ("tries", 0, ValueError),
        ("best", "stress", ValueError),
        ("until", "soon", ValueError),
        ("project", True, ValueError),
        ("every", 5, ValueError),
        ("image_size", (1, 1), ValueError),
        ("output", "map.xyz", ValueError),
        ("edges_out", "edges.json", ValueError),
        ("timings", "timings.txt", ValueError),
        ("source", "a", ValueError),
        ("delimiter", ",", ValueError),
        ("weight", "nope", ValueError),
        ("weight", [1], ValueError),
        ("weight", ["a", "b", "c"], ValueError),
        ("weight", 1.5, TypeError),
        ("nodes", ["a", "a"], ValueError),
        ("nodes", ["x"], ValueError),
        ("nodes", "nodes.csv", TypeError),
        ("pos", np.zeros((3, 2)), ValueError),
        ("pos", np.zeros((4, 5)), ValueError),
        ("pos", {"a": (0, np.nan)}, ValueError),
        ("pos", {"a": (0, 1e300)}, ValueError),
        ("pos", {"a": (0, 1), "b": (1,)}, ValueError),
        ("pos", {"x": (0, 1)}, ValueError),
        ("fixed", ["a"], ValueError),
        ("fixed", ["x"], ValueError),
        ("fixed", 3, TypeError),
    ],
)
def test_a_bad_keyword_is_named(name: str, value: Any, kind: type[Exception]) -> None:
    with pytest.raises(kind, match=f"`{name}") as caught:
        springloom.layout(PATH, **{name: value})
    assert not re.search(r"--\w|option `", str(caught.value))


def test_a_misspelt_keyword_gets_a_suggestion() -> None:
    with pytest.raises(TypeError, match="'colour'; did you mean 'color'"):
        springloom.layout(PATH, colour="degree")  # type: ignore[call-arg]


def test_weights_that_are_no_numbers_are_refused() -> None:
    for weight in "heavy", [1, 2]:
        with pytest.raises(ValueError, match="`weight`"):
            springloom.layout(nx.Graph([(1, 2, {"weight": weight})]))


def test_files_fail_as_in_python() -> None:
    with pytest.raises(FileNotFoundError, match="missing.csv"):
        springloom.layout("missing.csv")
    Path("bad.graphml").write_text("<graphml><graph><node id=")
    with pytest.raises(ValueError, match="bad.graphml"):
        springloom.layout("bad.graphml")
    with pytest.raises(OSError, match="no folder"):
        springloom.layout(PATH).save("missing/map.csv")
    with pytest.raises(ValueError, match="`path`"):
        springloom.layout(PATH).save("map.xyz")


def test_outputs_are_checked_before_the_work_and_spare_the_input() -> None:
    with pytest.raises(OSError, match="no folder"):
        springloom.layout(PATH, ticks=10**12, output="missing/map.csv")
    Path("edges.csv").write_text("source,target\na,b\n")
    with pytest.raises(ValueError, match="`output` would overwrite"):
        springloom.layout("edges.csv", output="./edges.csv")
