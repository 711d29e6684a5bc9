"""A finished layout."""

import html
import json
from collections.abc import Collection, Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core, _keywords, _options
from ._attributes import Attribute
from ._options import LOOKS, Options
from ._parts import Parts, numbered, points

if TYPE_CHECKING:
    import pandas
    import polars

_SAVE_KEYWORDS = {*_keywords.SaveOptions.__optional_keys__, *LOOKS}
# A larger page would make the notebook too heavy to save and open.
MAX_NOTEBOOK_PAGE_BYTES = 25_000_000
NOTEBOOK_PAGE_HEIGHT = 560
NOTEBOOK_IMAGE_SIZE = (900, 600)


class Layout:
    """A graph with a position for each node, as `layout` and `Simulation.layout` return it.

    It can be pickled, and passed as a graph to go on from. In a notebook it shows as a page.

    Attributes
    ----------
    positions : ndarray
        A row of x, y and perhaps z for each of `nodes`. Changing it does not change what is saved.
    summary : dict
        How the run went, under the keys of ``springloom layout --json``.
    """

    __module__ = "springloom"

    def __init__(
        self,
        inner: _core.Layout,
        nodes: Sequence[Hashable],
        summary: dict[str, Any],
        options: Options,
    ) -> None:
        self._inner, self._nodes = inner, nodes
        kept = options.pick("threads", "quiet", "image_size", "annotate")
        self._options = Options("Layout", kept, kept)
        dimensions = inner.view.values()["dimensions"]
        self.positions: NDArray[np.float64] = points(inner.positions())[:, :dimensions].astype(
            float
        )
        self.summary = summary

    @cached_property
    def nodes(self) -> list[Any]:
        """The input's own node objects, in its order."""
        return list(self._nodes)

    @cached_property
    def communities(self) -> NDArray[np.int64]:
        """Each node's community, numbered from the largest down, and from 1 as in the legend."""
        return np.frombuffer(self._graph.communities(), np.uint32).astype(np.int64) + 1

    @cached_property
    def components(self) -> NDArray[np.int64]:
        """Each node's connected component, numbered like `communities`."""
        return np.frombuffer(self._graph.components(), np.uint32).astype(np.int64) + 1

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        """For each edge as it was given, the rows of its source and target in `positions`."""
        return np.frombuffer(self._graph.edges(), np.uint32).astype(np.int64).reshape(-1, 2)

    @cached_property
    def _graph(self) -> _core.Graph:
        return self._inner.graph()

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return numbered(self._nodes)

    def position(self, node: Hashable) -> NDArray[np.float64]:
        """One node's coordinates."""
        if not isinstance(node, Hashable) or node not in self._rows:
            raise ValueError(f"`node`: there is no node {node!r}")
        return np.array(self.positions[self._rows[node]])

    def to_dict(self) -> dict[Any, NDArray[np.float64]]:
        """``{node: coordinates}``, as `networkx.draw` takes it."""
        return dict(zip(self._nodes, self.positions.copy(), strict=True))

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each node: ``id``, ``x``, ``y``, perhaps ``z``, and its attributes."""
        import pandas

        columns: dict[str, Any] = {"id": pandas.Series(self.nodes)}
        for name, values in self._columns().items():
            series = pandas.Series(values)
            is_text = pandas.api.types.infer_dtype(series) in ("string", "empty")
            columns[name] = (
                series.convert_dtypes() if values.dtype == object and not is_text else series
            )
        return pandas.DataFrame(columns)

    def to_polars(self) -> "polars.DataFrame":
        """As `to_pandas`. Unless the nodes are all strings or all integers, ``id`` is their text."""
        import polars

        are_alike = set(map(type, self._nodes)) in ({str}, {int})
        columns: dict[str, Any] = {"id": self.nodes if are_alike else self._graph.ids()}
        for name, values in self._columns().items():
            columns[name] = values.tolist() if values.dtype == object else values
        return polars.DataFrame(columns, nan_to_null=True)

    def _columns(self) -> dict[str, NDArray[Any]]:
        columns = dict(zip("xyz", self.positions.T.copy(), strict=False))
        for attribute in map(Attribute.from_rust, self._graph.node_attributes()):
            name = attribute.name
            while name == "id" or name in columns:
                name += "_attribute"
            columns[name] = attribute.to_objects()
        return columns

    def measures(self, *, exact: bool = False) -> dict[str, Any]:
        """How good the drawing is: ``crossings``, ``stress``, ``neighbourhood`` and more.

        The keys are those of ``springloom measure --json``, and a measure that the drawing does not
        define is None. Large graphs are sampled, with ``standard_errors``, unless `exact` is true.
        """
        is_exact = _options.switch("exact", exact)
        return dict(json.loads(self._inner.measures(is_exact, self._options.worker())))

    def with_style(self, **looks: Unpack[_keywords.Style]) -> Self:
        """The same layout with other looks, such as ``color="community"``, to show or to save."""
        options = Options("with_style", looks, {*_keywords.Style.__optional_keys__, *LOOKS})
        styled = type(self)(self._styled(options), self._nodes, self.summary, self._options)
        styled.positions = self.positions.copy()
        return styled

    def _styled(self, options: Options) -> _core.Layout:
        return self._inner.with_style(self._inner.view.overruled(options.tuning(), False))

    def _export_arguments(self, options: Options) -> dict[str, Any]:
        return self._options.pick("image_size", "annotate") | options

    def save(self, path: _keywords.Path, **options: Unpack[_keywords.SaveOptions]) -> None:
        """Writes the file that ``springloom layout -o PATH`` writes.

        The extension picks the format: ``csv``, ``tsv``, ``json``, ``gexf``, ``graphml``, ``gml``,
        ``dot``, the pictures ``svg`` and ``png``, or the page ``html``. A further ``.gz``
        compresses. The keywords are the looks (see `layout`), ``image_size`` and ``annotate``.
        """
        checked, name = Options("save", options, _SAVE_KEYWORDS), _options.path("path", path)
        _core.check_output("path", name)
        export, worker = self._export_arguments(checked), self._options.worker()
        losses = self._styled(checked).save(name, export, worker)
        self._options.warn(*(f"{name}: {loss}" for loss in losses))

    def save_edges(self, path: _keywords.Path) -> None:
        """Writes the edge table, as ``.csv`` or ``.tsv``."""
        name = _options.path("path", path)
        _core.check_output("edges_out", name)
        self._graph.save_edges(name)

    def to_bytes(self, format: str, **options: Unpack[_keywords.SaveOptions]) -> bytes:
        """What `save` writes for the extension `format`. Labels get only the bundled font."""
        checked = Options("to_bytes", options, _SAVE_KEYWORDS)
        extension = _options.text("format", format).lower().removeprefix(".")
        export, worker = self._export_arguments(checked), self._options.worker()
        content, losses = self._styled(checked).write(extension, export, worker)
        self._options.warn(*losses)
        return content

    def _repr_html_(self) -> str | None:
        page = self.to_bytes("html")
        if len(page) > MAX_NOTEBOOK_PAGE_BYTES:
            return None
        # Without allow-same-origin, the page cannot reach the notebook or its server.
        return (
            f'<iframe sandbox="allow-scripts" title="Graph layout" style="width: 100%; height: '
            f'{NOTEBOOK_PAGE_HEIGHT}px; border: 0" srcdoc="{html.escape(page.decode())}"></iframe>'
        )

    def _repr_png_(self) -> bytes:
        return self.to_bytes("png", image_size=self._options.get("image_size", NOTEBOOK_IMAGE_SIZE))

    def _repr_mimebundle_(
        self, include: Collection[str] | None = None, exclude: Collection[str] | None = None
    ) -> dict[str, str | bytes]:
        makers = {"text/html": self._repr_html_, "image/png": self._repr_png_}
        wanted = (
            kind for kind in makers if kind in (include or makers) and kind not in (exclude or ())
        )
        return {kind: content for kind in wanted if (content := makers[kind]()) is not None}

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        nodes, dimensions = self.positions.shape
        return f"<springloom.Layout of {nodes:,} nodes and {self.summary['edges']:,} edges in {dimensions}D>"

    def __getstate__(self) -> tuple[Any, ...]:
        arguments = self._nodes, self.summary, self._options
        return Parts.of(self._graph), self._inner.view, arguments, self.positions

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        parts, view, (nodes, summary, options), positions = state
        Layout.__init__(
            self, _core.Layout(parts.build(options.worker()), view), nodes, summary, options
        )
        self.positions = positions
