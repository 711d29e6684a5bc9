"""Markdown tables, and how figures are written in them."""

from collections.abc import Iterable, Sequence


def markdown(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(heading), "|---" * len(heading) + "|", *map(line, rows)])


def figure(value: float, unit: str = "") -> str:
    """Three significant digits, or the whole number."""
    return (f"{value:,.0f}" if value >= 100 else f"{value:#.3g}") + unit


def at_least(value: float, target: float | None, unit: str = "×") -> str:
    if target is None:
        return figure(value, unit)
    return _judged(figure(value, unit), f"≥ {target:.3g}{unit}", is_met=value >= target)


def at_most(value: float, target: float | None, unit: str = "×") -> str:
    if target is None:
        return figure(value, unit)
    return _judged(figure(value, unit), f"≤ {target:.3g}{unit}", is_met=value <= target)


def _judged(value: str, target: str, *, is_met: bool) -> str:
    return f"{value} ({target})" if is_met else f"**{value} (misses {target})**"
