"""The peers that come as Python packages. Prints one run in the JSON form of the C++ programs."""

import ctypes
import itertools
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyamg
import qdldl
import scipy.io
import scipy.optimize
import scipy.sparse.linalg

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


def quasi_definite() -> list[Run]:
    """One step of refinement brings QDLDL to the accuracy that is asked of both sides."""

    def run(path: Path) -> Run:
        a = scipy.io.mmread(path).tocsc()
        upper = scipy.sparse.triu(a, format="csc")
        b = np.random.default_rng(1).uniform(-1, 1, a.shape[0])

        def work() -> Any:
            factor = qdldl.Solver(upper, upper=True)
            x = factor.solve(b)
            return x + factor.solve(b - a @ x)

        def backward_error(x: Any) -> float:
            return float(abs(b - a @ x).max() / (abs(a).sum(axis=1).max() * abs(x).max() + abs(b).max()))

        runs = [measure(work, backward_error) for _ in range(10)]
        return runs[0] | {"real_time": sum(run["real_time"] for run in runs) / len(runs)}

    return [run(path) for path in sorted(Path(os.environ["ORTHANT_DATA_DIR"]).glob("matrices/sqd_*"))]


def multigrid(name: str) -> list[Run]:
    a = scipy.io.mmread(INPUTS / f"{name}.mtx").tocsr()
    b = np.random.default_rng(1).uniform(-1, 1, a.shape[0])

    def work() -> Any:
        return pyamg.smoothed_aggregation_solver(a).solve(b, tol=1e-8, accel="cg", maxiter=300)

    return [measure(work, lambda x: relative_error(a @ x, b))]


def svds(solver: str) -> list[Run]:
    path = INPUTS / "documents.mtx"
    a = scipy.io.mmread(path).tocsr()
    exact = scipy.io.mmread(f"{path}.values").ravel()
    # The loosest tolerances that give the accuracy asked for; SciPy squares them.
    tolerance = 1e-4 if solver == "arpack" else 1e-5

    def error_of(triplets: Any) -> float:
        u, values, vt = triplets
        gaps = np.hypot(np.linalg.norm(a @ vt.T - u * values, axis=0), np.linalg.norm(a.T @ u - vt.T * values, axis=0))
        return max(float((gaps / values).max()), relative_error(np.sort(values)[::-1], exact))

    return [
        measure(lambda: scipy.sparse.linalg.svds(a, 20, tol=tolerance, solver=solver, rng=1, maxiter=500), error_of)
    ]


def lbfgsb(memory: str) -> list[Run]:
    """The function of programs/smooth.cpp. The time spent in it is taken off."""
    wave = np.sin(0.01 * np.arange(100_000))
    spent = []

    def chain(x: Any) -> tuple[float, Any]:
        start = time.perf_counter()
        stretch = np.diff(x)
        value = (0.02 * np.square(x - wave).sum() + np.square(stretch).sum()) / 2
        gradient = 0.02 * (x - wave) - np.diff(stretch, prepend=0, append=0)
        spent.append(time.perf_counter() - start)
        return value, gradient

    def work() -> Any:
        options = {"maxcor": int(memory), "ftol": 0, "gtol": 1e-7}
        bounds = scipy.optimize.Bounds(0, np.inf)
        start = np.full(wave.size, 0.5)
        return scipy.optimize.minimize(chain, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x

    run = measure(work, lambda x: float(abs(np.minimum(x, chain(x)[1])).max()))
    return [run | {"real_time": run["real_time"] - sum(spent[:-1])}]


def mgh(memory: str) -> list[Run]:
    """The geometric mean of the evaluations until each published minimum is first reached."""
    problems = ctypes.CDLL(str(INPUTS.parent / "release/bin/libbench_mgh.so"))
    cost_of_failure = 5000

    def count(problem: ctypes.c_size_t, start: Any) -> int:
        solved = []

        def evaluate(x: Any) -> tuple[float, Any]:
            value, gradient = ctypes.c_double(), np.empty(x.size)
            solved.append(problems.mgh_evaluate(problem, x.ctypes, ctypes.byref(value), gradient.ctypes))
            return value.value, gradient

        options = {"maxcor": int(memory), "ftol": 0, "gtol": 0, "maxfun": cost_of_failure}
        scipy.optimize.minimize(evaluate, start, jac=True, method="L-BFGS-B", options=options)
        return solved.index(1) + 1 if 1 in solved else cost_of_failure

    counts = []
    start = np.empty(100)
    for problem in map(ctypes.c_size_t, itertools.count()):
        if not (size := problems.mgh_start(problem, start.ctypes)):
            break
        counts.append(count(problem, start[:size]))
    return [{"evaluations": float(np.exp(np.log(counts).mean())), "error": 0}]


if __name__ == "__main__":
    print(json.dumps({"benchmarks": globals()[sys.argv[1]](*sys.argv[2:])}))
