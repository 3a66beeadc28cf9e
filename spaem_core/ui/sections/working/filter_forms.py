"""The fields of each kind of filter."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from spaem_core.drawing.charts.network_profile import components_sentence
from spaem_core.drawing.charts.weights import weight_histogram
from spaem_core.network import Network, counted, filters
from spaem_core.network.filters import Filter, numbers_in, values_in
from spaem_core.network.periods.times import days_in
from spaem_core.network.weight_cut import natural_cut
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.working.node_field import node_field
from spaem_core.ui.state.editing import place_of
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.chart import show_chart

_MOST_VALUES_LISTED = 2_000
_FEWEST_VALUES_OF_A_RANGE = 13  # numbers with fewer distinct values are likelier to be labels
_REACHES = {1: "1 step", 2: "2 steps", 3: "3 steps", 0: "Its whole component"}


@dataclass(frozen=True)
class Form:
    suits: Callable[[Work], bool]
    ask: Callable[[Work], Filter | None]


def input_of(work: Work, subject: object) -> tuple[Network, Any]:
    """The network that a filter about `subject` works on, and the filter that is active there, if any."""
    place = place_of(work, subject)
    return work.after(place), work.steps[place] if place < len(work.steps) else None


def _key(name: str, network: Network, active: Filter | None) -> str:
    """Fields start afresh when what they filter changes, or their filter is changed from elsewhere."""
    return f"filter_{name}_{token(network)}_{hash(active)}"


def _weight(work: Work) -> Filter:
    network, active = input_of(work, filters.WeightAtLeast)
    key = _key("weight", network, active)
    first = active.least if active else remembered(natural_cut, network) or float(network.weights[0])
    clicked = st.session_state.get(f"{key}_clicked", first)
    chart = st.container()
    span = float(np.ptp(network.weights)) or 1.0
    step = 1.0 if (network.weights % 1 == 0).all() else float(10 ** np.floor(np.log10(span / 20)))
    least = st.number_input(
        "Least weight kept", 0.0, value=float(clicked), step=step, format="%g", key=f"{key}_{clicked}"
    )
    with chart:
        show_chart(
            remembered(weight_histogram, network, least),
            "weights",
            "Histogram of the weights. Click a bar to cut there.",
            on_click=lambda weight: st.session_state.update({f"{key}_clicked": weight}),
        )
    return filters.WeightAtLeast(least)


def _strongest_ties(work: Work) -> Filter:
    network, active = input_of(work, filters.StrongestTies)
    k = st.number_input(
        "Edges kept for each node", 1, 10_000, active.k if active else 5, key=_key("k", network, active)
    )
    st.caption("An edge stays if it is among the strongest of either end. Equal weights stay together.")
    return filters.StrongestTies(k)


def _degree(work: Work) -> Filter:
    network, active = input_of(work, filters.DegreeBetween)
    active_or_first, key = active or filters.DegreeBetween(2), _key("degree", network, active)
    with st.container(horizontal=True, wrap=False):
        least = st.number_input("Fewest edges", 0, 10**9, active_or_first.least, key=f"{key}_least")
        most = st.number_input(
            "Most edges", 1, 10**9, active_or_first.most, placeholder="Any", key=f"{key}_most"
        )
    degrees = network.degrees
    st.caption(
        f"Degrees run from {degrees.min():,} to {degrees.max():,}. The median is {np.median(degrees):g}."
    )
    return filters.DegreeBetween(least, most)


def _attribute(work: Work) -> Filter | None:
    attribute = st.selectbox(
        "Attribute", list(work.network.attributes), key=f"filter_of_{token(work.unfiltered)}"
    )
    network, active = input_of(work, attribute)
    key = _key(f"attribute_{attribute}", network, active)
    counts, span = remembered(_attribute_values, network, attribute)
    if span and not isinstance(active, filters.AttributeIn):
        return filters.AttributeBetween(
            attribute, *_range((active.least, active.most) if active else span, key)
        )
    values, exclude = _some_of(counts, active if isinstance(active, filters.AttributeIn) else None, key)
    return filters.AttributeIn(attribute, values, exclude) if values else None


def _edge_column(work: Work) -> Filter | None:
    column = st.selectbox("Column", work.network.edge_columns, key=f"filter_on_{token(work.unfiltered)}")
    network, active = input_of(work, (filters.ColumnFilter, column))
    key = _key(f"column_{column}", network, active)
    counts, span, days = remembered(_column_values, network, column)
    if span and (not active or isinstance(active, filters.ColumnBetween)):
        return filters.ColumnBetween(column, *_range((active.least, active.most) if active else span, key))
    if days and (not active or isinstance(active, filters.ColumnDates)):
        with st.container(horizontal=True, wrap=False):
            first = st.date_input("From", active.first if active else days[0], *days, key=f"{key}_first")
            last = st.date_input("To", active.last if active else days[1], *days, key=f"{key}_last")
        return filters.ColumnDates(column, str(first), str(last))
    values, exclude = _some_of(counts, active if isinstance(active, filters.ColumnIn) else None, key)
    return filters.ColumnIn(column, values, exclude) if values else None


def _range(span: tuple[float, float], key: str) -> tuple[float, float]:
    with st.container(horizontal=True, wrap=False):
        least = st.number_input("From", value=span[0], format="%.12g", step=1.0, key=f"{key}_least")
        most = st.number_input("To", value=span[1], format="%.12g", step=1.0, key=f"{key}_most")
    return least, most


def _some_of(
    counts: Counter[str], active: filters.AttributeIn | filters.ColumnIn | None, key: str
) -> tuple[tuple[str, ...], bool]:
    """The values chosen, and whether they are the ones to leave out."""
    chosen = active.values if active else ()
    values = st.multiselect(
        "Values",
        list(dict.fromkeys([*list(counts)[:_MOST_VALUES_LISTED], *chosen])),
        chosen,
        format_func=lambda value: f"{value or 'No value'} ({counts[value]:,})",
        accept_new_options=len(counts) > _MOST_VALUES_LISTED,
        key=key,
    )
    exclude = st.toggle(
        "Leave these out, and keep the rest", bool(active and active.exclude), key=f"{key}_exclude"
    )
    return tuple(values), exclude


def _attribute_values(network: Network, attribute: str) -> tuple[Counter[str], tuple[float, float] | None]:
    return _counts_and_span(Counter(network.attributes[attribute]))


def _column_values(
    network: Network, column: str
) -> tuple[Counter[str], tuple[float, float] | None, tuple[str, str] | None]:
    """Also the first and the last day, if the values are dates."""
    assert network.edge_rows is not None
    values, codes = network.edge_rows.column(column)
    uses = np.bincount(codes, minlength=len(values)).tolist()
    cells = {value: count for value, count in zip(values, uses, strict=True) if count}
    days = [day for day in days_in(list(cells)) if day]
    are_days = 2 * len(days) > len(cells) >= _FEWEST_VALUES_OF_A_RANGE
    return *_counts_and_span(cells), (min(days), max(days)) if are_days else None


def _counts_and_span(cells: Mapping[str, int]) -> tuple[Counter[str], tuple[float, float] | None]:
    """How often each value occurs, commonest first; and the range, if the values are quantities."""
    counts: Counter[str] = Counter()
    for cell, count in cells.items():
        counts.update(dict.fromkeys(sorted(values_in(cell)), count))
    numbers = numbers_in([cell for cell in cells if cell.strip() not in ("", "NA")])
    is_quantity = len(numbers) >= _FEWEST_VALUES_OF_A_RANGE and np.isfinite(numbers).all()
    span = (float(numbers.min()), float(numbers.max())) if is_quantity else None
    return Counter(dict(counts.most_common())), span


def _component(work: Work) -> Filter:
    network, active = input_of(work, filters.LargestComponents)
    st.caption(f"{components_sentence(network)} For one particular piece, choose Neighbourhood.")
    first, key = active.count if active else 1, _key("components", network, active)
    return filters.LargestComponents(st.number_input("Largest components kept", 1, 10**9, first, key=key))


def _neighbourhood(work: Work) -> Filter | None:
    network, active = input_of(work, filters.Neighbourhood)
    first = active or filters.Neighbourhood(session().view.selected or "")
    key = _key("neighbourhood", network, first)
    node = node_field("Around the node", network.nodes, key, first.node)
    reach = st.segmented_control(
        "Reach",
        list(_REACHES),
        default=min(first.reach or 0, 3),
        format_func=_REACHES.__getitem__,
        required=True,
        key=f"{key}_reach",
    )
    return None if node is None else filters.Neighbourhood(node, reach or None)


def _side(work: Work) -> Filter:
    network, active = input_of(work, filters.OneSide)
    members = [np.flatnonzero(network.sides == side) for side in (0, 1)]
    leaders = [network.nodes[nodes[network.degrees[nodes].argmax()]] for nodes in members]
    names = [f"{leaders[side]} and its side: {counted(len(members[side]), 'node')}" for side in (0, 1)]
    first, key = active.side if active else 0, _key("side", network, active)
    side = st.selectbox("Side to view alone", (0, 1), first, names.__getitem__, key=key)
    st.caption("Two of its nodes are joined if they share a neighbour, and weighted by how many they share.")
    return filters.OneSide(side, leaders[side])


def _is_weighted_at(subject: type[Filter]) -> Callable[[Work], bool]:
    return lambda work: input_of(work, subject)[0].is_weighted


FORMS = {
    "Side": Form(lambda work: input_of(work, filters.OneSide)[0].sides is not None, _side),
    "Edge column": Form(lambda work: bool(work.network.edge_columns), _edge_column),
    "Weight": Form(_is_weighted_at(filters.WeightAtLeast), _weight),
    "Strongest edges": Form(_is_weighted_at(filters.StrongestTies), _strongest_ties),
    "Degree": Form(lambda work: True, _degree),
    "Attribute": Form(lambda work: bool(work.network.attributes), _attribute),
    "Component": Form(
        lambda work: bool(input_of(work, filters.LargestComponents)[0].components.any()), _component
    ),
    "Neighbourhood": Form(lambda work: True, _neighbourhood),
}
