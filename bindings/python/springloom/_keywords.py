"""The keyword arguments, typed for editors. Each is the command's option of the same name."""

from collections.abc import Hashable, Iterable, Sequence
from os import PathLike
from typing import Literal, TypeAlias, TypedDict

Path: TypeAlias = str | PathLike[str]


class Settings(TypedDict, total=False):
    """What decides a layout."""

    model: Literal["auto", "t-force", "spring", "fruchterman-reingold", "eades", "forceatlas2"]
    dimensions: int
    stiffness: float
    charge: float
    friction: float
    time_step: float
    gravity: float
    rest_length: float
    theta: float
    start: Literal["multilevel", "random", "circle", "given"]
    seed: int
    ticks: int | None
    max_ticks: int
    cooling: Literal["linear", "exponential"]
    simmer: float
    shake: int
    cutoff: float | None
    frame: tuple[float, float] | None
    grid_variant: bool
    linlog: bool
    strong_gravity: bool
    pack: bool
    no_pack: bool
    node_charge: str | None
    pin: str | None
    edge_stiffness: str | None
    edge_length: str | None


class Style(TypedDict, total=False):
    """What decides a picture."""

    color: str | None
    size: str | None
    label: str | None
    edge_color: str | None
    theme: Literal["dark", "light"] | None
    node_scale: float
    edge_width: float
    edge_opacity: float
    labels: bool
    no_labels: bool
    arrowheads: bool
    no_arrowheads: bool
    legend: bool
    no_legend: bool


class Tuning(Settings, Style, total=False):
    """What a running simulation takes."""


class SaveOptions(Style, total=False):
    """What `Layout.save` takes."""

    image_size: tuple[int, int] | None
    annotate: bool


class InputOptions(TypedDict, total=False):
    """How a graph is read."""

    weight: object
    source: Hashable
    target: Hashable
    nodes: object
    directed: bool | None
    format: str | None
    encoding: str | None
    delimiter: str | None
    header: bool | None
    no_header: bool


class StartOptions(InputOptions, Tuning, total=False):
    """What every function takes that starts a simulation."""

    pos: object
    positions: object
    fixed: Iterable[Hashable] | None
    ignore_view: bool
    backend: Literal["auto", "gpu", "cpu"]
    adapter: str | int | None
    threads: int | None
    simd: str | None
    timings: Path | None
    progress: bool | None
    quiet: bool


class SimulationOptions(StartOptions, total=False):
    """What `Simulation` takes."""

    tries: int | None
    best: str | None
    until: str | None
    project: bool | Literal["best"] | None
    no_overlap: bool


class LayoutOptions(SimulationOptions, SaveOptions, total=False):
    """What `layout` takes."""

    output: Path | Sequence[Path] | None
    edges_out: Path | None
    measures: Path | None
    every: int | None


class ViewOptions(StartOptions, total=False):
    """What `view` takes."""

    title: str | None
    window_size: tuple[int, int] | None
    frames: int | None
    ticks_per_frame: int | None
    vsync: bool
    no_vsync: bool
    system_dialogs: bool
    no_system_dialogs: bool
