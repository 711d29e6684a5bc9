import doctest
import re
from pathlib import Path

import pytest
from support import run_script

import springloom

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"


@pytest.mark.usefixtures("display")
def test_the_snippets_of_the_manual_run(monkeypatch: pytest.MonkeyPatch) -> None:
    # Compiling would take scanpy far longer than running.
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    snippets = re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    check = "print(len(coordinates), cells.obsm['X_springloom'].shape)"
    assert run_script("\n".join([*snippets, check])) == "34 (200, 2)\n"
    assert Path("club.html").exists()


def test_the_examples_in_docstrings_run() -> None:
    for documented in springloom, springloom.Simulation:
        names = {"Simulation": springloom.Simulation}
        examples = doctest.DocTestParser().get_doctest(str(documented.__doc__), names, "", None, 0)
        results = doctest.DocTestRunner().run(examples)
        assert results.attempted and not results.failed
