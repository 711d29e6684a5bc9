"""Force-directed layout for large graphs, on a GPU or with SIMD on the CPU.

>>> import springloom
>>> layout = springloom.layout([("warp", "cloth"), ("weft", "cloth")])
>>> layout.nodes, layout.positions.shape
(['warp', 'cloth', 'weft'], (3, 2))

`layout` runs to the end, `spring_layout` replaces NetworkX's function of that name, a `Simulation`
goes step by step, and `view` opens the window.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = [
    "Layout",
    "LayoutOptions",
    "Simulation",
    "SpringloomWarning",
    "__version__",
    "layout",
    "measure",
    "spring_layout",
    "view",
]

if TYPE_CHECKING:
    from ._core import __version__
    from ._functions import layout, measure
    from ._keywords import LayoutOptions
    from ._layout import Layout
    from ._messages import SpringloomWarning
    from ._networkx import spring_layout
    from ._simulation import Simulation
    from ._window import view
else:
    # `import networkx` and the command both import this package, and neither should load NumPy.
    _MODULES = {
        "Layout": "_layout",
        "LayoutOptions": "_keywords",
        "Simulation": "_simulation",
        "SpringloomWarning": "_messages",
        "__version__": "_core",
        "layout": "_functions",
        "measure": "_functions",
        "spring_layout": "_networkx",
        "view": "_window",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
