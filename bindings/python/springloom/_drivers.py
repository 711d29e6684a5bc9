"""The environment that GPU drivers read."""

import os
import sys


def silence_device_selection() -> None:
    """Outside a desktop, Mesa prints "error: XDG_RUNTIME_DIR is invalid" whenever it is loaded.

    There it has no display to select a device by, and only the environment can switch that off.
    """
    hints = ("XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME")
    if sys.platform == "linux" and not any(name in os.environ for name in hints):
        os.environ.setdefault("NODEVICE_SELECT", "1")
