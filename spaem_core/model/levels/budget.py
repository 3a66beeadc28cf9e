"""How often a search may be repeated. Work is counted in edges, so no result depends on the machine."""

WORK = 200_000  # searches × edges, for one question
MOST_REPEATS = 24


def repeats(edges: int) -> int:
    """How many searches or copies one question may use. A comparison needs two, whatever they cost."""
    return max(2, min(WORK // edges, MOST_REPEATS))


def is_large(edges: int) -> bool:
    """Whether the budget is so tight that the searches must take short cuts."""
    return 4 * edges > WORK
