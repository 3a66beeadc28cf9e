"""How much is too much."""

import math

from spaem_core.network import InputError
from spaem_core.network.steps import MAX_EDGES

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_ITEMS = MAX_EDGES  # nodes, and edges as listed
MAX_CELLS = 100_000_000  # of a table or a matrix
MAX_SHEET_CELLS = 20_000_000  # from A1 to the last cell of a sheet
MAX_ATTRIBUTES = 1_000  # of nodes, and of edges
MAX_DEPTH = 100  # of XML, GML and JSON
MAX_ARCHIVE_DEPTH = 3
MAX_MEMBERS = 1_000
MAX_COMPARED = 30_000  # columns or rows of measurements, each compared with every other
MAX_PRODUCTS = 2 * 10**11  # of two measurements, in those comparisons


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES / 2**30:g} GB.")


def check_count(count: int, things: str) -> None:
    if count > MAX_ITEMS:
        raise InputError(f"The file has too many {things}: {count:,}, where the limit is {MAX_ITEMS:,}.")


def check_lines(count: int) -> None:
    """A quick test before parsing. It leaves room for a line a node and a line an edge, and a header."""
    if count > 2 * MAX_ITEMS + 1000:
        raise InputError(f"The file has {count:,} lines, too many for the limit of {MAX_ITEMS:,} edges.")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"The table has too many cells: {count:,}, where the limit is {MAX_CELLS:,}.")


def are_comparisons_few(count: int, length: int) -> bool:
    return count <= MAX_COMPARED and count * count * length <= MAX_PRODUCTS


def check_comparisons(count: int, length: int, things: str) -> None:
    if not are_comparisons_few(count, length):
        most = min(MAX_COMPARED, math.isqrt(MAX_PRODUCTS // length))
        raise InputError(
            f"The table has {count:,} {things} to compare, where the limit for {length:,} values each is "
            f"{most:,}. Keep a sample of them, or those that vary most."
        )


def check_attributes(count: int) -> None:
    if count > MAX_ATTRIBUTES:
        raise InputError(f"The file has more than the limit of {MAX_ATTRIBUTES:,} attributes.")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"The file is nested more than {MAX_DEPTH} levels deep, which no network needs.")
