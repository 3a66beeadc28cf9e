"""What a simulated student does. Each action yields the time of every response that it waits for."""

import random
import re
from collections.abc import AsyncIterator

from tab import Tab

Times = AsyncIterator[float]


def _option(tab: Tab, label: str, rng: random.Random) -> str:
    option = rng.choice(tab.widgets[label].options)
    return getattr(option, "content", option)


async def page(tab: Tab, rng: random.Random) -> Times:
    tab.page = rng.choice(tab.pages)
    yield await tab.run()


async def network(tab: Tab, rng: random.Random) -> Times:
    yield await tab.set("Network", string_value=_option(tab, "Network", rng))


async def c(tab: Tab, rng: random.Random) -> Times:
    most = min(12, int(tab.widgets["Communities (c)"].max))
    yield await tab.set("Communities (c)", double_value=rng.randint(min(2, most), most))


async def precision(tab: Tab, rng: random.Random) -> Times:
    if "Precision (ε)" not in tab.widgets:
        yield await tab.choose("Communities", "As in the paper")
    yield await tab.choose("Precision (ε)", _option(tab, "Precision (ε)", rng))


async def level(tab: Tab, rng: random.Random) -> Times:
    if "Level" not in tab.widgets:
        yield await tab.choose("Communities", "Recommended")
    if "Level" in tab.widgets:  # there is none where chance splits as well
        yield await tab.choose("Level", _option(tab, "Level", rng))


async def rule(tab: Tab, rng: random.Random) -> Times:
    if "Overlaps shown" in tab.widgets:
        yield await tab.choose("Overlaps shown", _option(tab, "Overlaps shown", rng))


async def node(tab: Tab, rng: random.Random) -> Times:
    yield await tab.set("Find a node", string_value=_option(tab, "Find a node", rng))


async def community(tab: Tab, rng: random.Random) -> Times:
    """Open one from the legend or a card, and now and then analyse it alone."""
    if not (lines := re.findall(r'data-community="(\d+)"', tab.html)):
        return
    line = {"fit": re.findall(r'data-fit="(.*?)"', tab.html)[0], "community": rng.choice(lines)}
    yield await tab.trigger("spaem_card_links", "line", line)
    if rng.random() < 0.4 and "Analyse alone" in tab.widgets:
        yield await tab.click("Analyse alone")


async def by_degree(tab: Tab, rng: random.Random) -> Times:
    yield await tab.set("Filter", bool_value=True)
    yield await tab.choose("Filter by", "Degree")
    yield await tab.set("Fewest edges", double_value=rng.randint(3, 5))
    yield await (tab.click("Apply") if "Apply" in tab.widgets else tab.set("Filter", bool_value=False))


async def what_if(tab: Tab, rng: random.Random) -> Times:
    yield await tab.set("Find a node", string_value=_option(tab, "Find a node", rng))
    if "Remove it" in tab.widgets:
        yield await tab.click("Remove it")


async def style(tab: Tab, rng: random.Random) -> Times:
    if "Style" in tab.widgets:
        yield await tab.set("Style", bool_value=True)
        if "Colour by" in tab.widgets:
            yield await tab.set("Colour by", string_value=_option(tab, "Colour by", rng))
        yield await tab.set("Style", bool_value=False)


async def undo(tab: Tab, rng: random.Random) -> Times:
    if "Undo" in tab.widgets:
        yield await tab.click("Undo")


async def seed(tab: Tab, rng: random.Random) -> Times:
    if "Seed" not in tab.widgets:
        yield await tab.set("Advanced", bool_value=True)
    yield await tab.set("Seed", double_value=tab.widgets["Seed"].default + 1)


# How often each is chosen.
ACTIONS = {page: 4, network: 2, c: 3, precision: 2, level: 3, rule: 1, node: 3}
ACTIONS |= {community: 2, by_degree: 1, what_if: 1, style: 1, undo: 1}
ON_EXPLORE = {rule, node, community, by_degree, what_if, style, undo}


async def responses(tab: Tab, rng: random.Random, actions: dict) -> AsyncIterator[tuple[str, float]]:
    """An endless visit, as the name of an action and the time of one response."""
    yield "arrival", await tab.run()
    while True:
        [action] = rng.choices(list(actions), list(actions.values()))
        lacks_method = action in (c, precision, level) and "Communities" not in tab.widgets  # as on Over time
        if (action in ON_EXPLORE or lacks_method) and tab.page != tab.pages[0]:
            tab.page = tab.pages[0]
            yield "page", await tab.run()
        async for seconds in action(tab, rng):
            yield action.__name__, seconds
