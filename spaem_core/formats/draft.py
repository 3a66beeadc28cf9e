"""What every format hands to the builder: the file's content as text, with no policy applied."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.limits import check_count
from spaem_core.formats.text.table import Texts, texts
from spaem_core.network import Floats, Ints
from spaem_core.network.null_model import NullModel


@dataclass(frozen=True)
class NodeList:
    ids: Sequence[str]
    labels: Sequence[str] | None = None  # a blank label leaves the id on show
    attributes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    row_numbers: Sequence[str] | None = None  # of a node table, which edges may use in place of the ids
    sides: Sequence[int] | None = None  # 0 or 1 for each node, if they are of two kinds
    only_describes: bool = False  # whether names that no edge has are left out, and not added as nodes

    def with_attribute(self, name: str, mentions: Texts, values: Texts) -> "NodeList":
        """Each node gets the value beside its first mention. Nodes that are new join the end of the list."""
        ids = pc.unique(pa.concat_arrays([texts(self.ids), mentions]))
        blanks = [""] * (len(ids) - len(self.ids))
        attributes = {other: [*cells, *blanks] for other, cells in self.attributes.items()}
        attributes[name] = values.take(pc.index_in(ids, mentions)).fill_null("").to_pylist()
        labels = self.labels and [*self.labels, *blanks]
        return replace(self, ids=ids.to_pylist(), labels=labels, attributes=attributes)


@dataclass(frozen=True)
class Draft:
    sources: Texts  # ids
    targets: Texts
    weights: Texts | Floats | None  # numbers only where they were computed
    place: Callable[[int], str]  # where an edge stands in the file, such as "line 5"
    nodes: NodeList | None = None  # those that the file declares
    directed: bool | None = False  # None: the file does not say
    sides: tuple[str, str] | None = None  # what sources and targets are, if they are two kinds of node
    separator: str = ""  # of a text table; it hints at the meaning of a comma in a number
    columns: Mapping[str, pa.Array] = field(default_factory=dict)  # the other cells of each edge
    records: Ints | None = None  # the number of the record that each edge came from, if records made them
    null_model: Callable[..., NullModel] | None = None  # given `nodes`, the final names of the declared nodes

    @property
    def ends(self) -> Texts:
        """All the sources, then all the targets."""
        return pa.concat_arrays([self.sources, self.targets])


def numbered_nodes(count: int, start: int = 1) -> list[str]:
    check_count(count, "nodes")
    return [str(number) for number in range(start, start + count)]


def two_sided_nodes(first: Sequence[str], second: Sequence[str], sides: tuple[str, str]) -> NodeList:
    numbers = [0] * len(first) + [1] * len(second)
    return NodeList([*first, *second], None, {"side": [sides[side] for side in numbers]}, sides=numbers)
