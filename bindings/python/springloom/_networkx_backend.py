"""The NetworkX backend, for ``networkx.forceatlas2_layout(G, backend="springloom")``."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _networkx
from ._attributes import Attribute
from ._options import number, wrong_type
from ._parts import Parts

Anything = TypeVar("Anything")

DEFAULT_ITERATIONS = 100


def convert_from_nx(graph: Anything, *_: object, **__: object) -> Anything:
    """The layout reads the graph itself, and so can store positions in it."""
    return graph


def convert_to_nx(result: Anything, **_: object) -> Anything:
    return result


def can_run(name: str, args: Sequence[object], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or why not. NetworkX then runs its own code, unless this backend was named."""
    pos = args[1] if len(args) > 1 else kwargs.get("pos")
    dimensions = kwargs.get("dim", 2)
    if isinstance(pos, Mapping) and pos:
        dimensions = np.size(next(iter(pos.values())))
    if dimensions not in (2, 3):
        return "springloom lays out in 2 or 3 dimensions"
    if kwargs.get("distributed_action"):
        return "springloom has no `distributed_action`"
    return True


def forceatlas2_layout(
    G: Any,
    pos: Mapping[Any, ArrayLike] | None = None,
    *,
    max_iter: int = DEFAULT_ITERATIONS,
    jitter_tolerance: float = 1.0,
    scaling_ratio: float = 2.0,
    gravity: float = 1.0,
    distributed_action: bool = False,
    strong_gravity: bool = False,
    node_mass: Mapping[Any, float] | None = None,
    node_size: Mapping[Any, float] | None = None,
    weight: Hashable = None,
    linlog: bool = False,
    seed: _networkx.Seed = None,
    dim: int = 2,
    store_pos_as: str | None = None,
) -> _networkx.Positions:
    # Nothing was converted, so NetworkX's warning about a stale conversion would mislead.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("springloom", None)
    parts = _networkx.structure(G, weight)
    given = _networkx.given_positions(pos, parts)
    dim = dim if given is None else given.shape[1]
    settings = _networkx.common_settings("max_iter", max_iter, DEFAULT_ITERATIONS, dim, seed)
    if not 0 <= number("scaling_ratio", scaling_ratio) <= 10_000:
        raise ValueError(f"`scaling_ratio` must be from 0 to 10000, not {scaling_ratio}")
    settings |= {"model": "forceatlas2", "charge": scaling_ratio, "gravity": gravity}
    settings |= {"strong_gravity": bool(strong_gravity), "linlog": bool(linlog)}
    if node_mass is not None:
        # The model gives each node the mass of its degree plus 1, and a charge multiplies that.
        masses = _amounts("node_mass", node_mass, parts, np.nan)
        pairs = np.unique(np.sort(parts.edges[parts.edges[:, 0] != parts.edges[:, 1]]), axis=0)
        charges = masses / (np.bincount(pairs.ravel(), minlength=len(masses)) + 1)
        parts.node_attributes.append(Attribute("node_mass", "number", charges, []))
        settings["node_charge"] = "node_mass"
    if node_size is not None:
        radii = _amounts("node_size", node_size, parts, 1.0)
        parts.node_attributes.append(Attribute("node_size", "number", radii, []))
        settings |= {"size": "node_size", "no_overlap": True}
    if not parts.nodes:
        return {}
    return _networkx.result(G, parts, _networkx.simulate(parts, given, [], settings), store_pos_as)


def _amounts(name: str, by_node: object, parts: Parts, default: float) -> NDArray[np.float64]:
    if not isinstance(by_node, Mapping):
        raise wrong_type(name, "a dictionary of numbers by node", by_node)
    amounts = np.array([number(name, by_node.get(node, default)) for node in parts.nodes])
    if ((amounts < 0) | (amounts > 1e6)).any():
        raise ValueError(f"`{name}` must hold numbers from 0 to a million")
    return amounts
