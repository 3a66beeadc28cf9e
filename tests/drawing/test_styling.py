import base64
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network
from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.drawing.scenes.browser import packed
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.scenes.styling import styling_choices, styling_legend_html
from spaem_core.drawing.styling import Styling

ATTRIBUTES = {
    "class": ["Class 10", "Class 2", "<b>", ""] * 8 + ["Class 2"] * 2,
    "age": ["", *(str(20 + node) for node in range(33))],
    "town": [f"Town {node % 9}" for node in range(34)],
    "address": [f"{node} High Street" for node in range(34)],
}


@pytest.fixture
def club(analyse):
    analysis = analyse("karate", 2)
    return replace(analysis, network=replace(analysis.network, attributes=ATTRIBUTES))


def test_attributes_are_offered_for_what_they_can_show(club):
    offered = {"colour": ["class", "age", "town"], "shape": ["class", "town"], "size": ["age"]}
    assert styling_choices(club.network) == offered


def test_each_node_has_the_colour_of_its_line_in_the_legend(club):
    scene = scene_for(club, styling=Styling(colour="class"))
    legend = {each.text: each.colour for each in scene.legends[0].swatches}
    assert list(legend) == ["<b>", "Class 2", "Class 10", "No value"] and len(set(legend.values())) == 4
    expected = [legend[value or "No value"] for value in ATTRIBUTES["class"]]
    assert [scene.fill_colours[fill] for fill in scene.nodes.fills] == expected
    assert "&lt;b&gt;" in styling_legend_html(scene)


def test_a_quantity_runs_along_a_scale_of_colours_and_of_areas(club):
    scene = scene_for(club, styling=Styling(colour="age", size="age"))
    assert scene.fill_colours[scene.nodes.fills[0]] == NO_COMMUNITY
    assert (np.diff(scene.nodes.fills[1:]) >= 0).all() and len(set(scene.nodes.fills)) == 10
    steps = np.diff(scene.nodes.radii[1:] ** 2)
    assert steps[0] > 0 and steps == pytest.approx(steps[0])
    assert [each.text for each in scene.legends[1].swatches] == ["20", "36", "52"]


def test_values_beyond_the_shapes_share_the_last_one(club):
    scene = scene_for(club, styling=Styling(shape="town"))
    legend = {each.text: each.shape for each in scene.legends[0].swatches}
    assert len(legend) == 6
    assert scene.nodes.shapes.tolist() == [legend.get(town, legend["Other"]) for town in ATTRIBUTES["town"]]


@pytest.mark.parametrize(("blanks", "last"), [(0, "f"), (4, "Other or no value")])
def test_as_many_values_as_shapes_get_one_each_unless_some_nodes_have_none(club, blanks, last):
    values = ("",) * blanks + tuple("abcdef" * 6)[: 34 - blanks]
    network = replace(club.network, attributes={"kind": values})
    [legend] = scene_for(replace(club, network=network), styling=Styling(shape="kind")).legends
    assert [each.text for each in legend.swatches] == [*"abcde", last]


def test_an_attribute_that_is_gone_or_unfit_is_ignored(club):
    assert not scene_for(club, styling=Styling("gone", "gone", "town")).legends


def test_sides_have_shapes_and_edited_nodes_boxes(analyse):
    network = Network.from_networkx(nx.complete_bipartite_graph(2, 3))
    network = replace(
        network, sides=np.array([0, 0, 1, 1, 1]), attributes={"side": ["event"] * 2 + ["woman"] * 3}
    )
    scene = scene_for(analyse(network, 1), marked=(3,))
    assert scene.nodes.shapes.tolist() == [0, 0, 1, 1, 1] and scene.nodes.marked.tolist() == [0, 0, 0, 1, 0]
    assert [each.text for each in scene.legends[0].swatches] == ["event", "woman"]


@pytest.mark.parametrize(
    ("values", "scale", "width"),
    [([], 1, 1), ([0, 255], 1, 1), ([-1, 128], 1, 2), ([0, 65_535], 1, 2), ([-400.25, 3.5], 100, 4)],
)
def test_numbers_are_packed_in_the_fewest_bytes(values, scale, width):
    field = packed(values, scale)
    data = base64.b64decode(field["base64"])
    assert len(data) == width * len(values)
    assert (np.frombuffer(data, field["type"]) / field["scale"]).tolist() == values
