#!/usr/bin/env python3
"""Holds src/ to docs/architecture.md: imports run one way, and only the command names flags."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

SOURCE = Path(__file__).resolve().parent.parent / "src"
BASE = {"setting", "options", "xml_text"}
SIMULATING = BASE | {"graph", "physics", "measure", "backend", "simulation"}
CORE = SIMULATING | {"formats", "scene", "session"}
MAY_IMPORT: dict[str, set[str]] = {
    **{name: set() for name in BASE},
    "graph": BASE,
    "physics": BASE | {"graph"},
    "measure": BASE | {"graph"},
    "formats": BASE | {"graph"},
    "scene": BASE | {"graph"},
    "backend": BASE | {"graph", "physics"},
    "simulation": SIMULATING,
    "render": {"scene", "backend"},
    "session": CORE,
    "viewer": BASE | {"graph", "scene", "render", "backend", "session"},
    "native": CORE | {"render", "viewer"},
    "cli": set(),
}
USE = re.compile(r"^\s*(pub(?:\(\w+\))? )?use ([^;]+);", re.MULTILINE)
FLAG = re.compile(r'"(?:[^"\n]*[ (])?--[a-z]{2,}')


def sources() -> Iterator[tuple[Module, str]]:
    """Each module's code, without comments and tests."""
    for path in sorted(SOURCE.rglob("*.rs")):
        module = path.relative_to(SOURCE).with_suffix("").parts
        if "tests" not in module and module not in [("lib",), ("main",)]:
            code = re.split(r"#\[cfg\(test\)\]\n(?:mod \w+ \{|impl)", path.read_text())[0]
            yield (module[:-1] if module[-1] == "mod" else module), re.sub(r"//.*", "", code)


def expand(tree: str) -> list[Module]:
    """The paths in the tree of a `use`."""
    tree = re.sub(r" as \w+", "", tree)
    while found := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = [found[1] + item.strip() for item in found[2].split(",") if item.strip()]
        tree = tree[: found.start()] + ",".join(items) + tree[found.end() :]
    return [tuple(path.strip().split("::")) for path in tree.split(",")]


def absolute(module: Module, path: Module) -> Module:
    if path[0] == "crate":
        return path[1:]
    while path[0] == "super":
        module, path = module[:-1], path[1:]
    return module + path


def main() -> int:
    code_of = dict(sources())
    exports: dict[Module, Module] = {}
    used: dict[Module, list[Module]] = {module: [] for module in code_of}
    for module, code in code_of.items():
        for is_export, tree in USE.findall(code):
            for path in expand(tree):
                if path[0] in ("crate", "super") or (*module, path[0]) in code_of:
                    if is_export:
                        exports[(*module, path[-1])] = absolute(module, path)
                    else:
                        used[module].append(absolute(module, path))
        for inline in re.findall(r"(?<![\w:$])\w+(?:::\w+)+", USE.sub("", code)):
            path = tuple(inline.split("::"))
            if path[0] in ("crate", "super") or (*module, path[0]) in code_of:
                used[module].append(absolute(module, path))

    def home(path: Module) -> Module:
        """The module that defines what `path` names; empty for an export of the crate's root."""
        while path and path not in code_of:
            path = exports.get(path, path[:-1]) if exports.get(path) != path else path[:-1]
        return path

    imports = {
        module: {home(path) for path in paths} - {module, ()} for module, paths in used.items()
    }
    faults = [
        f"{'::'.join(module)} may not import {'::'.join(other)}"
        for module, others in imports.items()
        for other in sorted(others)
        if other[0] not in MAY_IMPORT[module[0]] | {module[0]}
    ]
    faults += [
        f"{'::'.join(module)} names a flag; write option `name` instead"
        for module, code in code_of.items()
        if module[0] != "cli" and FLAG.search(code)
    ]
    while True:
        try:
            TopologicalSorter(imports).prepare()
            break
        except CycleError as error:
            circle: list[Module] = error.args[1]
            faults.append("a circle of imports: " + " <- ".join(map("::".join, circle)))
            imports[circle[1]].remove(circle[0])
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
