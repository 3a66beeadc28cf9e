from streamlit.runtime.state.session_state import WStates

from spaem_core.server.internals import list_widgets_from_a_snapshot


def test_a_widget_may_be_added_while_the_widgets_are_walked(monkeypatch):
    monkeypatch.setattr(WStates, "__iter__", WStates.__iter__)  # so that it is put back
    list_widgets_from_a_snapshot()
    widgets = WStates()
    widgets.set_from_value("first", 1)
    for name in widgets:
        widgets.set_from_value(f"after {name}", 2)
    assert list(widgets) == ["first", "after first"]
