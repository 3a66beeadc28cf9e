"""Numbers and names in sentences."""

from collections.abc import Sequence


def amount(value: float) -> str:
    """A weight, to about three figures and without a needless ".0"."""
    if value >= 100:
        return f"{value:,.0f}"
    return f"{value:.1f}".removesuffix(".0") if value >= 0.95 else f"{value:.2g}"


def proportion(part: float) -> str:
    """A percentage that is 0% or 100% only if it is exactly that."""
    if 0 < part <= 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= part < 1 - 1e-9 else f"{part:.0%}"


def sentence(text: str) -> str:
    """With one full stop, even after a name such as "Valjean & co."."""
    return text if text.endswith(".") else f"{text}."


def listed(items: Sequence[str], most: int | None = None) -> str:
    """As in "A, B and C" or "A, B and 3 more". Semicolons part items that have commas of their own."""
    if most and len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    if len(items) < 3:
        return " and ".join(items)
    if any("," in item or " and " in item for item in items):
        return f"{'; '.join(items[:-1])}; and {items[-1]}"
    return f"{', '.join(items[:-1])} and {items[-1]}"
