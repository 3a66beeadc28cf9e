"""The sidebar's list of networks, and what the browser keeps of them."""

import streamlit as st

from spaem_core.formats.bundled import catalogue
from spaem_core.reports.markdown import plain
from spaem_core.ui.persistence import keeper
from spaem_core.ui.state.session import session
from spaem_core.ui.state.sources import put_back, remove_entry, use_dataset, use_record
from spaem_core.ui.widgets.controlled import controlled_choice

_LONGEST_LABEL = 40


def network_list() -> None:
    state, examples = session(), catalogue()
    entry, own = state.entry, state.networks.labels()
    # The browser knows an option by its text, so the user's own must differ from every bundled title.
    titles = {
        record: f"Yours: {own[record]}" for record in sorted(own, key=lambda record: _in_order(own[record]))
    }
    titles |= {name: dataset.title for name, dataset in examples.items()}
    chosen = entry.copy.record if entry.label else entry.work.source.dataset
    with st.container(gap="xsmall"):
        with st.container(
            key="networks", horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False
        ):
            st.selectbox(
                "Network",
                format_func=titles.__getitem__,
                **controlled_choice(f"network_{hash(tuple(titles.items()))}", list(titles), chosen, _choose),
            )
            if entry.label:
                tip = "Remove this network from your list, and from this browser."
                st.button(
                    "Remove from list",
                    "remove_network",
                    tip,
                    remove_entry,
                    (entry,),
                    type="tertiary",
                    icon=":material/delete:",
                )
        if dataset := examples.get(entry.work.source.dataset or ""):
            st.caption(f"{plain(dataset.description)} *{plain(dataset.credit)}*")
        if removed := state.last_removed:
            label = f"Put back {plain(removed.label[:_LONGEST_LABEL])}"
            st.button(label, icon=":material/undo:", type="tertiary", on_click=put_back)
        if going := state.networks.next_to_go():
            names = " and ".join(f"“{plain(own[record])}”" for record in going)
            st.warning(
                f"Your list is full. Adding a network will drop {names}. Save that first, or remove another."
            )


def _in_order(label: str) -> tuple[str, int, str]:
    """Alphabetical, with copy (2) before copy (10)."""
    return label.partition(" (")[0].casefold(), len(label), label


def _choose(name: str) -> None:
    (use_dataset if name in catalogue() else use_record)(name)


def kept_note() -> None:
    """What is kept, and the way to forget it. A first visit shows nothing."""
    state = session()
    entry, keeping, own = state.entry, state.keeping, state.networks.labels()
    with st.container(key="kept", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if keeping.wanted or not own or (keeping.is_off and not entry.label):
            return
        if keeping.is_off:
            st.caption("Not kept after a reload.", width="content")
            st.button("Keep it", type="tertiary", on_click=keeper.resume)
            return
        if keeping.is_refused or entry.copy.is_too_large:
            st.caption(keeper.REFUSED if keeping.is_refused else keeper.TOO_LARGE)
        elif entry.label:
            st.caption("Kept in this browser.", width="content")
        else:
            record, label = list(own.items())[-1]
            label = f"Reopen {plain(label[:_LONGEST_LABEL])}"
            st.button(label, icon=":material/history:", type="tertiary", on_click=use_record, args=(record,))
        tip = (
            "Delete all the work that this browser has kept, in every tab. What is open stays until a reload."
        )
        st.button("Forget", type="tertiary", icon=":material/delete:", help=tip, on_click=keeper.forget)
