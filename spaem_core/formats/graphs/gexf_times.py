"""When a node or an edge of a dynamic GEXF exists, as the cells of a start and an end column."""

import re
from xml.etree.ElementTree import Element

from spaem_core.network.periods.spells import OPEN, SEPARATOR

Spell = tuple[str, str]  # "" where it has no start, or no end


def spells_of(element: Element) -> list[Spell]:
    """From any version's attributes or children. There is none if it always exists."""
    spells = [
        spell
        for child in element.iterfind("./*/*")
        if child.tag in ("spell", "slice")
        for spell in _own(child)
    ]
    return spells or _own(element)


def shared(one: list[Spell], other: list[Spell]) -> list[Spell]:
    """When two nodes both exist, which is when an edge with no times of its own does."""
    if not (one and other):
        return one or other
    pairs = [(a, b) for a in one for b in other]
    return [(_pick(a[0], b[0], latest=True), _pick(a[1], b[1], latest=False)) for a, b in pairs]


def cells(spells: list[Spell]) -> dict[str, str]:
    if not spells:
        return {}
    starts, ends = zip(*spells, strict=True)
    return {"start": SEPARATOR.join(starts), "end": SEPARATOR.join(ends)}


def _own(element: Element) -> list[Spell]:
    if moments := element.get("timestamp") or element.get("timestamps"):
        return [(moment, moment) for moment in _listed(moments)]
    if intervals := element.get("intervals"):
        bounds = _listed(intervals)
        return list(zip(bounds[::2], bounds[1::2], strict=False))
    start = element.get("start") or element.get("startopen", "")
    end = element.get("end") or (OPEN + element.get("endopen", "") if element.get("endopen") else "")
    return [(_bound(start), _bound(end))] if start or end else []


def _listed(text: str) -> list[str]:
    return [_bound(each) for each in re.findall(r"[^\s<>\[\](),;]+", text)]


def _bound(text: str) -> str:
    return "" if "inf" in text.lower() else text


def _pick(one: str, other: str, latest: bool) -> str:
    if not (one and other):
        return one or other
    return sorted([one, other], key=_order)[latest]


def _order(text: str) -> tuple[float, str]:
    """Dates are in ISO form, and so sort as text."""
    try:
        return float(text.removeprefix(OPEN)), ""
    except ValueError:
        return 0, text.removeprefix(OPEN)
