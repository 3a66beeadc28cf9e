from types import SimpleNamespace

import pytest

from spaem_core.model.tracking.events import Event
from spaem_core.reports.history.sentences import event_sentence


@pytest.mark.parametrize(
    ("kind", "before", "after", "is_comparison", "said"),
    [
        ("merge", (0, 1), (0,), False, "B merges into A"),
        ("merge", (0, 1, 2, 3, 4), (5,), False, "A, B, C and 2 more merge into F"),
        ("split", (0,), (0, 1, 2), False, "B and C split off from A"),
        ("split", (0,), (1, 2), False, "A splits into B and C"),
        ("birth", (), (1,), False, "B forms, with 7 nodes"),
        ("split", (0,), (0, 1), True, "A and B are apart in treated and together in control"),
        ("death", (2,), (), True, "C is only in control"),
    ],
)
def test_an_event_names_its_communities(kind, before, after, is_comparison, said):
    analysis = SimpleNamespace(names="ABCDEF", labels=("control", "treated"), is_comparison=is_comparison)
    assert event_sentence(analysis, Event(period=1, kind=kind, before=before, after=after, size=7)) == said
