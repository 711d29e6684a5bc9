"""The `springloom` command."""

import signal
import sys

from . import _core
from ._drivers import silence_device_selection


def main() -> int:
    """Runs the command on `sys.argv`, and returns its exit status."""
    # Python's handler would hold Ctrl-C back until the command has returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    silence_device_selection()
    return _core.command(["springloom", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
