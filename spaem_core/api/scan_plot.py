"""H against c, with matplotlib."""

import pandas as pd
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from spaem_core.analysis.palette import colour


def plot_scan(table: pd.DataFrame, ax: Axes | None) -> Axes:
    """`table` is a scan's `to_frame()`."""
    ax = ax or pyplot.subplots(figsize=(6, 3.6), layout="constrained")[1]
    best = table[table.best]
    ax.plot(table.c, table.description_length, "o-", color=colour(0), markersize=4)
    ax.plot(best.c, best.description_length, "o", color=colour(1), markersize=10)
    ax.set(
        title=f"H is least at c = {best.c.item()}", xlabel="Communities, c", ylabel="Description length, H"
    )
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.spines[["top", "right"]].set_visible(False)
    return ax
