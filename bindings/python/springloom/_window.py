"""The window. A process can open only one, and only from its main thread, so each gets a child."""

import contextlib
import pickle
import signal
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Unpack

from . import _core, _keywords
from ._drivers import silence_device_selection
from ._job import prepare
from ._options import LOOKS, SETTINGS, Options, is_path, lists_settings, path
from ._parts import Parts

CLOSING_SECONDS = 0.5
_VIEW_KEYWORDS = {*_keywords.ViewOptions.__optional_keys__, *SETTINGS, *LOOKS}
_HARDWARE = ("backend", "adapter", "simd")
_WINDOW = (
    "title",
    "window_size",
    "vsync",
    "ticks_per_frame",
    "frames",
    "timings",
    "system_dialogs",
    "threads",
)
# The child must find the same package, wherever this process found it.
_CHILD = "import sys; sys.path[:] = sys.argv[2:]; from springloom._window import serve; serve()"


@lists_settings
def view(graph: object, **options: Unpack[_keywords.ViewOptions]) -> None:
    """Opens the window on a graph or a `Layout`, and returns when it is closed.

    It takes the graphs of `layout` and its keywords for reading, the start, the back end and the
    looks; and ``title``, ``window_size``, ``frames``, ``ticks_per_frame``, ``vsync``,
    ``system_dialogs`` and ``timings``. KeyboardInterrupt closes the window.

    Raises
    ------
    OSError
        If there is no display, or nothing to draw with.
    """
    checked = Options("view", options, _VIEW_KEYWORDS)
    if is_path(graph) and graph != "-" and not {"pos", "fixed"} & checked.keys():
        # Only the process that reads a file has the camera of its saved view.
        request: object = path("graph", graph)
    else:
        job = prepare(graph, checked)
        request = Parts.of(job.graph), job.view
        checked = Options("view", checked.pick(*_HARDWARE, *_WINDOW, "quiet"), _VIEW_KEYWORDS)
    with tempfile.TemporaryDirectory(prefix="springloom-") as name:
        folder = Path(name)
        (folder / "request").write_bytes(pickle.dumps((request, checked)))
        status = _run_child(folder)
        if not (folder / "answer").exists():
            raise OSError(f"the window's process ended with the status {status}")
        messages, error = pickle.loads((folder / "answer").read_bytes())
    checked.warn(*messages)
    if error is not None:
        raise error


def _run_child(folder: Path) -> int:
    command = [sys.executable, "-c", _CHILD, str(folder), *map(str, sys.path)]
    child = subprocess.Popen(command, stdin=subprocess.PIPE)
    try:
        return child.wait()
    finally:
        # The child closes its window when this pipe closes.
        if child.stdin is not None:
            child.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(CLOSING_SECONDS)
        child.kill()
        child.wait()


def serve() -> None:
    """The child's side: shows what the parent asked for, and answers with warnings and an error."""
    # A terminal sends Ctrl-C to both processes, and the parent deals with it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    silence_device_selection()
    folder = Path(sys.argv[1])
    request, options = pickle.loads((folder / "request").read_bytes())
    # A parent that is killed cannot clear the folder, and this file may be large.
    (folder / "request").unlink()
    messages, error = [], None
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            messages = _show(request, options)
        except (OSError, RuntimeError, TypeError, ValueError) as failure:
            error = failure
    answer = [str(warning.message) for warning in caught] + messages, error
    (folder / "answer").write_bytes(pickle.dumps(answer))


def _show(request: str | tuple[Parts, _core.View], options: Options) -> list[str]:
    arguments = options.pick(*_WINDOW, "path")
    if isinstance(request, str):
        job = prepare(request, options)
        graph, view, arguments["path"] = job.graph, job.view, request
    else:
        graph, view = request[0].build(options.worker()), request[1]
    return _core.window(graph, view, options.pick(*_HARDWARE), arguments)
