"""The picture of a result in a notebook."""

from dataclasses import dataclass, replace
from typing import get_args

from matplotlib.axes import Axes

from spaem_core.analysis.result import Analysis
from spaem_core.api.presenting import laid_out, picture_of
from spaem_core.export.page import notebook_html
from spaem_core.export.pictures import draw_on
from spaem_core.export.printed_graph import Labels
from spaem_core.model import arguments
from spaem_core.reports.summary import headline

_LEAST_HEIGHT = 200


@dataclass(frozen=True, repr=False)
class InteractiveGraph:
    html: str
    headline: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return f"<{self.headline}. A notebook shows the graph; elsewhere, use save('graph.html').>"


def plot(analysis: Analysis, ax: Axes | None, labels: Labels, legend: bool) -> Axes:
    arguments.one_of("labels", labels, get_args(Labels))
    scene = picture_of(laid_out(analysis))
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(8, 6), layout="constrained")[1]
    draw_on(ax, scene, labels, legend)
    return ax


def interactive_graph(analysis: Analysis, height: int) -> InteractiveGraph:
    height = arguments.whole_number("height", height, _LEAST_HEIGHT)
    drawn = replace(laid_out(analysis), title="")  # so that the finding heads it
    return InteractiveGraph(notebook_html(drawn, picture_of(drawn), height), headline(analysis))
