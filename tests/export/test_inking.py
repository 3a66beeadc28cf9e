import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spaem_core.export.inking import inked
from spaem_core.export.sheet import DPI, POINTS_PER_INCH, Sheet


def pixels(draw):
    figure = Figure(figsize=(1, 1), dpi=DPI)
    sheet = Sheet(axes := figure.add_axes((0, 0, 1, 1)), POINTS_PER_INCH)
    draw(sheet, axes)
    sheet.cut(0, POINTS_PER_INCH)
    (canvas := FigureCanvasAgg(figure)).draw()
    return 1 - np.asarray(canvas.buffer_rgba())[..., :3] / 255


@pytest.mark.parametrize("seed", range(3))
def test_lines_look_as_matplotlib_draws_them(seed):
    rng = np.random.default_rng(seed)
    segments, widths = rng.uniform(5, 67, (25, 2, 2)), rng.uniform(0.1, 1.2, 25)
    colours = np.column_stack([rng.uniform(0, 0.8, (25, 3)), np.full(25, 0.3)])

    def one_by_one(sheet, axes):
        for segment, width, colour in zip(segments, widths, colours, strict=True):
            axes.plot(*segment.T, linewidth=width, color=colour, solid_capstyle="butt", snap=False)

    ours, theirs = (
        pixels(lambda sheet, _: sheet.lines_as_image(segments, widths, colours)),
        pixels(one_by_one),
    )
    assert ours.sum(axis=(0, 1)) == pytest.approx(theirs.sum(axis=(0, 1)), rel=0.08)
    assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.95


def test_a_line_is_cut_at_the_border_and_a_point_leaves_no_ink():
    segments = np.array([[[-50, 2.5], [50, 2.5]], [[1, 1], [1, 1]], [[-9, -50], [-9, 50]]], float)
    image = inked(segments, np.ones(3), np.tile([1, 0, 0, 0.4], (3, 1)), (5, 7))
    assert (image[2] == [255, 0, 0, 102]).all() and not np.delete(image, 2, axis=0).any()
