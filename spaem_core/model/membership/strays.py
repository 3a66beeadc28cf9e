"""How edges stray, as measured between the nodes that are in one community only."""

from dataclasses import dataclass

import numpy as np

from spaem_core.lazy import cached_property
from spaem_core.model.membership.contacts import Contacts
from spaem_core.network import Floats

MOST_STRAY = 0.95
# The nodes that stray most have been taken for overlaps, so those that are left understate ρ.
CORRELATION_FACTOR = 2.0
STANDARD_ERRORS = 1.5  # taken off ρ, so that a few odd nodes in a small network do not set it


@dataclass(frozen=True, eq=False)
class Strays:
    contacts: Contacts
    weights: Floats  # (edges,)

    @cached_property
    def strengths(self) -> Floats:
        return self.contacts.by_node(self.weights)

    @cached_property
    def counts(self) -> Floats:
        """(edges,): each node's weights, scaled to add up to (Σw)² / Σw², which is Kish's sample size."""
        scale = self.strengths / np.maximum(self.contacts.by_node(self.weights**2), 1e-300)
        return self.weights * scale[self.contacts.near]

    def rates(self, single: Floats) -> tuple[float, Floats]:
        """μ, and for each contact λ: how many times the usual rate its two communities exchange strays.

        `single` is each node's probability of having one community. A node's own edges are left out of
        its λ, and a gamma prior, fitted by moments, holds λ near 1 unless the pairs clearly differ.
        """
        contacts, (pair, homes, aways) = self.contacts, self.contacts.pairs
        away, mass = ~contacts.is_home, single * self.strengths
        volumes = contacts.by_community(mass) / np.sqrt(self.strengths.sum())
        counted = single[contacts.node] * contacts.by_contact(self.weights * single[contacts.far]) * away
        by_chance = volumes.sum() ** 2 - volumes @ volumes
        mu = min((counted.sum() + 1) / (by_chance + 2), MOST_STRAY)

        seen, expected = np.bincount(pair, counted), mu * volumes[homes] * volumes[aways]
        unit = self.weights @ self.weights / self.weights.sum()
        squares = mu**2 * ((volumes @ volumes) ** 2 - (volumes**4).sum())
        variance = (seen @ seen - unit * seen.sum()) / max(squares, 1e-12) - 1
        if variance <= 0:
            return mu, np.ones(len(pair))
        own = mass[contacts.node] / np.maximum(contacts.by_community(mass), 1e-300)[homes[pair]]
        prior = unit / variance
        ratio = (np.maximum(seen[pair] - counted, 0) + prior) / (expected[pair] * (1 - own) + prior)
        return mu, np.where(away, ratio, 1)

    def correlation(self, single: Floats) -> float:
        """ρ: how much likelier a node's edge is to stray when another of its edges does.

        It is 0 where all nodes stray at one rate.
        """
        contacts = self.contacts
        counts = self.counts * single[contacts.far]
        crosses = contacts.labels[contacts.near] != contacts.labels[contacts.far]
        trials, squares = contacts.by_node(counts), contacts.by_node(counts**2)
        rate = single @ contacts.by_node(counts * crosses) / max(float(single @ trials), 1e-300)
        residuals = counts * (crosses - rate)
        products = contacts.by_node(residuals) ** 2 - contacts.by_node(residuals**2)  # over pairs of edges
        trust, pairs = single / np.maximum(trials, 1), np.maximum(trials**2 - squares, 0)
        if (scale := rate * (1 - rate) * (trust @ pairs)) < 1e-9:
            return 0.0
        error = np.sqrt(np.sum((trust * products) ** 2))
        return float(np.clip(CORRELATION_FACTOR * (trust @ products - STANDARD_ERRORS * error) / scale, 0, 1))
