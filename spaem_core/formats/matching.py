"""Which node of a network each row of a node table is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from spaem_core.formats.draft import NodeList
from spaem_core.formats.findings import quoted, quoted_list
from spaem_core.network import InputError, counted

Lookup = Mapping[str, int]  # a node's position, by its name or by its id


@dataclass(frozen=True)
class Match:
    table: NodeList  # keyed by the column that matched
    position: Lookup
    n_nodes: int  # of the network
    unmatched: tuple[str, ...]

    @property
    def matched(self) -> int:
        return len(self.table.ids) - len(self.unmatched)

    @property
    def is_good(self) -> bool:
        return 2 * self.matched >= len(self.table.ids)

    @property
    def tally(self) -> str:
        return f"{self.matched:,} of {counted(len(self.table.ids), 'name')} matched a node."

    @property
    def sentence(self) -> str:
        said = self.tally
        if self.unmatched:
            examples = quoted_list(self.unmatched, 3) + " and more" * (len(self.unmatched) > 3)
            said += f" Not among the edges: {examples}."
        if missing := self.n_nodes - self.matched:
            said += f" It says nothing of {counted(missing, 'node')}."
        return said


def positions(names: Sequence[str]) -> dict[str, int]:
    return {name: i for i, name in enumerate(names)}


def match(table: NodeList, lookups: Sequence[Lookup], n_nodes: int) -> Match:
    """Whichever column of the table names the most nodes, in whichever lookup. The first wins a tie."""
    keyed = [table] + [
        replace(table, ids=column, attributes={k: v for k, v in table.attributes.items() if v is not column})
        for column in (table.labels, *table.attributes.values())
        if column and all(column) and len(set(column)) == len(column)
    ]
    if table.row_numbers:
        keyed.append(replace(table, ids=table.row_numbers, labels=table.labels or table.ids))
    matches = [(sum(node in at for node in rows.ids), rows, at) for rows in keyed for at in lookups]
    found, table, position = max(matches, key=lambda match: match[0])
    if not found:
        raise InputError(
            f"The node table does not belong to this network: it lists nodes such as {quoted(table.ids[0])}, "
            f"and the edges join nodes such as {quoted(next(iter(lookups[0])))}."
        )
    return Match(table, position, n_nodes, tuple(node for node in table.ids if node not in position))
