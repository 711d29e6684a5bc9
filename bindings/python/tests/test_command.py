import os
import re
import signal
import subprocess
import sys
import time
import typing
from pathlib import Path

import pytest
from support import COMMAND, TIMEOUT_SECONDS, run

import springloom
from springloom import _core, _keywords


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "springloom"]])
def test_the_exit_status_tells_success_failure_and_a_wrong_call(command: list[str]) -> None:
    assert run(*command, "--version").stdout == f"springloom {springloom.__version__}\n"
    generated = run(*command, "generate", "grid", "--nodes", "4", "-o", "-")
    assert (generated.returncode, len(generated.stdout.splitlines())) == (0, 4)
    assert run(*command, "info", "missing.csv").returncode == 1
    wrong = run(*command, "layout", "--nope")
    assert wrong.returncode == 2 and "Usage: springloom layout" in wrong.stderr


def start(*words: str) -> subprocess.Popen[bytes]:
    # A shell starts a background job with Ctrl-C ignored, and children inherit that.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen([COMMAND, *words])
    finally:
        signal.signal(signal.SIGINT, usual)


def test_ctrl_c_writes_the_layout_as_it_stands() -> None:
    Path("edges.txt").write_text("a b\n")
    endless = str(10**12)
    with start(
        "layout", "edges.txt", "--ticks", endless, "--every", endless, "-o", "map.csv"
    ) as child:
        while child.poll() is None and not Path("map-000000.csv").exists():
            time.sleep(0.05)
        child.send_signal(signal.SIGINT)
        assert child.wait(TIMEOUT_SECONDS) == 130
    assert Path("map.csv").read_text().startswith("id,x,y\na,")


def test_ctrl_c_ends_the_command_while_it_reads() -> None:
    os.mkfifo("pipe")
    with start("info", "pipe") as child, open("pipe", "w"):
        child.send_signal(signal.SIGINT)
        assert child.wait(TIMEOUT_SECONDS) == -signal.SIGINT


@pytest.mark.parametrize(
    ("words", "keywords"), [(["layout"], _keywords.LayoutOptions), ([], _keywords.ViewOptions)]
)
def test_every_option_is_a_keyword(words: list[str], keywords: type) -> None:
    flags = re.findall(
        r"^ {2,6}(?:-\w, )?--([a-z-]+)", run(COMMAND, *words, "--help").stdout, re.MULTILINE
    )
    left_out = {flag.replace("-", "_") for flag in flags} - typing.get_type_hints(keywords).keys()
    assert len(flags) > 50 and left_out <= {"help", "version", "json", "verbose"}


def test_the_typed_keywords_are_the_declared_settings() -> None:
    types = {
        "switch": bool,
        "number": float,
        "count": int,
        "text": str,
        "size": tuple[float, float],
    }
    defaults = _core.View({}, [], False).values()
    for keywords, declared in zip(
        [_keywords.Settings, _keywords.Style], _core.declared(), strict=True
    ):
        expected: dict[str, object] = {}
        for key, kind, choices, _ in declared:
            hint: typing.Any = int if key == "dimensions" else types.get(kind)
            hint = hint or typing.Literal.__getitem__(tuple(choices))
            expected[key] = hint | None if defaults[key] is None else hint
            expected |= {f"no_{key}": bool} if defaults[key] is True else {}
        assert typing.get_type_hints(keywords) == expected
        assert all(f"\n{key} = " in str(springloom.layout.__doc__) for key, *_ in declared)
