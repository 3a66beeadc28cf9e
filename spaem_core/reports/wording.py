"""Numbers in sentences."""


def amount(value: float) -> str:
    """A weight, to about three figures and without a needless ".0"."""
    if value >= 100:
        return f"{value:,.0f}"
    return f"{value:.1f}".removesuffix(".0") if value >= 0.95 else f"{value:.2g}"
