"""Times one side of a model row: ROW ACCURACY TASK SIDE DATA [SETTING...]. Prints the C++ programs' JSON."""

import json
import signal
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import learning_data
import model_sides
import unsupervised_sides

TOLERANCES = [factor * 10.0**-power for power in range(1, 13) for factor in (1, 0.3)]
SLOW_TOLERANCES = [1e-4, 1e-5, 1e-6]  # for LIBSVM, whose time hardly depends on it
WITHOUT_TOLERANCE = {"csv", "linkage", "nmf", "robust"}
PATIENCE = 200  # seconds of a run that is still short of the accuracy, after which a peer is given up


def timed(work: Callable[[float], Any], tolerance: float) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = work(tolerance)
    seconds = time.perf_counter() - start
    return (answer[0], answer[1]) if isinstance(answer, model_sides.TimedElsewhere) else (seconds, answer)


def calibrate(side: model_sides.Side, tolerances: list[float], accuracy: float, row: str) -> dict[str, float] | None:
    """The loosest tolerance that is accurate enough. The search ends once the peer is slower than another."""
    rivals = [json.loads(stored.read_text()) for stored in learning_data.INPUTS.glob(f"{row}+*.json")]
    patience = min([PATIENCE, *(1.2 * rival["seconds"] + 0.2 for rival in rivals if rival)])
    work, check = side
    hopeful = 1.0
    for tolerance in tolerances:
        if tolerance > hopeful:
            continue
        signal.alarm(round(patience) + 8)  # ends the process, which counts as a wrong answer
        seconds, answer = timed(work, tolerance)
        signal.alarm(0)
        error = check(answer)
        if error <= accuracy:
            return {"tolerance": tolerance, "seconds": seconds, "error": abs(error)}
        if seconds > patience:
            break
        hopeful = 3 * tolerance * (accuracy / min(error, 1)) ** 0.5  # an error falls at best as the square
    return None


def prepare(task: str, name: str, source: str, settings: tuple[str, ...]) -> model_sides.Side:
    function = f"{task}_{name}"
    module = unsupervised_sides if hasattr(unsupervised_sides, function) else model_sides
    given = [source] if module is unsupervised_sides else [] if task == "csv" else [learning_data.load(source)]
    side: model_sides.Side = getattr(module, function)(*given, *settings)
    return side


def main(row: str, accuracy: str, task: str, name: str, source: str, *settings: str) -> dict[str, float]:
    warnings.simplefilter("ignore")
    side = prepare(task, name, source, settings)
    tolerance = 0
    if name != "orthant" and task not in WITHOUT_TOLERANCE:
        ladder = SLOW_TOLERANCES if name == "libsvm" else TOLERANCES
        key = "+".join([row, name, *settings])
        is_new = not (learning_data.INPUTS / f"{key}.json").exists()
        found = learning_data.remembered(key, lambda: calibrate(side, ladder, float(accuracy), row))
        if found is None:
            return {"real_time": PATIENCE, "error": 1}
        if is_new and found["seconds"] > 2:  # the search's last run serves as the first round
            return {"real_time": found["seconds"], "error": found["error"]}
        tolerance = found["tolerance"]
    work, check = side
    times: list[float] = []
    while not times or (sum(times) < 0.5 and len(times) < 7 and task != "csv"):
        seconds, answer = timed(work, tolerance)
        times.append(seconds)
    return {"real_time": statistics.median(times), "error": abs(check(answer))}


if __name__ == "__main__":
    print(json.dumps({"benchmarks": [main(*sys.argv[1:])]}))
