import numpy as np
from scipy.spatial.distance import pdist

from spaem_core.drawing.layout.forces import arrange_discs


def test_a_crowd_of_unlinked_discs_is_packed_closely_without_overlap():
    radii = np.sqrt(np.random.default_rng(0).choice([2, 2, 2, 3, 5, 20], 1500))
    centres = arrange_discs(np.zeros((1500, 2)), radii, np.empty((0, 2), int), np.empty(0))
    first, second = np.triu_indices(1500, 1)
    assert (pdist(centres) - radii[first] - radii[second]).min() > -0.05
    assert (radii**2).sum() > 0.5 * (np.hypot(*centres.T) + radii).max() ** 2
