#!/usr/bin/env python3
"""Runs springloom beside its peers, and prints the tables of docs/performance.md."""

import argparse
import sys
import tempfile
from pathlib import Path

from history import build_commit
from measuring import RaceError, run
from product import Product, build
from rows import BACKEND_NAMES, ROWS, Race, default_rows


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a file")
    return Path(text).absolute()


def row_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in ROWS:
            raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(ROWS)}")
    return names


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("graphs", nargs="*", type=existing_file, help="graph files (default: generated graphs)")
    add("--only", type=row_names, metavar="ROWS", help=f"{','.join(ROWS)}; largest only if named")
    add("--against", metavar="COMMIT", help="an earlier springloom, for the rows cost and png")
    add("--backend", choices=BACKEND_NAMES, help="time ticks on one back end (default: both)")
    add("--repeats", type=positive, default=3, metavar="N", help="turns each (default: 3)")
    add("--layout-ticks", type=positive, metavar="N", help="end layouts after N ticks, not at rest")
    add("--sfdp", action="store_true", help="add Graphviz's sfdp to the layout row")
    add("--binary", type=existing_file, help="run this springloom instead of building one")
    return parser.parse_args()


def print_tables(race: Race, names: list[str]) -> bool:
    """Says whether every row ran. One that cannot does not stop the others."""
    is_complete = True
    for name, (title, make_table) in ROWS.items():
        if name not in names:
            continue
        try:
            print(f"### {title}\n\n{make_table(race)}\n", flush=True)
        except RaceError as error:
            print(f"error: {name}: {error}", file=sys.stderr)
            is_complete = False
    return is_complete


def main() -> int:
    arguments = parse_arguments()
    baseline = build_commit(arguments.against) if arguments.against else None
    binary = arguments.binary or build()
    print(f"```text\n{run(binary, 'adapters')}```\n", flush=True)
    with tempfile.TemporaryDirectory(prefix="springloom-race-") as scratch:
        race = Race(
            product=Product(binary, Path(scratch), arguments.layout_ticks),
            files=arguments.graphs,
            backends=[arguments.backend] if arguments.backend else list(BACKEND_NAMES),
            repeats=arguments.repeats,
            with_sfdp=arguments.sfdp,
            against=baseline,
        )
        names = arguments.only or default_rows(has_baseline=baseline is not None)
        return 0 if print_tables(race, names) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (RaceError, OSError) as failure:
        sys.exit(f"error: {failure}")
