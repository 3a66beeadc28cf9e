"""One large component with many small ones beside it, as in co-authorship: time and memory at each step.

python benchmarks/pieces.py [--nodes 100000] [--pieces 2000 20000]

Each size runs in a fresh process, from the file to every export. Times are the processor's. Memory is the
most that the process has held so far, less what it held after the same steps on a tiny network.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from inputs import edge_list
from measuring import cpu_timed, in_new_process, parser_for, peak_bytes, verdict

from spaem_core import read_network
from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.settings import Settings
from spaem_core.api.files import export_bytes
from spaem_core.api.presenting import laid_out, named
from spaem_core.evaluation.planted import overlaps

GROUP_SIZE = 500
MOST_GROWTH = 1.2  # of the cost, over the growth of the number of pieces
TABLES = "nodes", "edges", "communities", "memberships", "overlaps"
FILES = ".gexf", ".graphml", ".json", ".html", ".png", ".svg"


def with_pieces(nodes: int, pieces: int) -> str:
    """Planted groups in one component, and cliques of two to five nodes."""
    large = overlaps(n=nodes, c=max(2, nodes // GROUP_SIZE), degree=10, seed=0).network
    lines = [edge_list(large)]
    for piece, size in enumerate(np.random.default_rng(0).choice([2, 2, 2, 3, 3, 4, 5], pieces)):
        lines += [f"p{piece}_{i} p{piece}_{j}" for i in range(size) for j in range(i)]
    return "\n".join(lines)


def costs_of(path: Path, baseline: float = 0) -> dict[str, tuple[float, float]]:
    costs = {}

    def step(name: str, work: Callable[[], object]) -> object:
        result, seconds = cpu_timed(work)
        costs[name] = seconds, (peak_bytes() - baseline) / 1e6
        return result

    network = step("reading", lambda: read_network(path))
    analysis = step("levels", lambda: analyse(network, Settings(level="default", rule="firm")))
    step("overlaps' probabilities", analysis.fit.membership_probability)
    analysis = step("names and colours", partial(named, analysis))
    analysis = step("layout", partial(laid_out, analysis))
    for table in TABLES:
        step(f"table of {table}", partial(export_bytes, analysis, ".csv", table))
    for extension in FILES:
        step(extension, partial(export_bytes, analysis, extension))
    return costs


def costs_after_warming_up(tiny: Path, path: Path) -> dict[str, tuple[float, float]]:
    costs_of(tiny)
    return costs_of(path, peak_bytes())


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--nodes", type=int, default=100_000, help="in the large component")
    parser.add_argument("--pieces", type=int, nargs=2, default=[2_000, 20_000])
    args, runs = parser.parse_args(), []
    with TemporaryDirectory() as folder:
        tiny, path = Path(folder, "tiny.txt"), Path(folder, "edges.txt")
        tiny.write_text(with_pieces(200, 5))
        for pieces in args.pieces:
            path.write_text(with_pieces(args.nodes, pieces))
            runs.append(in_new_process(costs_after_warming_up, tiny, path))
    print(f"{args.nodes:,} nodes beside".ljust(26), *(f"{pieces:>10,} pieces" for pieces in args.pieces))
    for name in runs[0]:
        print(name.ljust(26), *(f"{run[name][0]:6.1f} s {run[name][1]:5.0f} MB" for run in runs))
    seconds = [sum(cost for cost, _ in run.values()) for run in runs]
    megabytes = [max(peak for _, peak in run.values()) for run in runs]
    print("in all".ljust(26), *(f"{s:6.1f} s {m:5.0f} MB" for s, m in zip(seconds, megabytes, strict=True)))
    most = MOST_GROWTH * args.pieces[1] / args.pieces[0]
    met = [
        verdict(many <= most * few, f"{what} at most {most:g}× ({many / few:.1f}×)")
        for what, (few, many) in (("time", seconds), ("memory", megabytes))
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
