import subprocess
import sys
import textwrap
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("springloom"))
PATH = [("a", "b"), ("b", "c"), ("c", "d")]
# Only a hang takes this long.
TIMEOUT_SECONDS = 300


def run(*words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        words, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, check=False
    )


def run_script(script: str) -> str:
    """The standard output of a new interpreter, which must succeed."""
    result = run(sys.executable, "-c", textwrap.dedent(script))
    assert result.returncode == 0, result.stderr
    return result.stdout
