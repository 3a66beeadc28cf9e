"""How communities split and merge along a series of fits, as a flow diagram."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.palette import common_members, ink_on
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.groups import stacked
from spaem_core.model.sparse_rows import row_columns, row_largest
from spaem_core.network import Floats, Ints, counted

# Places are in hundredths of the diagram's width and height.
_WIDE_BAR, _NARROW_BAR = 19.0, 13.5
_ROOM_FOR_GAPS = 14.0
_WIDEST_GAP = 2.5
_THINNEST = 0.1  # a band or bar under this would not cover half a pixel
_ROOM_FOR_TEXT = 3.2
_ROOM_FOR_COUNT = 4.5


@dataclass(frozen=True)
class Band:
    """The nodes that go from `source` in one column to `target` in the next.

    With no `target` it is a fork: those of `source` that overlap between the parts that it splits into.
    """

    column: int
    source: int
    target: int | None = None


@dataclass(frozen=True, eq=False)
class Flow:
    columns: tuple[Analysis, ...]  # coarse to fine, of one network
    titles: tuple[str, ...]
    current: int | None  # the column that is in use
    labels: tuple[Ints, ...]  # each column's main communities; −1 for the nodes that are left out
    counts: tuple[sparse.csr_array, ...]  # for each column but the last, (c, next c): each band's nodes
    forks: tuple[Ints, ...]  # for the same columns, (n,): the community at whose fork each node is, or −1

    def nodes(self, band: Band) -> Ints:
        if band.target is None:
            return np.flatnonzero(self.forks[band.column] == band.source)
        before, after = self.labels[band.column : band.column + 2]
        return np.flatnonzero((before == band.source) & (after == band.target))

    def sentence(self, band: Band) -> str:
        before, after = self.columns[band.column : band.column + 2]
        count = len(self.nodes(band))
        subject = f"{counted(count, 'node')} of “{before.names[band.source]}”"
        if band.target is None:
            return f"{subject} {'overlaps' if count == 1 else 'overlap'} where it splits"
        return f"{subject} {'goes' if count == 1 else 'go'} to “{after.names[band.target]}”"

    def table(self, band: Band) -> pd.DataFrame:
        """A band's nodes, the best connected first, with their communities in the finer fit."""
        after, nodes = self.columns[band.column + 1], self.nodes(band)
        nodes = nodes[np.argsort(-after.network.degrees[nodes], kind="stable")]
        return pd.DataFrame(
            {
                "Node": [after.network.nodes[node] for node in nodes],
                f"Communities ({self.titles[band.column + 1]})": [
                    "; ".join(after.names[each] for each in communities)
                    for communities in row_columns(after.members[nodes])
                ],
            }
        )


def flow_of(columns: Sequence[Analysis], titles: Sequence[str], current: int | None) -> Flow:
    """Small separate pieces that stay so in every column are left out, as are nodes in no community."""
    is_apart = np.all([each.small_pieces[each.fit.labels] for each in columns], axis=0)
    labels = [np.where(is_apart | (each.memberships == 0), -1, each.fit.labels) for each in columns]
    counts, forks = [], []
    for at, after in enumerate(columns[1:]):
        counts.append(common_members(labels[at], columns[at].fit.c, labels[at + 1], after.fit.c))
        communities, nodes = after.cover.nonzero()
        is_own_part = _parents(counts[at])[communities] == labels[at][nodes]
        parts = np.bincount(nodes[is_own_part], minlength=after.network.n_nodes)
        forks.append(np.where(parts > 1, labels[at], -1))
    return Flow(tuple(columns), tuple(titles), current, tuple(labels), tuple(counts), tuple(forks))


def narrowed(flow: Flow, community: int) -> Flow:
    """The flow of only the nodes that start in one community of the first column."""
    inside = flow.labels[0] == community
    labels = tuple(np.where(inside, each, -1) for each in flow.labels)
    counts = tuple(
        common_members(labels[at], whole.shape[0], labels[at + 1], whole.shape[1])
        for at, whole in enumerate(flow.counts)
    )
    forks = tuple(np.where(inside, each, -1) for each in flow.forks)
    return replace(flow, labels=labels, counts=counts, forks=forks)


def flow_html(flow: Flow) -> str:
    """Whatever can be clicked has `data-band` ("column source target") or `data-column`."""
    drawing = _Drawing(flow)
    steps = range(len(flow.counts))
    bands = "".join(path for at in steps for path in drawing.bands(at))
    bars = "".join(bar for at in range(len(flow.columns)) for bar in drawing.bars(at))
    forks = "".join(fork for at in steps for fork in drawing.forks(at))
    return (
        f'<div class="titles">{"".join(map(drawing.title, range(len(flow.columns))))}</div>'
        f'<div class="plot"><svg viewBox="0 0 100 100" preserveAspectRatio="none">{bands}</svg>'
        f"{bars}{forks}</div>"
    )


class _Drawing:
    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.sizes = [
            np.bincount(labels[labels >= 0], minlength=each.fit.c)
            for labels, each in zip(flow.labels, flow.columns, strict=True)
        ]
        most_nodes = max(1, *(int(sizes.sum()) for sizes in self.sizes))
        self.unit = (100 - _ROOM_FOR_GAPS) / most_nodes  # the height of one node
        self.width = _WIDE_BAR if len(flow.columns) <= 3 else _NARROW_BAR
        self.lefts = np.linspace(0, 100 - self.width, len(flow.columns))
        self.tops = [self._bar_tops(0, -self.sizes[0])]
        for at, counts in enumerate(flow.counts):
            # Under its parent, and nearer to where the rest of it comes from, so that few bands cross.
            pull = self.tops[at] @ counts / np.maximum(self.sizes[at + 1], 1)
            self.tops.append(self._bar_tops(at + 1, self.tops[at][_parents(counts)] + pull / 1e4))

    def title(self, at: int) -> str:
        state = ' aria-current="true"' if at == self.flow.current else ' title="Use this one"'
        place = f"left:{self.lefts[at]:.2f}%;width:{self.width}%"
        return f'<button data-column="{at}" style="{place}"{state}>{escape(self.flow.titles[at])}</button>'

    def bars(self, at: int) -> list[str]:
        column, heights, bars = self.flow.columns[at], self.sizes[at] * self.unit, []
        for each in np.flatnonzero(heights >= _THINNEST):
            name, colour, size = escape(column.names[each]), column.colours[each], self.sizes[at][each]
            text = f"<span>{name}</span>" if heights[each] >= _ROOM_FOR_TEXT else ""
            text += f"<small>({size:,})</small>" if heights[each] >= 2 * _ROOM_FOR_TEXT else ""
            bars.append(
                f'<div class="bar" title="{name}: {counted(size, "node")}" style="left:{self.lefts[at]:.2f}%;'
                f"width:{self.width}%;top:{self.tops[at][each]:.2f}%;height:{heights[each]:.2f}%;"
                f'background:{colour};color:{ink_on(colour)}">{text}</div>'
            )
        return bars

    def bands(self, at: int) -> list[str]:
        counts = self.flow.counts[at].tocoo()
        sources, targets, heights = counts.row, counts.col, counts.data * self.unit
        # Bands are attached to a bar in the order of their far ends.
        starts = self.tops[at][sources] + stacked(heights, sources, self.tops[at + 1][targets])
        ends = self.tops[at + 1][targets] + stacked(heights, targets, self.tops[at][sources])
        left, right = self.lefts[at] + self.width, self.lefts[at + 1]
        middle, paths = (left + right) / 2, []
        # Thin ones go last, on top, where they can still be clicked.
        for each in np.argsort(-heights, kind="stable")[: (heights >= _THINNEST).sum()]:
            band = Band(at, int(sources[each]), int(targets[each]))
            start, end, height = starts[each], ends[each], heights[each]
            outline = (
                f"M{left:.2f} {start:.2f}C{middle:.2f} {start:.2f} {middle:.2f} {end:.2f} "
                f"{right:.2f} {end:.2f}v{height:.2f}"
                f"C{middle:.2f} {end + height:.2f} {middle:.2f} {start + height:.2f} "
                f"{left:.2f} {start + height:.2f}z"
            )
            paths.append(
                f'<path data-band="{at} {band.source} {band.target}" role="button" tabindex="0" '
                f'd="{outline}" fill="{self.flow.columns[at + 1].colours[targets[each]]}">'
                f"<title>{escape(self.flow.sentence(band))}</title></path>"
            )
        return paths

    def forks(self, at: int) -> list[str]:
        at_fork, sizes = self.flow.forks[at], self.sizes[at]
        counts = np.bincount(at_fork[at_fork >= 0], minlength=len(sizes))
        middles = self.tops[at] + sizes * self.unit / 2
        marks, taken = [], [-np.inf]
        for each in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]:
            has_room = np.abs(np.subtract(taken, middles[each])).min() > _ROOM_FOR_COUNT
            if has_room:
                taken.append(middles[each])
            said = escape(self.flow.sentence(Band(at, int(each))))
            marks.append(
                f'<button class="fork" data-band="{at} {each}" title="{said}" aria-label="{said}" '
                f'style="left:{self.lefts[at] + self.width:.2f}%;top:{middles[each]:.2f}%">'
                f"{f'{counts[each]:,}' if has_room else ''}</button>"
            )
        return marks[::-1]

    def _bar_tops(self, at: int, keys: Floats | Ints) -> Floats:
        """The top of each bar of a column, in the order of `keys`, about the middle of the diagram."""
        order, heights = np.argsort(keys, kind="stable"), self.sizes[at] * self.unit
        gap = min(_WIDEST_GAP, _ROOM_FOR_GAPS / max(int((heights > 0).sum()) - 1, 1))
        steps = np.where(heights > 0, heights + gap, 0)[order]
        tops = np.empty(len(order))
        tops[order] = np.cumsum(steps) - steps + (100 - steps.sum() + gap) / 2
        return tops


def _parents(counts: sparse.csr_array) -> Ints:
    """For each community, the one in the column before that most of it comes from, or −1."""
    return row_largest(sparse.csr_array(counts.T))[0]
