import pickle

import numpy as np
import pytest

from spaem_core import InputError, Network


@pytest.fixture
def two_mode():
    return Network.from_edges(["z", "a", "m", "k", "b"], [0, 0, 3], [1, 2, 4], sides=[1, 0, 0, 1, 0])


def sides(network):
    return dict(zip(network.nodes, network.sides.tolist(), strict=True))


def test_sides_follow_their_nodes(two_mode):
    assert sides(two_mode) == {"z": 1, "a": 0, "m": 0, "k": 1, "b": 0}
    assert sides(pickle.loads(pickle.dumps(two_mode))) == sides(two_mode)
    assert sides(two_mode.largest_component()) == {"z": 1, "a": 0, "m": 0}


@pytest.mark.parametrize("given", [[0], [0, 2], ["a", "b"]])
def test_sides_are_checked(given):
    with pytest.raises(InputError, match="sides"):
        Network.from_edges("ab", [0], [1], sides=given)


def test_subnetwork_keeps_the_arcs_of_its_edges():
    network = Network.from_edges("abcd", [0, 2, 3, 3], [1, 1, 2, 1], [1, 2, 3, 4], directed=True)
    part = network.subnetwork(np.array([False, True, True, True]), network.weights != 3)
    assert (part.nodes, part.weights.tolist()) == (("b", "c", "d"), [2, 4])
    assert part.arcs.tolist() == [[1, 2], [0, 0]]
