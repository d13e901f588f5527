"""The problems of bench/nonlinear, which every side solves through the same compiled functions."""

import functools
import itertools
import math
from ctypes import c_double, c_int64, c_void_p
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.optimize

from sides import native
from sides.job import Array, Job, SelfMeasured

SMALL_SOLVES = 50
MOST_EVALUATIONS = 5000


@functools.cache
def library() -> native.Library:
    return native.peer("problems")


class Nonlinear:
    """An answer is x, and the y of the Lagrangian f + y^T c."""

    def __init__(self, name: str, size: str | int) -> None:
        shape = np.zeros(3, np.int64)
        self.handle = c_void_p(library().call("problem_create", name, int(size), shape, returns=c_void_p))
        n, self.rows, self.equalities = shape
        self.start, self.lower, self.upper = np.empty(n), np.full(n, -np.inf), np.full(n, np.inf)
        if self.handle:
            arrays = self.start, self.lower, self.upper
            self.optimum: float = library().call("problem_describe", self.handle, *arrays, returns=c_double)

    def objective(self, x: Array) -> tuple[float, Array]:
        gradient = np.empty_like(x)
        return library().call("problem_objective", self.handle, x, gradient, returns=c_double), gradient

    def projected_gradient(self, x: Array) -> float:
        return float(abs(np.clip(self.objective(x)[1], x - self.upper, x - self.lower)).max())

    def error(self, answer: tuple[Array, Array]) -> float:
        """The distance from the published optimum, or else from the KKT conditions; and the worst violation."""
        x, y = answer
        (value, slopes), c = self.objective(x), np.empty(self.rows)
        size = abs(slopes).max()
        library().call("problem_constraints", self.handle, x, y, c, slopes)
        violation = np.r_[0, abs(c[: self.equalities]), -c, self.lower - x, x - self.upper].max()
        if not math.isnan(self.optimum):
            return float(np.max([violation, abs(value - self.optimum) / max(1, abs(self.optimum))]))
        if self.rows == 0:
            return float(np.max([violation, self.projected_gradient(x) / self.projected_gradient(self.start)]))
        room = x - np.where(slopes > 0, self.lower, self.upper)
        is_free = np.isinf(room)
        gap = abs(slopes[~is_free] @ room[~is_free] / value)
        return float(np.max([violation, abs(slopes[is_free]).max(initial=0) / size, gap]))


class Counted(Nonlinear):
    def error(self, evaluations: Any) -> float:
        return 0 if evaluations else math.inf


def load(name: str, size: str) -> Nonlinear:
    return Nonlinear(name, size)


def collection(name: str) -> list[Nonlinear]:
    problems = (Counted(name, k) if name == "mgh" else Nonlinear(name, k) for k in itertools.count())
    return list(itertools.takewhile(lambda problem: problem.handle, problems))


def compiled(problem: Nonlinear, name: str, variant: str = "", runs: int = 1) -> Job:
    solver = native.peer(name)

    def work(tolerance: float) -> Any:
        x, y = np.empty_like(problem.start), np.zeros(problem.rows)
        return (x, y) if solver.call("peer_minimize", problem.handle, float(tolerance), variant, runs, x, y) else None

    return Job(work, version=solver.text("peer_version"), solves=runs)


def lbfgsb(problem: Nonlinear, memory: str) -> Job:
    is_bounded = np.isfinite([problem.lower, problem.upper]).any()
    bounds = scipy.optimize.Bounds(problem.lower, problem.upper) if is_bounded else None

    def work(tolerance: float) -> Any:
        options = {"maxcor": int(memory), "ftol": 0, "gtol": tolerance, "maxfun": MOST_EVALUATIONS}
        settings = {"jac": True, "method": "L-BFGS-B", "bounds": bounds, "options": options}
        return scipy.optimize.minimize(problem.objective, problem.start, **settings).x, np.empty(0)

    return Job(work, version=scipy.__version__)


def small(problem: Nonlinear, _limit: float, name: str, variant: str) -> Job:
    return compiled(problem, name, variant, SMALL_SOLVES)


def evaluations(problem: Nonlinear, _limit: float, name: str, variant: str = "") -> Job:
    """Until the published minimum is first reached."""
    job = lbfgsb(problem, variant) if name == "scipy" else compiled(problem, name, variant)

    def work(tolerance: float) -> SelfMeasured:
        job.work(tolerance)
        count = library().call("problem_take_evaluations", problem.handle, returns=c_int64)
        return SelfMeasured(count, 0, count)

    return replace(job, work=work, is_repeatable=False)
