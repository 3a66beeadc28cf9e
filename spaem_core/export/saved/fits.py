"""The fits in a saved analysis."""

from dataclasses import asdict, replace
from typing import Any, get_args

import numpy as np
from scipy import sparse

from spaem_core.export.saved.fields import LARGEST, Fields
from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import Baseline, ChanceTest, Evidence
from spaem_core.model.levels.levels import Levels
from spaem_core.model.levels.thinning import strongest_edges
from spaem_core.network import Network
from spaem_core.network.arrays import pair_keys

EVIDENCE = get_args(Evidence)


def fit_fields(result: Fit, network: Network) -> dict[str, Any]:
    """`network` is the one that is saved, which the fit may have thinned."""
    ties = result.ties.sorted_indices().tocoo()
    return {
        "log_likelihood": result.log_likelihood,
        "converged": result.converged,
        "starts": result.starts,
        "starts_agreeing": result.starts_agreeing,
        "weights_are_counts": result.weights_are_counts,
        "thinned": result.network.n_edges < network.n_edges,
        "steadiness": result.steadiness,
        "ties": {"nodes": ties.row, "communities": ties.col, "values": ties.data},
    }


def levels_fields(levels: Levels, network: Network) -> dict[str, Any]:
    return {
        "fits": [{"c": each.c, **fit_fields(each, network)} for each in levels.fits],
        "default": levels.fits.index(levels.default),
        "evidence": levels.evidence,
        **chance_test_fields(levels.chance_test),
        "close_second": levels.close_second,
    }


def chance_test_fields(test: ChanceTest | None) -> dict[str, Any]:
    return {"chance_test": test and asdict(test)}


def read_chance_test(outer: Fields) -> ChanceTest | None:
    if not outer.values.get("chance_test"):
        return None
    fields = outer.section("chance_test")
    has_copies = fields.integer("copies", 0, 1_000_000) > 0
    return ChanceTest(
        verdict=fields.choice("verdict", EVIDENCE),
        modularity=fields.number("modularity", -1, 1),
        mean=fields.number("mean", -1, 1) if has_copies else None,
        spread=fields.number("spread", 0, 2) if has_copies else None,
        copies=fields.value("copies"),
        p=fields.number("p", 0, 1),
        baseline=fields.choice("baseline", get_args(Baseline)),
    )


def read_levels(fields: Fields, network: Network) -> Levels:
    sections = fields.sections("fits")
    fields.require(1 <= len(sections) <= 3, "fits", "have from 1 to 3 entries")
    fits = tuple(read_fit(each, network, each.integer("c", 1, network.n_nodes)) for each in sections)
    default = fits[fields.integer("default", 0, len(fits) - 1)]
    levels = Levels(fits, default, fields.choice("evidence", EVIDENCE), read_chance_test(fields))
    if not fields.values.get("close_second"):
        return levels
    return replace(levels, close_second=fields.choice("close_second", levels.names))


def read_fit(fields: Fields, network: Network, c: int) -> Fit:
    starts = fields.integer("starts", 0, 1_000_000)
    if "thinned" in fields.values and fields.flag("thinned"):
        network = strongest_edges(network)
    result = Fit(
        network=network,
        ties=_ties(fields, network, c),
        log_likelihood=fields.number("log_likelihood", -LARGEST, 0),
        converged=fields.flag("converged"),
        starts=starts,
        starts_agreeing=fields.integer("starts_agreeing", 0, starts),
        weights_are_counts=fields.flag("weights_are_counts"),
        steadiness=fields.numbers("steadiness", c, 0, 1) if fields.values.get("steadiness") else None,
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
