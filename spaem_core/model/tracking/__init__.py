"""Following communities through periods. docs/time.md derives the method.

Its words:

    appearance  One node in one period in which it has an edge. Arrays have a row for each, period by period.
    group       One community in one period. Groups are numbered through all periods, in their order.
    community   The groups that carry one number through time.
    linked      Two groups are linked if one continues the other, alone or through a merge or a split.
    move        A node's step, between two of its appearances, to a group that is not linked to its last.
"""
