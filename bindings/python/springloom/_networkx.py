"""Layouts with the arguments and the results of NetworkX's."""

import math
import numbers
import time
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._graphs import convert, is_sparse, networkx_structure, recorded_weights
from ._job import Job, coordinates, start_positions
from ._node_tables import in_space, node_list
from ._options import DEFAULT_VIEW, Options, count, number, wrong_type
from ._parts import Parts, look_up, numbered
from ._simulation import Simulation
from ._tables import as_table, is_from

Positions: TypeAlias = dict[Any, NDArray[np.float64]]
Seed: TypeAlias = int | np.random.RandomState | np.random.Generator | None

DEFAULT_ITERATIONS = 50


def spring_layout(
    G: object,
    k: float | None = None,
    pos: Mapping[Any, ArrayLike] | None = None,
    fixed: Iterable[Hashable] | None = None,
    iterations: int = DEFAULT_ITERATIONS,
    threshold: float = 1e-4,
    weight: Hashable = "weight",
    scale: float | None = 1,
    center: ArrayLike | None = None,
    dim: int = 2,
    seed: Seed = None,
    store_pos_as: str | None = None,
    *,
    method: str = "auto",
    gravity: float = 1.0,
) -> Positions:
    """Replaces `networkx.spring_layout`: the same arguments and result, by springloom's forces.

    Parameters
    ----------
    G
        A NetworkX graph or a list of nodes; also igraph, a sparse matrix, or an array or table
        of edges.
    k
        About the length of an edge, by default ``1 / sqrt(n)`` of the extent of `pos`. It only
        sets the unit, so it has no effect where the result is rescaled.
    pos
        Where to start, for all nodes or some.
    fixed
        Nodes that stay where `pos` puts them. The result is then not rescaled.
    iterations
        Below 50, the most ticks on the full graph. Otherwise the layout runs until it rests.
    weight
        The edge attribute of the weights, or None. An edge without it weighs 1.
    scale, center
        The result is centred on `center`, and reaches `scale` from it. None leaves it as it is.
    dim
        2 or 3.
    seed
        A number, or a generator of NumPy's. None draws from NumPy's global one.
    store_pos_as
        Also stores the positions in this node attribute of `G`.
    threshold, method, gravity
        Accepted and not used. Components are packed together, and need no gravity.

    Returns
    -------
    dict
        An array of coordinates for each node.
    """
    if method not in ("auto", "force", "energy"):
        raise ValueError(f'`method` must be "auto", "force" or "energy", not {method!r}')
    number("threshold", threshold)
    number("gravity", gravity)
    settings = common_settings("iterations", iterations, DEFAULT_ITERATIONS, dim, seed)
    centre = np.zeros(dim) if center is None else coordinates("center", center)
    if centre.shape != (dim,):
        raise ValueError("length of `center` coordinates must match dimension of layout")
    if k is not None and not 0 < number("k", k) < math.inf:
        raise ValueError(f"`k` must be above 0 and finite, not {k}")
    if scale is not None and not math.isfinite(number("scale", scale)):
        raise ValueError(f"`scale` must be finite, not {scale}")
    parts = structure(G, weight)
    given = given_positions(pos, parts)
    if given is not None and given.shape[1] != dim:
        raise ValueError(
            f"`pos` has {given.shape[1]} coordinates for each node, but `dim` is {dim}"
        )
    pins = look_up(numbered(parts.nodes), [] if fixed is None else _checked_fixed(fixed, pos))
    pins = pins[pins >= 0]
    if len(parts.nodes) <= 1:
        return result(G, parts, np.tile(centre, (len(parts.nodes), 1)), store_pos_as)

    # The simulation has edges of about 1 around the origin, where single precision is finest.
    origin, extent = np.zeros(dim), 1.0
    if given is not None:
        origin = np.nanmean(given, axis=0)
        extent = (np.nanmax(given, axis=0) - np.nanmin(given, axis=0)).max() or 1.0
    is_rescaled = fixed is None and scale is not None
    unit = extent / math.sqrt(len(parts.nodes)) if k is None or is_rescaled else float(k)
    start = None if given is None else (given - origin) / unit
    positions = simulate(parts, start, pins.tolist(), settings) * unit + origin
    if given is not None:
        positions[pins] = given[pins]
    if scale is not None and is_rescaled:
        positions -= positions.mean(axis=0)
        positions = positions / (np.abs(positions).max() or 1.0) * scale + centre
    return result(G, parts, positions, store_pos_as)


def _checked_fixed(
    fixed: Iterable[Hashable], pos: Mapping[Any, ArrayLike] | None
) -> list[Hashable]:
    # NetworkX takes a string for a list of one-letter nodes.
    nodes = node_list("fixed", list(fixed) if isinstance(fixed, str) else fixed)
    if pos is None or not all(node in pos for node in nodes):
        raise ValueError("nodes are fixed without positions given: `pos` must hold each of `fixed`")
    return nodes


def common_settings(name: str, limit: int, usual: int, dim: int, seed: Seed) -> dict[str, Any]:
    """A `limit` of iterations below the `usual` one ends the run early."""
    settings: dict[str, Any] = {"dimensions": count("dim", dim, 2, 3), "seed": _seed_number(seed)}
    if count(name, limit) < usual:
        settings["max_ticks" if limit else "ticks"] = limit
    return settings


def _seed_number(seed: Any) -> int:
    if isinstance(seed, numbers.Integral):
        return count("seed", int(seed))
    if (
        seed is None
        or seed is np.random
        or isinstance(seed, np.random.RandomState | np.random.Generator)
    ):
        return int.from_bytes((np.random if seed is None else seed).bytes(4))
    raise ValueError(f"`seed` must be a number, a generator of NumPy's or None, not {seed!r}")


def structure(graph: Any, weight: Hashable) -> Parts:
    """Nodes, edges and weights. As in NetworkX, anything else that is iterable lists nodes."""
    if not isinstance(weight, Hashable):
        raise wrong_type("weight", "an attribute's name or None", weight)
    if is_from(graph, "networkx", "Graph"):
        parts, records = networkx_structure(graph)
        parts.weights = None if weight is None else recorded_weights(records, weight)
        return parts
    is_edge_list = (isinstance(graph, np.ndarray) and graph.ndim == 2) or as_table(
        graph
    ) is not None
    if is_edge_list or is_from(graph, "igraph", "Graph") or is_sparse(graph):
        return convert(graph, Options("spring_layout", {"weight": weight}, ["weight"]))
    if not isinstance(graph, Iterable):
        raise wrong_type("G", "a graph or a list of nodes", graph)
    nodes = node_list("G", list(graph) if isinstance(graph, str) else graph)
    return Parts(list(dict.fromkeys(nodes)), np.empty((0, 2), np.int64))


def given_positions(pos: object, parts: Parts) -> NDArray[np.float64] | None:
    """As in NetworkX, keys that are no nodes are ignored."""
    if pos is None:
        return None
    if not isinstance(pos, Mapping):
        raise wrong_type("pos", "a dictionary of coordinates by node", pos)
    return start_positions({node: pos[node] for node in parts.nodes if node in pos}, parts.nodes)


def simulate(
    parts: Parts, start: NDArray[np.float64] | None, pins: list[int], keywords: dict[str, Any]
) -> NDArray[np.float64]:
    options = Options("layout", keywords, keywords)
    parts.positions = None if start is None else in_space(start)
    view = DEFAULT_VIEW.overruled(options.tuning(), start is not None).with_pins(pins)
    job = Job(parts.build(options.worker()), parts.nodes, view)
    return Simulation._of(job, options, time.monotonic()).run().positions


def result(
    graph: Any, parts: Parts, positions: NDArray[np.float64], attribute: str | None
) -> Positions:
    by_node = dict(zip(parts.nodes, positions, strict=True))
    if attribute is not None and is_from(graph, "networkx", "Graph"):
        for node, position in by_node.items():
            graph.nodes[node][attribute] = position
    return by_node
