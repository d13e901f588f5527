"""The peers that come as Python packages. Prints one run in the JSON form of the C++ programs."""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io

INPUTS = Path(os.environ["ORTHANT_BENCH_INPUTS"])
Run = dict[str, float]


def measure(work: Callable[[], Any], error_of: Callable[[Any], float]) -> Run:
    start = time.perf_counter()
    answer = work()
    return {"real_time": time.perf_counter() - start, "error": error_of(answer)}


def relative_error(x: Any, expected: Any) -> float:
    return float(np.linalg.norm(x - expected) / np.linalg.norm(expected))


def mmread() -> list[Run]:
    path = INPUTS / "scattered.mtx"
    sums = scipy.io.mmread(f"{path}.sums").ravel()
    return [measure(lambda: scipy.io.mmread(path), lambda a: relative_error(a @ np.ones(a.shape[1]), sums))]


if __name__ == "__main__":
    print(json.dumps({"benchmarks": globals()[sys.argv[1]]()}))
