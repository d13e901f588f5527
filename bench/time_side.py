"""Times one side on one input, as the JSON order in its argument says, and prints what it measured as JSON."""

import json
import math
import os
import signal
import statistics
import sys
import time
import warnings
from dataclasses import asdict, dataclass
from importlib import import_module
from typing import Any

from sides import memory
from sides.job import Job, NotApplicableError, Problem, SelfMeasured

# A short job is repeated within its process, and counts by the median.
ENOUGH_SECONDS = 0.3
ENOUGH_SECONDS_IN_COLLECTION = 0.005
MOST_REPEATS = 200


@dataclass
class Case:
    seconds: float
    megabytes: float
    error: float


def find(function: str) -> Any:
    module, name = function.rsplit(".", 1)
    return getattr(import_module(f"sides.{module}"), name)


def run(problem: Problem, job: Job, effort: float, patience: float, enough: float) -> Case:
    """The alarm ends the process, because a peer's compiled code cannot be left in any other way."""
    times: list[float] = []
    megabytes = spent = 0.0
    while not times or (job.is_repeatable and spent < enough and len(times) < MOST_REPEATS):
        output = None
        before = 0.0 if times else memory.restart_peak()
        signal.setitimer(signal.ITIMER_REAL, patience and patience + job.start_up)
        start = time.perf_counter()
        output = job.work(effort)
        times.append(time.perf_counter() - start)
        signal.setitimer(signal.ITIMER_REAL, 0)
        spent += times[-1]
        if len(times) == 1:
            megabytes = job.over_ranks(memory.peak() - before)
    if isinstance(output, SelfMeasured):
        return Case(output.cost, output.megabytes, abs(problem.error(output.answer)))
    answer = job.answer(output)
    return Case(
        statistics.median(times) / job.solves, megabytes, math.inf if answer is None else abs(problem.error(answer))
    )


def least_effort(problem: Problem, job: Job, order: Any) -> tuple[float, Case]:
    """The first effort that is accurate enough, or else the last that was tried."""
    efforts = list(order["efforts"])
    are_tolerances = efforts[0] > efforts[-1]
    while True:
        effort = efforts.pop(0)
        case = run(problem, job, effort, order["patience"], ENOUGH_SECONDS if len(order["efforts"]) == 1 else 0)
        if are_tolerances and 0 < case.error < math.inf:
            # An error falls at best as the square of the tolerance, which rules out the next few.
            hopeful = 3 * effort * math.sqrt(order["accuracy"] / min(case.error, 1))
            efforts = [later for later in efforts if later <= hopeful]
        if case.error <= order["accuracy"] or not efforts:
            break
    if len(order["efforts"]) > 1 and case.error <= order["accuracy"] and case.seconds < ENOUGH_SECONDS:
        case = run(problem, job, effort, order["patience"], ENOUGH_SECONDS)
    return effort, case


def loaded_kernels() -> list[str]:
    pools = import_module("threadpoolctl").threadpool_info()
    libraries = (pool for pool in pools if pool["user_api"] == "blas")
    return sorted({f"{blas['prefix']} {blas['version']} {blas.get('architecture', '')}".strip() for blas in libraries})


def measure(order: Any) -> dict[str, Any]:
    loaded, prepare = find(order["problem"])(*order["source"]), find(order["function"])
    effort, cases = order["efforts"][0], []
    if order["is_collection"]:
        for problem in loaded:
            job = prepare(problem, order["patience"], *order["settings"])  # it keeps to the limit by itself
            cases.append(run(problem, job, effort, 0, ENOUGH_SECONDS_IN_COLLECTION))
    else:
        job = prepare(loaded, *order["settings"])
        effort, case = least_effort(loaded, job, order)
        cases.append(case)
    return {"cases": list(map(asdict, cases)), "version": job.version, "effort": effort, "kernels": loaded_kernels()}


def main() -> None:
    warnings.simplefilter("ignore")
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as report:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # some peers cannot be silenced
        try:
            json.dump(measure(json.loads(sys.argv[1])), report)
        except NotApplicableError:
            json.dump({"cases": []}, report)


if __name__ == "__main__":
    main()
