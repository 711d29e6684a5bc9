"""Checking keyword arguments. Their types are checked here, and a setting's limits in Rust."""

import difflib
import inspect
import numbers
import os
import re
import reprlib
import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np

from . import _core
from ._messages import Progress, warn

Check: TypeAlias = Callable[[str, Any], Any]
Documented = TypeVar("Documented")


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"`{name}` must be {expected}, not {reprlib.repr(value)}")


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def switch(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"`{name}` is too large") from None


def count(name: str, value: object, least: int = 0, most: int = 2**64 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "a whole number", value)
    if not least <= int(value) <= most:
        raise ValueError(f"`{name}` must be from {least} to {most}, not {value}")
    return int(value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return value.encode(errors="backslashreplace").decode()


def path(name: str, value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(name, "a path", value)
    return os.fsdecode(value)


def _paths(name: str, value: object) -> list[str]:
    return [path(name, each) for each in (value if isinstance(value, list | tuple) else [value])]


def _size(name: str, value: object, side: Check = number) -> tuple[Any, Any]:
    if isinstance(value, str) and (sides := re.fullmatch(r"(\d+)x(\d+)", value)):
        value = int(sides[1]), int(sides[2])
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise wrong_type(name, "a width and a height", value)
    return side(name, value[0]), side(name, value[1])


def _name_or_number(name: str, value: object) -> str:
    return str(count(name, value)) if isinstance(value, numbers.Integral) else text(name, value)


def _delimiter(name: str, value: object) -> int:
    given = text(name, value)
    character = {"tab": "\t", "\\t": "\t", "space": " "}.get(given.lower(), given)
    if len(character) != 1 or not character.isascii() or character in '"\r\n':
        raise ValueError(f"`{name}` must be one ASCII character other than a quote, not {value!r}")
    return ord(character)


def _project(name: str, value: object) -> bool:
    if isinstance(value, str) and value != "best":
        raise ValueError(f'`{name}` must be "best", True or False, not {value!r}')
    return isinstance(value, str) or switch(name, value)


_SETTINGS, _LOOKS = _core.declared()
SETTINGS = [key for key, *_ in _SETTINGS]
LOOKS = [key for key, *_ in _LOOKS]
DEFAULT_VIEW = _core.View({}, [], False)
_DEFAULTS = DEFAULT_VIEW.values()

_CHECK_OF_KIND: dict[str, Check] = {
    "switch": switch,
    "number": number,
    "count": count,
    "size": _size,
    "choice": _name_or_number,
    "text": text,
}
_SWITCHES = "annotate directed header ignore_view no_overlap progress quiet system_dialogs vsync"
# Any other keyword is checked where the graph is known.
_CHECKS: dict[str, Check] = {
    **{key: _CHECK_OF_KIND[kind] for key, kind, *_ in _SETTINGS + _LOOKS},
    **dict.fromkeys(_SWITCHES.split(), switch),
    **dict.fromkeys(["backend", "best", "encoding", "format", "simd", "title", "until"], text),
    **dict.fromkeys(["edges_out", "measures", "timings"], path),
    **dict.fromkeys(["every", "frames"], partial(count, least=1)),
    **dict.fromkeys(["ticks_per_frame", "tries"], partial(count, least=1, most=2**32 - 1)),
    "adapter": _name_or_number,
    "delimiter": _delimiter,
    "image_size": partial(_size, side=partial(count, least=16, most=32_768)),
    "output": _paths,
    "project": _project,
    "threads": partial(count, least=1, most=1024),
    "window_size": partial(_size, side=partial(count, least=1, most=16_384)),
}
# For the other keywords, None asks for the default.
_TAKES_NONE = {"weight", *(key for key, default in _DEFAULTS.items() if default is None)}


class Options(dict[str, Any]):
    """The keywords that a function was given, checked, and each under its main name."""

    def __init__(self, function: str, keywords: Mapping[str, object], known: Iterable[str]) -> None:
        super().__init__()
        known = set(known)
        for keyword, given in keywords.items():
            if keyword not in known:
                similar = difflib.get_close_matches(keyword, known, 1)
                hint = f"; did you mean {similar[0]!r}?" if similar else ""
                raise TypeError(
                    f"{function}() got an unexpected keyword argument {keyword!r}{hint}"
                )
            name, value = "pos" if keyword == "positions" else keyword, given
            if keyword.startswith("no_") and keyword[3:] in known:
                name, value = keyword[3:], False if switch(keyword, given) else None
            if value is None and name not in _TAKES_NONE:
                continue
            if name in self:
                raise TypeError(f"{function}() got `{name}` under two names")
            self[name] = (
                _CHECKS[name](name, value) if value is not None and name in _CHECKS else value
            )

    def pick(self, *names: str) -> dict[str, Any]:
        """These keywords, with None for those not given."""
        return {name: self.get(name) for name in names}

    def tuning(self) -> dict[str, Any]:
        """The settings and looks among them."""
        return {name: value for name, value in self.items() if name in _DEFAULTS}

    def refuse(self, names: Iterable[str], reason: str) -> None:
        for name in names:
            if name in self:
                raise ValueError(f"`{name}` {reason}")

    def warn(self, *messages: str) -> None:
        for message in () if self.get("quiet") else messages:
            warn(message)

    def progress(self) -> Progress:
        return Progress(False if self.get("quiet") else self.get("progress"))

    def worker(self, progress: Progress | None = None) -> _core.Worker:
        return _core.Worker(self.get("threads", 0), progress)


def lists_settings(documented: Documented) -> Documented:
    """Appends the settings and the looks to a docstring, as Rust declares them."""
    lines = [inspect.cleandoc(documented.__doc__ or "")]
    for heading, declared in ("Settings", _SETTINGS), ("Looks", _LOOKS):
        lines += ["", heading, "-" * len(heading)]
        for key, _, choices, about in declared:
            about += f" One of {', '.join(choices)}." if choices else ""
            lines += [
                f"{key} = {_DEFAULTS[key]!r}",
                textwrap.indent(textwrap.fill(about, 90), "    "),
            ]
    documented.__doc__ = "\n".join(lines)
    return documented
