import csv
import datetime
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from support import PATH, run_script

import springloom

Maker = Callable[..., Any]
tables = pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])


def saved(graph: object, **options: Any) -> Any:
    return json.loads(springloom.layout(graph, ticks=0, **options).to_bytes("json"))


def weights(graph: object, **options: Any) -> list[float | None]:
    return [link.get("weight") for link in saved(graph, **options)["links"]]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_keeps_its_own_nodes_in_order(kind: Maker) -> None:
    nodes = [(0, 1), 1, "1", frozenset([2]), "", 2.5, object(), "1 (int)", "\ud800"]
    graph = kind()
    graph.add_nodes_from(nodes)
    graph.add_edges_from([(1, "1"), (1, "1"), ((0, 1), 1), ("", ""), (2.5, "")])
    layout = springloom.layout(graph)
    assert all(one is other for one, other in zip(layout.nodes, nodes, strict=True))
    assert len(np.unique(layout.positions, axis=0)) == len(nodes)
    assert len(layout.edges) == graph.number_of_edges()
    layout.save("graph.json")
    ids = springloom.layout("graph.json", quiet=True).nodes
    assert (len(ids), ids[1:3], ids[7]) == (len(nodes), ["1 (int 2)", "1"], "1 (int)")
    assert saved(graph)["directed"] == graph.is_directed()


def test_every_kind_of_input_gives_the_same_layout() -> None:
    edges = np.array([[0, 1], [0, 2], [1, 2], [2, 3], [3, 4]])
    columns = {"source": edges[:, 0], "target": edges[:, 1]}
    np.savetxt("edges.txt", edges, fmt="%d")
    expected = springloom.layout(edges).positions
    graph: object
    for graph in [
        edges.astype(float),
        edges.astype(">u2"),
        np.asfortranarray(edges),
        edges.astype(str),
        edges.tolist(),
        iter(edges),
        nx.Graph(edges.tolist()),
        nx.Graph(edges.tolist()).edges,
        igraph.Graph(edges.tolist()),
        nx.to_scipy_sparse_array(nx.Graph(edges.tolist())),
        scipy.sparse.coo_matrix((np.ones(5), edges.T), shape=(5, 5)),
        pd.DataFrame(edges),
        pl.DataFrame(columns),
        pa.record_batch(columns),
        pa.table(columns).to_reader(),
        "edges.txt",
        Path("edges.txt"),
    ]:
        assert np.array_equal(springloom.layout(graph).positions, expected), graph


@pytest.mark.parametrize(
    "graph",
    [
        [],
        nx.Graph(),
        igraph.Graph(),
        np.empty((0, 2), int),
        np.array([]),
        scipy.sparse.csr_array((0, 0)),
        pd.DataFrame(),
        pd.DataFrame({"source": [], "target": [], "weight": []}),
        pl.DataFrame({"source": [], "target": []}),
        pa.table({"source": [], "target": []}),
    ],
)
def test_an_empty_graph_has_an_empty_layout(graph: object) -> None:
    layout = springloom.layout(graph, dimensions=3)
    assert (layout.nodes, layout.positions.shape, layout.to_dict()) == ([], (0, 3), {})
    assert len(layout.to_pandas()) == len(layout.to_polars()) == len(layout.communities) == 0
    assert layout.measures()["crossings"] == 0
    assert len(layout._repr_mimebundle_()) == 2


def test_one_node_has_a_position() -> None:
    layout = springloom.layout(nx.empty_graph(["only"]))
    assert layout.nodes == ["only"] and np.isfinite(layout.positions).all()


def test_an_integer_is_the_node_of_that_number() -> None:
    assert springloom.layout(np.array([[3, 1]])).nodes == [0, 1, 2, 3]
    assert len(springloom.layout(np.array([[3, 1]]), nodes=6)) == 6
    assert springloom.layout([(3, 1)]).nodes == [3, 1]
    with pytest.warns(springloom.SpringloomWarning, match="most have no edge"):
        springloom.layout(np.array([[0, 1100]]), ticks=0, start="circle")


def test_a_matrix_is_directed_unless_it_is_symmetric_and_stays_as_it_was() -> None:
    matrix = scipy.sparse.coo_array(([1.0, 2.0, 0.0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert (saved(matrix)["directed"], weights(matrix), matrix.nnz) == (True, [3], 3)
    assert (saved(matrix + matrix.T)["directed"], weights(matrix + matrix.T)) == (False, [3])
    assert weights(matrix, weight=None) == [None]


def test_igraph_brings_names_direction_and_attributes() -> None:
    graph = igraph.Graph([(0, 1)], directed=True, edge_attrs={"weight": [4]})
    assert springloom.layout(graph).nodes == [0, 1]
    graph.vs["name"], graph.vs["age"] = ["Ann", "Bo"], [30, None]
    assert springloom.layout(graph).nodes == ["Ann", "Bo"]
    assert (saved(graph)["directed"], saved(graph)["nodes"][0]["age"], weights(graph)) == (
        True,
        30,
        [4],
    )


def test_weights_come_from_an_attribute_or_an_array() -> None:
    graph = [("a", "b", {"weight": 9, "km": 2}), ("b", "c", {})]
    for each in graph, nx.Graph(graph):
        assert weights(each) == weights(each, weight="weight") == [9, 1]
        assert weights(each, weight="km") == [2, 1]
        assert weights(each, weight=np.array([5, 6])) == [5, 6]
        assert weights(each, weight=None) == [None, None]
    layout = springloom.layout([("a", "b", 50), ("b", "c", 1)])
    heavy, light = np.linalg.norm(np.diff(layout.positions, axis=0), axis=1)
    assert heavy < light


@tables
def test_columns_are_found_as_in_a_file(table: Maker) -> None:
    edges = table({"Weight": [2.0, None], "To": ["b", "a"], "From": ["z", "b"], "km": [7, 8]})
    assert springloom.layout(edges).nodes == ["z", "b", "a"]
    assert (weights(edges), weights(edges, weight="km")) == ([2, 1], [7, 8])
    assert springloom.layout(edges, source="to", target=4).nodes == ["b", 7, "a", 8]
    with pytest.warns(springloom.SpringloomWarning, match="`source` and `target` overrule") as told:
        springloom.layout(table({"one": [1], "other": [2], "third": [3]}))
    assert told[0].filename == __file__
    with pytest.raises(ValueError, match='`source="nope"` names no column'):
        springloom.layout(edges, source="nope")
    with pytest.raises(ValueError, match="`weight`: 'To' must hold numbers"):
        springloom.layout(edges, weight="To")


@tables
@pytest.mark.parametrize("ends", [["a", None], [1, None], [1.0, np.nan], [None, None]])
def test_a_missing_end_is_an_error(table: Maker, ends: list[object]) -> None:
    with pytest.raises(ValueError, match="'target' of `graph` lacks a node"):
        springloom.layout(table({"source": ["x", "y"], "target": ends}))


def test_categories_and_chunks_are_decoded() -> None:
    columns = {"source": ["z", "b"], "target": ["b", "a"]}
    chunk = pa.table(
        {name: pa.array(values).dictionary_encode() for name, values in columns.items()}
    )
    for edges in [
        pd.DataFrame(columns, dtype="category"),
        pd.DataFrame(columns, dtype="string[pyarrow]"),
        pl.DataFrame(columns).cast(pl.Categorical),
        pl.DataFrame(columns).cast(pl.Enum(["z", "a", "b"])),
        pa.concat_tables([chunk[:1], chunk[1:]]),
        pl.DataFrame(columns).to_arrow(compat_level=pl.CompatLevel.newest()),
    ]:
        layout = springloom.layout(edges)
        assert (layout.nodes, layout.edges.tolist()) == (["z", "b", "a"], [[0, 1], [1, 2]])


@tables
def test_a_node_table_sets_the_order_and_keeps_its_types(table: Maker) -> None:
    columns = {
        "zip": ["7", "8", None],
        "code": ["c", "b", "a"],
        "age": [1, 2, 3],
        "share": [1.0, None, 0.1],
        "is_new": [True, None, False],
        "born": [datetime.date(2001, 2, 3), None, None],
        "tags": [[1], [2], []],
    }
    layout = springloom.layout(table({"source": ["a"], "target": ["b"]}), nodes=table(columns))
    assert (layout.nodes, layout.edges.tolist()) == (["c", "b", "a"], [[2, 1]])
    expected = {name: columns[name] for name in ("zip", "age", "share", "is_new")}
    expected["born"] = ["2001-02-03", None, None]
    assert layout.to_polars().drop("id", "x", "y").to_dict(as_series=False) == expected
    assert [str(layout.to_pandas()[name].dtype) for name in ("age", "is_new")] == [
        "int64",
        "boolean",
    ]


@tables
def test_times_become_texts(table: Maker) -> None:
    moment = datetime.datetime(2001, 2, 3, 4, 5, tzinfo=datetime.UTC)
    times = {"at": [moment, None], "for": [datetime.timedelta(1), None]}
    timed, untimed = saved(table({"source": [1, 2], "target": [2, 3], **times}))["links"]
    assert timed["at"].startswith("2001-02-03 04:05") and timed["for"]
    assert untimed.keys() == {"source", "target"}


def test_a_node_table_is_joined_on_its_index_or_by_row() -> None:
    indexed = pd.DataFrame({"size": [4, 3, 2, 1]}, index=list("dcba"))
    assert springloom.layout(PATH, nodes=indexed).nodes == list("dcba")
    by_row = springloom.layout(np.array([[0, 1], [1, 2]]), nodes=pd.DataFrame({"size": [1, 2, 3]}))
    assert by_row.to_pandas()["size"].tolist() == [1, 2, 3]
    joined = springloom.layout(
        np.array([[0, 1]]), nodes=pd.DataFrame({"id": [1, 0], "age": [5, 6]})
    )
    assert joined.to_pandas()["age"].tolist() == [6, 5]
    with pytest.warns(springloom.SpringloomWarning, match="leaves out 3"):
        assert springloom.layout(PATH, nodes=["lone", "c"]).nodes == ["lone", "c", "a", "b", "d"]


def test_a_file_is_read_with_the_options_of_the_command() -> None:
    Path("edges.csv").write_bytes("3;é;b\n4;b;c\n".encode("cp1252"))
    with open("nodes.csv", "w", encoding="cp1252") as file:
        csv.writer(file).writerows([["id", "label"], ["é", "E"], ["b", "B"], ["c", "C"]])
    options: dict[str, Any] = {"format": "csv", "encoding": "windows-1252", "delimiter": ";"}
    graph = saved(
        "edges.csv", no_header=True, source=2, target=3, weight=1, nodes="nodes.csv", **options
    )
    assert (graph["nodes"][0]["label"], graph["links"][0]["weight"]) == ("E", 3)


def test_a_start_comes_in_many_forms() -> None:
    first = springloom.layout(PATH, seed=5)
    first.save("start.csv")
    frame = first.to_pandas()
    for pos in (
        first,
        first.to_dict(),
        first.positions,
        frame[::-1],
        frame.set_index("id"),
        "start.csv",
    ):
        assert np.array_equal(springloom.layout(PATH, pos=pos, ticks=0).positions, first.positions)
    assert np.array_equal(springloom.layout(first).positions, first.positions)
    pinned = springloom.layout(PATH, pos={"a": (0.1, 0, 0), "d": (3, 0, 1)}, fixed=["a", "d"])
    assert pinned.positions[[0, 3]].tolist() == [[0.1, 0, 0], [3, 0, 1]]


def test_polars_needs_neither_pandas_nor_pyarrow() -> None:
    script = """
        import sys
        sys.modules["pandas"] = sys.modules["pyarrow"] = None
        import polars, springloom
        edges = polars.DataFrame({"source": ["a"], "target": ["b"], "kind": ["x"]})
        class Stream:
            __arrow_c_stream__ = edges.__arrow_c_stream__
        print(springloom.layout(edges).to_polars()["id"].to_list(), springloom.layout(Stream()).nodes)
    """
    assert run_script(script) == "['a', 'b'] ['a', 'b']\n"
