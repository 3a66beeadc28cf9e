import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.path import Path

from spaem_core.drawing.scenes.community_map import community_map
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.scenes.network_scene import network_scene, part_scene
from spaem_core.drawing.styling import Styling
from spaem_core.export.pictures import draw_on, png, svg
from spaem_core.export.sheet import Room
from spaem_core.reports.summary import headline


def texts(data):
    return [element.text for element in ElementTree.fromstring(data).findall(".//{*}text")]


def test_svg_has_the_title_the_legend_and_the_names(karate):
    found = texts(svg(network_scene(karate, outlines=True), "The club"))
    assert {"The club", "Officers", "Mr. Hi", "Firm overlap", *karate.network.nodes} <= set(found)
    assert "In no community" not in found


def test_the_nodes_named_can_be_limited(karate):
    scene, names = network_scene(karate), np.array(karate.network.nodes)
    scene = replace(scene, nodes=replace(scene.nodes, firm=np.isin(names, ["3", "20"])))
    assert set(texts(svg(scene, "", "firm"))) & set(names) == {"3", "20"}
    assert not set(texts(svg(scene, "", "none"))) & set(names)


def test_names_stay_text(awkward):
    data = svg(network_scene(awkward), awkward.title)
    expected = {"<T> & $t$\ufffd", "<b>x</b>", "</script>", "$\\x$", "<i>&$a$\ufffd", "In no community"}
    assert expected <= set(texts(data))
    assert b"<b>" not in data


def test_a_part_says_what_is_left_out(karate):
    scene = part_scene(karate, np.arange(5))
    assert scene.left_out
    assert scene.left_out in " ".join(texts(svg(scene, "")))


def test_a_map_of_one_community_can_be_drawn(analyse):
    assert "Community 1" in texts(svg(community_map(analyse("karate", 1)), "One"))


def test_png_shows_the_chosen_colours(karate):
    recoloured = replace(karate, colours=("#ff0000", "#0000ff"))
    pixels = imread(io.BytesIO(png(network_scene(recoloured), "The club")))
    assert pixels.shape[1] == 2125
    for colour in ((1, 0, 0), (0, 0, 1)):
        assert (pixels[::4, ::4, :3] == colour).all(axis=-1).mean() > 0.01


def test_threads_get_the_same_picture_and_leave_matplotlib_as_it_was(karate):
    scene, before = network_scene(karate), matplotlib.rcParams["svg.fonttype"]
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(svg, [scene] * 4, ["The club"] * 4))) == 1
    assert matplotlib.rcParams["svg.fonttype"] == before != "none"


def test_labels_never_touch():
    room, rng = Room((0, 0, 100, 100)), np.random.default_rng(0)
    placed = np.array(
        [
            centre
            for centre in rng.uniform(0, 100, (300, 2))
            if room.claim(centre[None], np.array([20, 8])) == 0
        ]
    )
    apart = (np.abs(placed[:, None] - placed) >= (20, 8)).any(axis=-1)
    assert len(placed) > 15
    assert np.array_equal(~apart, np.eye(len(placed), dtype=bool))
    assert (np.abs(placed - 50) <= (40, 46)).all()


@pytest.mark.parametrize("labels", ["many", "firm"])
def test_no_label_on_an_axes_covers_a_node(analyse, labels):
    scene = network_scene(analyse("lesmis", 5))
    figure = Figure(figsize=(7, 5), dpi=144)
    axes = figure.add_subplot()
    draw_on(axes, scene, labels, legend=False)
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    shapes = (path for collection in axes.collections[1:] for path in collection.get_paths())
    discs = [path.get_extents(axes.transData) for path in shapes if len(path) == len(Path.unit_circle())]
    names = {text.get_text(): text.get_window_extent(renderer).padded(-1) for text in axes.texts}
    assert len(discs) >= 77 and "Valjean" in names
    assert not [name for name, box in names.items() if box.count_overlaps(discs)]


def test_the_legend_is_sorted_and_explains_styles_and_marks(analyse):
    analysis = analyse("karate", 3)
    analysis = replace(analysis, names=("Year 10", "Staff", "Year 9"))
    scene = replace(scene_for(analysis, styling=Styling(shape="club"), marked=(0,)), captions=())
    found = texts(svg(scene, headline(analysis), "none"))
    assert found[0].startswith("3 communities in 34 nodes")
    assert [text for text in found if text in analysis.names] == ["Staff", "Year 9", "Year 10"]
    assert found[-4:] == ["Changed by the edit", "Shape: club", "Mr. Hi", "Officer"]
