"""A crowd of faint lines as an image. Matplotlib would take many seconds to draw them one by one."""

import numpy as np

from spaem_core.model.kernels.jit import exact_kernel
from spaem_core.network import Floats


def inked(segments: Floats, widths: Floats, colours: Floats, shape: tuple[int, int]) -> np.ndarray:
    """RGBA bytes of `shape` (rows, columns), for `segments` (lines, 2 ends, xy) and `widths` in pixels.

    `colours` (lines, 4) are RGBA from 0 to 1. Where lines cross, their inks mix whatever their order.
    """
    sums = np.zeros((*shape, 4), np.float32)
    densities = -np.log1p(-np.minimum(colours[:, 3:], 0.99))
    inks = np.hstack([colours[:, :3] * densities, densities]).astype(np.float32)
    _add_lines(sums, np.array(segments, float, order="C"), np.array(widths, float), inks)
    sums[..., :3] /= np.maximum(sums[..., 3:], 1e-12)
    sums[..., 3] = -np.expm1(-sums[..., 3])
    return (255 * sums + 0.5).astype(np.uint8)


@exact_kernel
def _add_lines(sums: np.ndarray, segments: Floats, widths: Floats, inks: np.ndarray) -> None:
    """Walk along each line's longer axis, and share its ink among the pixels that lie across it."""
    for line in range(len(segments)):
        start, end = segments[line, 0], segments[line, 1]
        along = 0 if abs(end[0] - start[0]) >= abs(end[1] - start[1]) else 1
        if end[along] == start[along]:
            continue
        slope = (end[1 - along] - start[1 - along]) / (end[along] - start[along])
        thickness = widths[line] * np.sqrt(1 + slope * slope)
        reach = max(thickness, 1.0) / 2  # a thinner line is one pixel thick, and fainter
        first, last = min(start[along], end[along]), max(start[along], end[along])
        for step in range(max(round(first), 0), min(round(last), sums.shape[1 - along])):
            middle = start[1 - along] + slope * (step + 0.5 - start[along])
            low, high = middle - reach, middle + reach
            for across in range(max(int(low), 0), min(int(high) + 1, sums.shape[along])):
                covered = max(min(high, across + 1) - max(low, across), 0) * thickness / (2 * reach)
                row, column = (step, across) if along else (across, step)
                for channel in range(4):
                    sums[row, column, channel] += covered * inks[line, channel]
