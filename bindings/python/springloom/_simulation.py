"""A layout in motion."""

import json
import threading
import time
from collections import deque
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _keywords
from ._drivers import silence_device_selection
from ._job import Job, coordinates, prepare
from ._layout import Layout
from ._node_tables import node_list
from ._options import LOOKS, SETTINGS, Options, count, lists_settings, number, wrong_type
from ._parts import free_id, look_up, numbered, single_precision

MAX_TIMINGS = 4096
LOG_TICKS = 10
_TUNING_KEYWORDS = {*_keywords.Tuning.__optional_keys__, *SETTINGS, *LOOKS}
_COLUMN_SETTINGS = ("node_charge", "pin", "edge_stiffness", "edge_length")


def _plan(options: Options) -> dict[str, Any] | None:
    if "best" in options and not (options.get("tries") or options.get("project")):
        raise ValueError("`best` needs `tries` or `project`")
    plan = options.pick("tries", "best", "until")
    plan |= {name: options.get(name, False) for name in ("project", "no_overlap")}
    plan["log_every"] = options.get("every", LOG_TICKS) if "measures" in options else None
    return plan | {"radius": options.get("size")} if any(plan.values()) else None


@lists_settings
class Simulation:
    """A layout in motion: step it, watch it, retune it, and change its graph.

    >>> simulation = Simulation([("a", "b")])
    >>> simulation.step(10)
    >>> simulation.add_edge("b", "c")
    >>> simulation.pin("a", (0, 0))
    >>> simulation.retune(friction=0.3)
    >>> simulation.run().position("a")
    array([0., 0.])

    It takes the graphs and the keywords of `layout`, but for those of files to write. Changes to
    the graph wake a simulation at rest, and take effect together at the next step or look at the
    positions. A few cost time in proportion to their number, and the other nodes keep moving.

    After KeyboardInterrupt it can go on. Threads that share one take turns.
    """

    __module__ = "springloom"

    def __init__(self, graph: object, **options: Unpack[_keywords.SimulationOptions]) -> None:
        known = {*_keywords.SimulationOptions.__optional_keys__, *_TUNING_KEYWORDS}
        checked, started = Options("Simulation", options, known), time.monotonic()
        self._start(prepare(graph, checked), checked, started)

    @classmethod
    def _of(cls, job: Job, options: Options, started: float) -> Self:
        simulation = cls.__new__(cls)
        simulation._start(job, options, started)
        return simulation

    def _start(self, job: Job, options: Options, started: float) -> None:
        self._job, self._options, self._started = job, options, started
        self._progress, self._lock = options.progress(), threading.RLock()
        self._timings = deque[dict[str, float]](maxlen=MAX_TIMINGS)
        self._has_other_nodes = False
        silence_device_selection()
        hardware, worker = (
            options.pick("backend", "adapter", "simd"),
            options.worker(self._progress),
        )
        with self._progress.stage("starting"):
            self._session = _core.Session(
                job.graph, job.view, hardware, _plan(options), options.get("timings"), worker
            )
        options.warn(*self._session.take_warnings())

    # Moving on.

    def step(self, ticks: int = 1) -> None:
        """Runs so many ticks, or fewer if it comes to rest.

        A large graph first unfolds from coarser ones, whose ticks count here but not in `ticks`.
        """
        self._step(count("ticks", ticks))

    def run(self) -> Layout:
        """Runs until the graph rests, and returns the layout."""
        with self._lock:
            self._step(None)
            return self.layout()

    def _step(self, ticks: int | None) -> None:
        with self._lock, self._progress.stage("laying out"):
            self._session.step(ticks, self._options.get("tries", 1))
        self._options.warn(*self._session.take_warnings())

    # Looking.

    def layout(self) -> Layout:
        """The graph and its positions as they are now."""
        with self._lock:
            inner, status = self._session.layout(), self._status()
            graph, job = inner.graph(), self._job
            if self._has_other_nodes:
                job.nodes = list(map(self._node_of_id.__getitem__, graph.ids()))
                self._has_other_nodes = False
            summary: dict[str, Any] = {"nodes": len(job.nodes), "edges": graph.edge_count}
            for key in "backend", "adapter", "model", "seed", "ticks", "settled":
                summary[key] = status[key]
            summary |= {key: status[key] for key in ("tries", "projected_along") if status[key]}
            summary["seconds"] = time.monotonic() - self._started
            layout = Layout(inner, job.nodes, summary, self._options)
            self._restore_pins(layout.positions)
            return layout

    def _restore_pins(self, positions: NDArray[np.float64]) -> None:
        """Gives pinned nodes back the digits that single precision lost."""
        pins = {node: at for node, at in self._job.pins.items() if len(at) == positions.shape[1]}
        if pins:
            rows, exact = look_up(numbered(self._job.nodes), list(pins)), np.array([*pins.values()])
            is_unmoved = (positions[rows] == single_precision(exact)).all(axis=1) & (rows >= 0)
            positions[rows[is_unmoved]] = exact[is_unmoved]

    def _status(self) -> dict[str, Any]:
        return dict(json.loads(self._session.status()))

    @property
    def positions(self) -> NDArray[np.float64]:
        """A copy of the positions, with a row for each of `nodes`."""
        return self.layout().positions

    @property
    def nodes(self) -> list[Any]:
        """The nodes, with those that were added at the end."""
        with self._lock:
            return self.layout().nodes if self._has_other_nodes else list(self._job.nodes)

    @property
    def ticks(self) -> int:
        """The ticks on the full graph so far."""
        return int(self._status()["ticks"])

    @property
    def is_at_rest(self) -> bool:
        """Whether the run has ended, and no change is waiting."""
        return bool(self._status()["is_at_rest"])

    @property
    def progress(self) -> float:
        """About how much of the run is done, from 0 to 1."""
        return float(self._status()["progress"])

    @property
    def settings(self) -> dict[str, Any]:
        """The settings and looks in force, by their keywords."""
        return self._session.view().values()

    def timings(self) -> list[dict[str, float]]:
        """The cost of each finished tick, of the latest 4,096, ready for a data frame.

        The keys are ``tick`` (0 while a large graph unfolds), ``tick_ms``, and where the stages can
        be timed, ``sort_ms``, ``tree_ms``, ``repulsion_ms``, ``springs_ms`` and ``integrate_ms``.
        With the keyword ``timings`` they go to that file instead.
        """
        with self._lock:
            for tick, tick_ms, stages in self._session.take_timings():
                stage_ms = {f"{stage}_ms": ms for stage, ms in stages}
                self._timings.append({"tick": tick, "tick_ms": tick_ms, **stage_ms})
            return [dict(timing) for timing in self._timings]

    # Steering.

    def retune(self, **settings: Unpack[_keywords.Tuning]) -> None:
        """Changes settings or looks from the next tick on, and wakes a simulation at rest."""
        options = Options("retune", settings, _TUNING_KEYWORDS)
        options.refuse(
            ["dimensions", "start", "seed", "ticks"], "needs a new start: pass it to restart()"
        )
        self._retune(options, is_restart=False)

    def restart(self, **settings: Unpack[_keywords.Tuning]) -> None:
        """Begins anew, perhaps with other settings. The pins stay."""
        self._retune(Options("restart", settings, _TUNING_KEYWORDS), is_restart=True)

    def _retune(self, options: Options, is_restart: bool) -> None:
        options.refuse(_COLUMN_SETTINGS, "is read only when the Simulation is made")
        with self._lock, self._progress.stage("starting"):
            self._session.retune(
                self._session.view().overruled(options.tuning(), False), is_restart
            )

    def reheat(self) -> None:
        """Runs again from full heat, from where the nodes are."""
        self._session.edit([("reheat", [], [])])

    def shake(self) -> None:
        """Alternates free and damped motion before cooling again, to leave a local minimum."""
        self._session.edit([("shake", [], [])])

    def pin(self, node: Hashable, position: ArrayLike | None = None) -> None:
        """Keeps a node at `position`, or where it is now."""
        with self._lock:
            point = (
                self.layout().position(node)
                if position is None
                else coordinates("position", position)
            )
            dimensions = self.settings["dimensions"]
            if point.shape != (dimensions,):
                raise ValueError(f"`position` must be {dimensions} coordinates, not {position!r}")
            self._edit("pin", {"node": node}, *[*point.tolist(), 0.0][:3])
            self._job.pins[node] = point

    def unpin(self, node: Hashable) -> None:
        """Lets a pinned node move again."""
        with self._lock:
            self._edit("unpin", {"node": node})
            self._job.pins.pop(node, None)

    def set_charge(self, node: Hashable, charge: float) -> None:
        """Sets the factor on one node's repulsion."""
        self._edit("set_charge", {"node": node}, number("charge", charge))

    def set_stiffness(self, source: Hashable, target: Hashable, stiffness: float) -> None:
        """Sets the factor on the pull between two linked nodes."""
        ends = {"source": source, "target": target}
        self._edit("set_stiffness", ends, number("stiffness", stiffness))

    def set_length(self, source: Hashable, target: Hashable, length: float) -> None:
        """Sets the factor on the rest length between two linked nodes."""
        self._edit("set_length", {"source": source, "target": target}, number("length", length))

    # Changing the graph.

    def add_node(self, node: Hashable) -> None:
        """Adds a node, unless it is there. It starts among its neighbours."""
        self._add("add_node", "node", [[node]])

    def add_nodes(self, nodes: Iterable[Hashable]) -> None:
        """`add_node` for each."""
        self._add("add_node", "nodes", [[node] for node in node_list("nodes", nodes)])

    def add_edge(self, source: Hashable, target: Hashable) -> None:
        """Links two nodes unless they are linked, and adds either if it is new."""
        self._add("add_edge", "target", [[*node_list("source", [source]), target]])

    def add_edges(self, edges: Iterable[Iterable[Hashable]]) -> None:
        """`add_edge` for each pair."""
        if not isinstance(edges, Iterable):
            raise wrong_type("edges", "pairs of nodes", edges)
        pairs = [node_list("edges", pair) for pair in edges]
        if any(len(pair) != 2 for pair in pairs):
            raise ValueError("`edges` must hold pairs of nodes")
        self._add("add_edge", "edges", pairs)

    def remove_node(self, node: Hashable) -> None:
        """Removes a node and its edges."""
        with self._lock:
            self._has_other_nodes = True
            self._edit("remove_node", {"node": node})
            del self._node_of_id[self._id_of_node.pop(node)]
            self._job.pins.pop(node, None)

    def remove_edge(self, source: Hashable, target: Hashable) -> None:
        """Removes every edge between two nodes."""
        self._edit("remove_edge", {"source": source, "target": target})

    @cached_property
    def _node_of_id(self) -> dict[str, Hashable]:
        return dict(zip(self._job.graph.ids(), self._job.nodes, strict=True))

    @cached_property
    def _id_of_node(self) -> dict[Hashable, str]:
        return {node: node_id for node_id, node in self._node_of_id.items()}

    def _add(self, edit: str, argument: str, groups: list[list[Hashable]]) -> None:
        nodes = node_list(argument, [node for group in groups for node in group])
        if any(node is None for node in nodes):
            raise ValueError(f"`{argument}`: None cannot be a node")
        with self._lock:
            ids = self._id_of_node
            for node in nodes:
                if node not in ids:
                    ids[node] = free_id(node, self._node_of_id)
                    self._node_of_id[ids[node]] = node
            self._has_other_nodes = True
            self._session.edit([(edit, [ids[node] for node in group], []) for group in groups])

    def _edit(self, edit: str, nodes: dict[str, Hashable], *values: float) -> None:
        """`nodes` are by the names of their arguments."""
        with self._lock:
            for argument, node in nodes.items():
                if node_list(argument, [node])[0] not in self._id_of_node:
                    raise ValueError(f"`{argument}`: there is no node {node!r}")
            ids = [self._id_of_node[node] for node in nodes.values()]
            self._session.edit([(edit, ids, list(values))])

    # Ending.

    def close(self) -> None:
        """Completes the file of ``timings``, if there is one. Leaving a ``with`` block does too."""
        self._session.finish_recording()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        # Closing would wait for the tick in hand. The file is also completed when this is dropped.
        if kind is not KeyboardInterrupt:
            self.close()

    def __repr__(self) -> str:
        state = "at rest" if self.is_at_rest else "moving"
        return f"<springloom.Simulation, {state} after {self.ticks:,} ticks>"
