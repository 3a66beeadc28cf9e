"""The fits in a saved analysis."""

from typing import Any

import numpy as np
from scipy import sparse

from spaem_core.export.saved.fields import LARGEST, Fields
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Levels
from spaem_core.network import Network
from spaem_core.network.arrays import pair_keys

EVIDENCE = ("clear", "weak", "none")


def fit_fields(result: Fit) -> dict[str, Any]:
    ties = result.ties.sorted_indices().tocoo()
    return {
        "log_likelihood": result.log_likelihood,
        "converged": result.converged,
        "starts": result.starts,
        "starts_agreeing": result.starts_agreeing,
        "weights_are_counts": result.weights_are_counts,
        "ties": {"nodes": ties.row, "communities": ties.col, "values": ties.data},
    }


def levels_fields(levels: Levels) -> dict[str, Any]:
    return {
        "fits": [{"c": each.c, **fit_fields(each)} for each in levels.fits],
        "default": levels.fits.index(levels.default),
        "evidence": levels.evidence,
    }


def read_levels(fields: Fields, network: Network) -> Levels:
    sections = fields.sections("fits")
    fields.require(1 <= len(sections) <= 3, "fits", "have from 1 to 3 entries")
    fits = tuple(read_fit(each, network, each.integer("c", 1, network.n_nodes)) for each in sections)
    return Levels(
        fits, fits[fields.integer("default", 0, len(fits) - 1)], fields.choice("evidence", EVIDENCE)
    )


def read_fit(fields: Fields, network: Network, c: int) -> Fit:
    starts = fields.integer("starts", 0, 1_000_000)
    result = Fit(
        network=network,
        ties=_ties(fields, network, c),
        log_likelihood=fields.number("log_likelihood", -LARGEST, 0),
        converged=fields.flag("converged"),
        starts=starts,
        starts_agreeing=fields.integer("starts_agreeing", 0, starts),
        weights_are_counts=fields.flag("weights_are_counts"),
    )
    present = result.ties > 0
    common = present[network.sources].multiply(present[network.targets]).sum(axis=1)
    fields.require(common.all(), "ties", "give the two ends of every edge a community in common")
    return result


def _ties(fit: Fields, network: Network, c: int) -> sparse.csr_array:
    fields = fit.section("ties")
    nodes = fields.positions("nodes", network.n_nodes)
    communities = fields.positions("communities", c, len(nodes))
    values = fields.numbers("values", len(nodes), 0, LARGEST)
    in_order = (np.diff(pair_keys(nodes, communities, c)) > 0).all()
    fit.require(in_order, "ties", "list each pair of a node and a community once, in order")
    # Loose enough for a search that rounds the weights and lifts the very lightest.
    slack = 1e-6 * network.weights.mean() * network.degrees
    strengths = network.adjacency.sum(axis=1)
    error = np.abs(np.bincount(nodes, values, network.n_nodes) - strengths)
    fit.require(
        (error <= 1e-3 * strengths + slack).all(), "ties", "add up to the weight of each node's edges"
    )
    return sparse.csr_array((values, (nodes, communities)), shape=(network.n_nodes, c))
