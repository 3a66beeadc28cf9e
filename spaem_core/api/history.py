"""The public `track`, and the History that it returns."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spaem_core.analysis.history import HistoryAnalysis, analyse_periods
from spaem_core.analysis.settings import Settings
from spaem_core.api.conversion import AnyNetwork, as_network
from spaem_core.api.fit import Fit, public_fit
from spaem_core.api.origin import Origin
from spaem_core.formats.objects.converted import Converted
from spaem_core.lazy import cached_property
from spaem_core.model import arguments
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError, Network
from spaem_core.network.edge_weights import DEFAULT_WEIGHT
from spaem_core.network.periods.columns import period_columns
from spaem_core.network.periods.cutting import PeriodChoice, Periods, periods_of
from spaem_core.network.periods.times import AmbiguousDates, times_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """Communities followed through periods. Each keeps one number, which tables count from 1.

    Attributes
    ----------
    periods : tuple
        Your own keys, or the labels of the periods that a column gave.

    Examples
    --------
    >>> import networkx as nx
    >>> from spaem_core import track
    >>> history = track({2019: nx.caveman_graph(2, 6), 2020: nx.caveman_graph(3, 6)})
    >>> history.periods, len(history.fits[1].communities())
    ((2019, 2020), 3)
    """

    periods: tuple[Hashable, ...]
    _analysis: HistoryAnalysis
    _settings: Settings
    _converted: tuple[Converted | None, ...]  # one a period
    _whole: Network | None = None  # the network that the periods were cut from

    def __repr__(self) -> str:
        history = self._analysis.history
        return f"History(periods={len(self.periods)}, communities={history.c}, moves={len(history.movers)})"

    @cached_property
    def fits(self) -> tuple[Fit, ...]:
        """One SPAEM fit a period, with a column for every community: empty, if the period lacks it.

        A fit describes its period's edges alone. So its `labels` can differ from `to_frame`, which weighs
        the periods around it too, for a node with few edges or one that sits between two communities.
        """
        history = self._analysis.history
        origin = Origin(self._settings, names=self.names).at(c=history.c)
        fits = []
        for t, converted in enumerate(self._converted):
            converted = converted and replace(converted, network=history.networks[t])  # it may be thinned
            fits.append(public_fit(history.fit(t), replace(origin, converted=converted)))
        return tuple(fits)

    @property
    def names(self) -> tuple[str, ...]:
        """What pictures and files call each community."""
        return self._analysis.names

    def to_frame(self) -> pd.DataFrame:
        """One row for each node in each period in which it has an edge.

        Returns
        -------
        pandas.DataFrame
            `period`, `node`, `community`, its `name`, the `probability` of that community, whether the node
            is `overlapping` firmly, and the communities that it is `also_in`.

        Examples
        --------
        >>> import networkx as nx
        >>> G = nx.barbell_graph(5, 0)
        >>> track({2019: G, 2020: G}).to_frame().groupby("period").community.nunique().to_dict()
        {2019: 2, 2020: 2}
        """
        return self._frame("nodes")

    def moves(self) -> pd.DataFrame:
        """The nodes that changed community, surest first. Going along with a merge or a split is no move.

        Returns
        -------
        pandas.DataFrame
            The `period` in which the `node` is first in its new community, `from`, `to`, the `probability`
            that it moved then, and the `reason`.

        Examples
        --------
        >>> import networkx as nx
        >>> before = nx.union(nx.complete_graph("abcdef"), nx.complete_graph("uvwxy"))
        >>> after = nx.union(nx.complete_graph("abcde"), nx.complete_graph("fuvwxy"))
        >>> track({2019: before, 2020: after}).moves()[["period", "node", "from", "to"]].values.tolist()
        [[2020, 'f', 1, 2]]
        """
        return self._frame("moves")

    def events(self) -> pd.DataFrame:
        """What happened to whole communities.

        Returns
        -------
        pandas.DataFrame
            The `period` in which it first shows; the `event`, which is "birth", "death", "merge", "split",
            or "pause" and "return" for a community that is away for a while; the communities it goes `from`
            and `to`; how many `nodes` those that begin or end have; and a `description`.

        Examples
        --------
        >>> import networkx as nx
        >>> three = nx.caveman_graph(3, 6)
        >>> track([nx.caveman_graph(2, 6), three, three]).events()[["period", "event"]].values.tolist()
        [[1, 'birth']]
        """
        return self._frame("events")

    def save(
        self, path: str | os.PathLike[str], *, table: str | None = None, title: str | None = None
    ) -> None:
        """Write any of the app's exports of a history.

        Parameters
        ----------
        path : str or path
            Its extension chooses: .csv for a table, .png or .svg for the flow diagram, and .spaem.json for an
            analysis that the app opens, with its periods.
        table : {"nodes", "moves", "events", "communities"}, optional
            Which table a CSV file holds. The first is that of `to_frame`, and is the default.
        title : str, optional
            Of the diagram or the analysis.

        Returns
        -------
        None

        Examples
        --------
        >>> import networkx as nx
        >>> history = track([nx.caveman_graph(2, 6), nx.caveman_graph(3, 6)])
        >>> history.save("flow.svg")
        >>> history.save("moves.csv", table="moves")
        """
        from spaem_core.api.files import extension_of, write_file
        from spaem_core.api.history_files import history_bytes

        content = history_bytes(self._analysis, self._whole, self._settings, extension_of(path), table, title)
        write_file(Path(path), content)

    def report(self, path: str | os.PathLike[str] | None = None, *, title: str | None = None) -> str:
        """A report for a paper: that of all periods together, with a section on the moves and events.

        Parameters
        ----------
        path : str or path, optional
            Also write it there, with the figures: as one .html file, or as .md with PNG files beside it.
        title : str, optional
            What the report calls the network.

        Returns
        -------
        str
            Markdown without the figures, which a notebook shows formatted.

        Examples
        --------
        >>> import networkx as nx
        >>> "Change over time" in track([nx.caveman_graph(2, 6), nx.caveman_graph(3, 6)]).report()
        True
        """
        from spaem_core.api.history_files import history_report

        return history_report(self._analysis, self._whole, self._settings, path, title)

    def _frame(self, table: str) -> pd.DataFrame:
        from spaem_core.reports.history.frames import FRAMES  # pandas is slow to import

        frame = FRAMES[table](self._analysis)
        keys = dict(zip(self._analysis.labels, self.periods, strict=True))
        frame["period"] = [keys[label] for label in frame["period"]]
        if "node" in frame:
            own = {name: node for each in self._converted if each for name, node in _own_nodes(each).items()}
            frame["node"] = [own.get(name, name) for name in frame["node"]]
        return frame


def track(
    periods: Mapping[Any, AnyNetwork] | Sequence[AnyNetwork] | AnyNetwork,
    seed: arguments.Seed = 0,
    *,
    by: str | None = None,
    length: str | int | None = None,
    day_first: bool | None = None,
    weight: Hashable | None = DEFAULT_WEIGHT,
    thin: bool = True,
    progress: OnProgress | None = None,
) -> History:
    """Follow the communities through time, or between two conditions, and find who really moved.

    All periods are fitted together. How readily nodes move is learnt from the data, so there is nothing
    to tune. Nodes are matched by name, and may arrive, leave and return.

    Parameters
    ----------
    periods : dict or list of networks, or one network
        Anything that `fit` takes, for each period in order; or one whose edges have the column `by`.
    seed : int, numpy.random.Generator or None
        None draws a new one.
    by : str, optional
        The column or edge attribute that holds dates, years, timestamps, numbers or labels.
    length : str or number, optional
        Of a period, such as "month", "4 years" or "hour". One is chosen unless it is given.
    day_first : bool, optional
        Whether 3/4/2021 is in April. It is needed only if no date in the column settles it.
    weight : str or None
        The edge attribute or column that holds the weights. None ignores them.
    thin : bool
        Whether dense weighted periods, such as matrices of correlations, keep only each node's strongest
        edges, as in `find_levels`.
    progress : callable, optional
        Called with `.fraction` and `.message`. Raise from it to cancel.

    Returns
    -------
    History

    Examples
    --------
    >>> from spaem_core import load_dataset
    >>> moves = track(load_dataset("internationals"), by="year", length="4 years").moves()
    >>> moves.set_index("node").period["Australia"]
    '2007–10'
    """
    settings = Settings(seed=arguments.seed_and_workers(seed, None)[0], thin=arguments.flag("thin", thin))
    arguments.callback("progress", progress)
    whole = None
    if isinstance(periods, Mapping | list | tuple):
        if (by, length, day_first) != (None, None, None):
            raise InputError(
                "by, length and day_first cut one network into periods, but these are cut already."
            )
        keys, cut, converted = _given_periods(periods, weight)
    else:
        whole, source = as_network(periods, weight)
        cut = cut_periods(whole, by, length, day_first)
        keys = tuple(map(_period_key, cut.labels))
        own = _own_nodes(source) if source else {}
        converted = tuple(
            source and Converted.of(each, [own[name] for name in each.nodes], each.nodes)
            for each in cut.networks
        )
    analysis = analyse_periods(cut, settings.seed, thin=settings.thin, progress=progress)
    return History(keys, analysis, settings, converted, whole)


def _period_key(label: str) -> Hashable:
    """A year or a wave's number is a number again."""
    return int(label) if label.isdecimal() and len(label) < 19 and str(int(label)) == label else label


def _given_periods(
    given: Mapping[Any, AnyNetwork] | Sequence[AnyNetwork], weight: Hashable | None
) -> tuple[tuple[Hashable, ...], Periods, tuple[Converted | None, ...]]:
    by_key = dict(given) if isinstance(given, Mapping) else dict(enumerate(given))
    if len(by_key) < 2:
        raise InputError(f"Following communities needs at least two periods, not {len(by_key)}.")
    labels = tuple(map(str, by_key))
    if len(set(labels)) < len(labels):
        raise InputError("Two periods have keys that read the same. Each needs a label of its own.")
    networks, converted = [], []
    for key, each in by_key.items():
        try:
            network, source = as_network(each, weight)
        except InputError as error:
            raise InputError(f"In period {key!r}: {error}") from error
        networks.append(network)
        converted.append(source)
    is_ordered = not all(isinstance(key, str) for key in by_key) or times_of("", labels, True).is_ordered
    return tuple(by_key), Periods(labels, tuple(networks), is_ordered=is_ordered), tuple(converted)


def cut_periods(
    network: Network, by: str | None, length: str | int | None, day_first: bool | None
) -> Periods:
    if by is None:
        likely = [column.name for column in period_columns(network) if column.is_likely]
        if not likely:
            columns = ", ".join(map(repr, network.edge_columns)) or "none"
            raise InputError(
                "Give a dict with a network for each period, or name a column of the edges in by. "
                f"They have: {columns}."
            )
        by = likely[0]
    if day_first is not None:
        arguments.flag("day_first", day_first)
    try:
        return periods_of(network, PeriodChoice(str(by), None if length is None else str(length), day_first))
    except AmbiguousDates as error:
        raise InputError(f"{error} Give day_first=True or False (--day-first or --month-first).") from error


def _own_nodes(converted: Converted) -> dict[str, Hashable]:
    """The caller's nodes by their names in the Network."""
    names = converted.network.nodes
    return {names[at]: node for at, node in zip(converted.positions.tolist(), converted.nodes, strict=True)}
