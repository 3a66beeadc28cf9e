"""Community colours, and how two groupings of one network come to share them."""

import colorsys
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
from scipy import sparse

from spaem_core.evaluation.measures import best_matching
from spaem_core.network import Ints

# The first eight follow Okabe and Ito's colour-blind-safe set, with wine for its black so that they
# show on both themes. Each later one is the colour farthest in OKLab from all before it.
PALETTE = (
    "#2079c7", "#e69f00", "#009e73", "#cc79a7", "#6cc3f5", "#d55e00", "#ecdc48", "#8c3868",
    "#685c08", "#08e098", "#f8bcc8", "#9874f8", "#7444bc", "#f88cf8", "#8cb008", "#086874",
    "#988008", "#b02c08", "#088008", "#b0c898", "#8c6898", "#c83874", "#08a4c8", "#f88068",
    "#38ecec", "#bca4e0", "#bc50bc", "#50bca4", "#2c50bc", "#bc8c68",
)  # fmt: skip
NO_COMMUNITY = "#9aa3af"
SMALL_PIECE = "#a8937c"  # they are drawn apart, so one colour serves them all


def colour(index: int) -> str:
    if index < len(PALETTE):
        return PALETTE[index]
    # Irrational steps never come back to the same hue or lightness.
    rgb = colorsys.hls_to_rgb(index * 0.618034 % 1, 0.38 + 0.3 * (index * 0.414214 % 1), 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in rgb)


def default_colours(c: int) -> tuple[str, ...]:
    return tuple(colour(index) for index in range(c))


def unused_colours(taken: Sequence[str]) -> Iterator[str]:
    used = set(taken)
    return (candidate for candidate in map(colour, count()) if candidate not in used)


def common_members(labels: Ints, c: int, reference: Ints, reference_c: int) -> sparse.csr_array:
    """(c, reference_c): the nodes that each community shares with each of a reference."""
    both = (labels >= 0) & (reference >= 0)
    return sparse.csr_array(
        (np.ones(both.sum(), np.int32), (labels[both], reference[both])), (c, reference_c)
    )


def counterparts(labels: Ints, c: int, reference: Ints, reference_c: int) -> dict[int, int]:
    """Pair communities with those of a reference so that the most nodes keep theirs."""
    matching = best_matching(common_members(labels, c, reference, reference_c))
    return {own: other for own, other in enumerate(matching.tolist()) if other >= 0}


def matched_colours(labels: Ints, c: int, reference: Ints, colours: Sequence[str]) -> tuple[str, ...]:
    """Give each community the colour of its counterpart in `reference`, and the rest new ones."""
    kept = {own: colours[other] for own, other in counterparts(labels, c, reference, len(colours)).items()}
    spare = unused_colours(list(kept.values()))
    return tuple(kept.get(community) or next(spare) for community in range(c))


def ink_on(background: str) -> str:
    """Black or white, whichever can be read on a colour."""
    red, green, blue = bytes.fromhex(background[1:])
    return "#14181f" if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#ffffff"
