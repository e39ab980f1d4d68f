"""What twenty `item` cells cost beside one, and one fit beside scipy's. Run: python benchmarks/items.py"""

import statistics
import time
from collections.abc import Callable

import numpy as np
from scipy import stats

from xlreliab.functions import JOHNSONSB_FIT, WEIBULL2_FIT, WEIBULL3_FIT, Function

SAMPLES = 15
Job = Callable[[list[float]], object]


def median_seconds(job: Job, size: int, seed: int) -> float:
    """Over fresh samples, so that no run finds another's result in the cache."""
    generator, times = np.random.default_rng(seed), []
    for _ in range(SAMPLES):
        sample = (300 + 1000 * generator.weibull(2.5, size)).tolist()
        start = time.perf_counter()
        job(sample)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def items(function: Function, count: int) -> Job:
    return lambda sample: [function(sample, item=f"B{percent}") for percent in range(1, count + 1)]


def main() -> None:
    peers: dict[Function, Job] = {
        WEIBULL2_FIT: lambda sample: stats.weibull_min.fit(sample, floc=0),
        WEIBULL3_FIT: stats.weibull_min.fit,
        JOHNSONSB_FIT: stats.johnsonsb.fit,
    }
    print("| function | n | 20 items ÷ 1 item | scipy's fit ÷ 1 item |\n|---|---|---|---|")
    for function, peer in peers.items():
        for size in (30, 1000):
            one, twenty = (median_seconds(items(function, count), size, seed=count) for count in (1, 20))
            print(
                f"| `{function.name}` | {size:,} | {twenty / one:.1f} | "
                f"{median_seconds(peer, size, seed=1) / one:.1f} |"
            )


if __name__ == "__main__":
    main()
