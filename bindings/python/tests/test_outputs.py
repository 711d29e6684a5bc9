import html
import json
import pickle
import re
from pathlib import Path
from typing import Any

import nbformat
import networkx as nx
import numpy as np
import pytest
from nbclient import NotebookClient
from support import COMMAND, PATH, run

import springloom


@pytest.fixture
def club(in_an_empty_folder: None) -> str:
    graph = nx.karate_club_graph()
    graph.graph.clear()
    nx.write_graphml(graph, "club.graphml")
    for folder in "command", "python":
        Path(folder).mkdir()
    return "club.graphml"


def files(folder: str) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in Path(folder).iterdir()}


def test_every_file_is_the_one_that_the_command_writes(club: str) -> None:
    extensions = [
        "csv",
        "tsv",
        "json",
        "gexf",
        "graphml",
        "gml",
        "dot",
        "svg",
        "png",
        "html",
        "csv.gz",
    ]
    outputs = [word for extension in extensions for word in ("-o", f"command/club.{extension}")]
    flags = "--charge 2 --color club --no-legend --image-size 300x200 --edges-out command/edges.csv"
    summary = json.loads(run(COMMAND, "layout", club, *flags.split(), *outputs, "--json").stdout)
    layout = springloom.layout(club, charge=2, edges_out="python/edges.csv")
    for extension in extensions:
        layout.save(f"python/club.{extension}", color="club", no_legend=True, image_size=(300, 200))
    assert files("python") == files("command") and len(files("python")) == len(extensions) + 1
    del summary["seconds"]
    assert summary.items() <= layout.summary.items()


def test_snapshots_and_the_log_are_those_of_the_command(club: str) -> None:
    flags = "--tries 2 --ticks 10 --every 5 -o command/map.csv.gz --measures command/log.csv"
    assert run(COMMAND, "layout", club, *flags.split()).returncode == 0
    springloom.layout(
        club, tries=2, ticks=10, every=5, output="python/map.csv.gz", measures="python/log.csv"
    )
    assert files("python") == files("command") and "map-seed2-000005.csv.gz" in files("python")


def test_the_measures_are_those_of_the_command(club: str) -> None:
    layout = springloom.layout(club, output="map.csv")
    told = run(COMMAND, "measure", club, "--positions", "map.csv", "--json").stdout
    assert layout.measures().items() <= json.loads(told)["drawings"][0].items()
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    assert springloom.measure(nx.complete_graph(4), square, exact=True)["crossings"] == 1
    with pytest.raises(ValueError, match="`pos`"):
        springloom.measure(PATH, {"a": (0, 0)})


def test_a_plan_is_followed() -> None:
    graph = nx.cubical_graph()
    layout = springloom.layout(graph, dimensions=3, project="best", tries=2, best="stress")
    assert layout.positions.shape == (8, 2) and len(layout.summary["tries"]) == 2
    assert springloom.layout(PATH, until="crossings<=0").summary["ticks"] == 0
    nx.set_node_attributes(graph, 5.0, "radius")
    parted = springloom.layout(graph, no_overlap=True, size="radius").positions
    assert min(np.linalg.norm(parted[0] - other) for other in parted[1:]) > 9.9


def test_the_gpu_and_the_threads_can_be_chosen() -> None:
    assert springloom.layout(PATH, backend="gpu", ticks=3).summary["backend"] == "gpu"
    assert (
        springloom.layout(PATH, threads=3, simd="portable").summary["adapter"]
        == "portable, 3 threads"
    )


def test_communities_and_components_follow_the_nodes() -> None:
    graph = nx.disjoint_union(nx.path_graph(2), nx.barbell_graph(5, 0))
    layout = springloom.layout(graph)
    assert layout.components.tolist() == [2] * 2 + [1] * 10
    groups = [
        set(layout.communities[part].tolist()) for part in (slice(2), slice(2, 7), slice(7, 12))
    ]
    assert groups in ([{3}, {1}, {2}], [{3}, {2}, {1}])


def test_a_data_frame_keeps_nodes_and_attributes_apart_from_coordinates() -> None:
    graph = nx.grid_2d_graph(2, 2)
    nx.set_node_attributes(graph, "east", "x")
    layout = springloom.layout(graph)
    frame = layout.to_pandas()
    assert list(frame.columns) == ["id", "x", "y", "x_attribute"]
    assert frame["id"].tolist() == list(graph)
    assert np.array_equal(frame[["x", "y"]], layout.positions)


def test_a_pickled_layout_saves_the_same_file() -> None:
    layout = springloom.layout(nx.karate_club_graph().to_directed(), charge=2, color="club")
    copy = pickle.loads(pickle.dumps(layout))
    assert (copy.nodes, copy.to_bytes("json")) == (layout.nodes, layout.to_bytes("json"))


def test_a_saved_view_is_taken_up_unless_it_is_ignored() -> None:
    first = springloom.layout(PATH, charge=3, output="view.json")
    assert springloom.Simulation("view.json").settings["charge"] == 3
    assert np.array_equal(springloom.layout("view.json").positions, first.positions)
    assert springloom.Simulation("view.json", ignore_view=True).settings["charge"] == 1


def test_a_notebook_shows_the_page_a_picture_and_progress() -> None:
    cells = [
        "import springloom\nlayout = springloom.layout([('</iframe>\"&', 'b')])\nlayout",
        "print(layout.to_bytes('html').decode(), end='')",
        (
            "import signal\n"
            "signal.signal(signal.SIGALRM, signal.default_int_handler)\n"
            "signal.alarm(4)\n"
            "try: springloom.layout([(1, 2)], ticks=10**12)\n"
            "except KeyboardInterrupt: pass"
        ),
    ]
    version: Any = nbformat.v4
    notebook = version.new_notebook(cells=[version.new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, timeout=300).execute()
    shown, printed, progress = (cell.outputs for cell in notebook.cells)
    data = shown[0].data
    frame = re.fullmatch(
        r'<iframe sandbox="allow-scripts" [^<>]* srcdoc="([^<>"]*)"></iframe>', data["text/html"]
    )
    assert frame and html.unescape(frame[1]) == "".join(output.text for output in printed)
    assert data["image/png"].startswith("iVBORw0KGgo")
    assert data["text/plain"] == "<springloom.Layout of 2 nodes and 1 edges in 2D>"
    assert "springloom: laying out" in progress[0].text
