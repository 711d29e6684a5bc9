"""Warnings and progress."""

import contextlib
import inspect
import sys
import time
import warnings
from collections.abc import Iterator

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.25
BAR_WIDTH = 30


class SpringloomWarning(UserWarning):
    """Something was guessed, merged or left out, or the GPU failed and the CPU took over."""


def warn(message: str) -> None:
    """Attributes the warning to the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SpringloomWarning, stacklevel=level)


def _is_watched() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    try:
        return hasattr(shell, "kernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):
        return False


class Progress:
    """A bar on standard error. By default it shows for long work, on a terminal or in a notebook."""

    def __init__(self, is_wanted: bool | None) -> None:
        self._is_wanted = is_wanted
        self._stage: str | None = None
        self._started = self._next_draw = 0.0
        self._width = 0

    @contextlib.contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Shows the bar while the block runs, unless an outer block does."""
        is_shown = _is_watched() if self._is_wanted is None else self._is_wanted
        if not is_shown or self._stage is not None:
            yield
            return
        self._stage, self._started = name, time.monotonic()
        self._next_draw = self._started + (0 if self._is_wanted else QUIET_SECONDS)
        try:
            yield
        finally:
            if self._width:
                self._write(" " * self._width + "\r")
            self._stage, self._width = None, 0

    def __call__(self, share: float) -> None:
        now = time.monotonic()
        if self._stage is None or now < self._next_draw:
            return
        share = min(share, 1.0)
        bar = ("#" * round(share * BAR_WIDTH)).ljust(BAR_WIDTH, "-")
        line = f"springloom: {self._stage} {bar} {share:4.0%}, {now - self._started:.0f} s"
        self._next_draw, self._width = now + REDRAW_SECONDS, len(line)
        self._write(line)

    @staticmethod
    def _write(text: str) -> None:
        # A closed stream is no reason to give up the layout.
        with contextlib.suppress(AttributeError, OSError, ValueError):
            sys.stderr.write("\r" + text)
            sys.stderr.flush()
