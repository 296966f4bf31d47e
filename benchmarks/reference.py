"""Time the reference beside its peers, and print the tables of docs/reference.md.

Needs ``pip install ".[bench]"`` and R with the package energy. Peak memory needs Linux.
Usage: python benchmarks/reference.py [disco] [simulation] [scaling]
"""

import multiprocessing
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.spatial.distance import pdist, squareform

from lehrmodul import disco, manova, simulate_manova, two_way_anova

SCENARIOS = [(3, 4), (3, 9), (4, 4), (9, 4)]
REPLICATIONS = 10_000


def best_time(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def r_time(*arguments: object) -> float:
    command = ["Rscript", str(Path(__file__).with_name("peers.R")), *map(str, arguments)]
    return float(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def print_comparison(work: str, ours: float, peer: str, theirs: float) -> None:
    print(f"| {work} | {ours:.3g} s | {peer} | {theirs:.3g} s | {theirs / ours:.3g} |", flush=True)


def compare_disco(n: int, repeats: int) -> None:
    from skbio import DistanceMatrix
    from skbio.stats.distance import permanova

    y, groups = np.random.default_rng(0).normal(size=(n, 4)), np.repeat([0, 1, 2], n // 3)
    # PERMANOVA squares its distances, so on their roots it computes DISCO's sums.
    roots = DistanceMatrix(squareform(pdist(y) ** 0.5))
    same = permanova(roots, groups, permutations=0)["test statistic"]
    np.testing.assert_allclose(disco(y, groups, permutations=0).statistic, same, rtol=1e-6)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "y.txt"
        np.savetxt(path, y)
        # In turns, so that a slow spell of the machine does not hit one of them alone.
        rounds = [
            (
                best_time(lambda: disco(y, groups, permutations=999), repeats),
                best_time(lambda: permanova(roots, groups, permutations=999), repeats),
                r_time("eqdist", repeats, path),
                r_time("disco", 1, path),
            )
            for _ in range(5)
        ]
    ours, *theirs = np.min(rounds, axis=0)
    peers = ("scikit-bio `permanova`", "R `eqdist.etest`", "R `disco`")
    for peer, seconds in zip(peers, theirs, strict=True):
        print_comparison(f"DISCO, n = {n}", ours, peer, seconds)


def compare_simulation() -> None:
    rng = np.random.default_rng(0)

    def simulate() -> None:
        for m, k in SCENARIOS:
            simulate_manova([15] * k, m=m, replications=REPLICATIONS, rng=rng)

    def draw() -> None:
        for m, k in SCENARIOS:
            rng.standard_normal((REPLICATIONS, 15 * k, m))

    work, ours = "4 × 10⁴ simulated MANOVAs", best_time(simulate, 5)
    print_comparison(work, ours, "the random draws alone", best_time(draw, 5))
    print_comparison(work, ours, "a loop over R's `manova`", r_time("manova", 1, REPLICATIONS))


def time_and_memory(analysis: str, n: int) -> tuple[float, float]:
    """Seconds and the peak MB of the whole process, data and imports included."""
    rng, rows = np.random.default_rng(0), np.arange(n)
    y = rng.normal(size=(n, {"DISCO": 4, "MANOVA": 10, "two-way ANOVA": 1}[analysis]))
    work = {
        "DISCO": lambda: disco(y, rows % 3, permutations=999),
        "MANOVA": lambda: manova(y, rows % 3),
        "two-way ANOVA": lambda: two_way_anova(y, rows % 5, rows // 5),
    }[analysis]
    seconds = best_time(work, 1 if analysis == "DISCO" else 3)
    status = Path("/proc/self/status").read_text(encoding="ascii")
    return seconds, int(status.split("VmHWM:")[1].split()[0]) / 1024


def print_scaling() -> None:
    sizes = {
        "DISCO": [20_000],
        "MANOVA": [250_000, 500_000, 1_000_000],
        "two-way ANOVA": [50_000, 500_000, 5_000_000],
    }
    print("\n| analysis | n | time | peak memory |\n|---|---|---|---|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for analysis, counts in sizes.items():
            for n in counts:
                seconds, megabytes = pool.apply(time_and_memory, (analysis, n))
                print(f"| {analysis} | {n:,} | {seconds:.3g} s | {megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    parts = sys.argv[1:] or ["disco", "simulation", "scaling"]
    print("| work | lehrmodul | peer | its time | ratio |\n|---|---|---|---|---|")
    if "disco" in parts:
        compare_disco(1500, repeats=2)
        compare_disco(150, repeats=100)
    if "simulation" in parts:
        compare_simulation()
    if "scaling" in parts:
        print_scaling()
