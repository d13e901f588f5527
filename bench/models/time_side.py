"""Times one side of a model row: TASK SIDE DATA [SETTING...]. Prints it in the JSON form of the C++ programs."""

import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import learning_data
import model_sides

LARGEST_GAP = 1e-6
TOLERANCES = [factor * 10.0**-power for power in range(1, 13) for factor in (1, 0.3)]
PATIENCE = 20  # seconds of a run that is still far from the gap, after which a peer is given up


def timed(work: Callable[[float], Any], tolerance: float) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = work(tolerance)
    seconds = time.perf_counter() - start
    return (answer[0], answer[1]) if isinstance(answer, model_sides.TimedElsewhere) else (seconds, answer)


def loosest_tolerance(side: model_sides.Side, tolerances: list[float], patience: float) -> float | None:
    work, check = side
    for tolerance in tolerances:
        seconds, answer = timed(work, tolerance)
        if check(answer) <= LARGEST_GAP:
            return tolerance
        if seconds > patience:
            break
    return None


def main(task: str, name: str, source: str, *settings: str) -> dict[str, float]:
    warnings.simplefilter("ignore")
    prepare = getattr(model_sides, f"{task}_{name}")
    side = prepare(*settings) if task == "csv" else prepare(learning_data.load(source), *settings)
    tolerance: float | None = 0
    if name != "orthant" and task != "csv":
        stored = learning_data.INPUTS / f"{'-'.join([task, name, source, *settings])}.json"
        if not stored.exists():
            is_slow = name == "libsvm"
            found = loosest_tolerance(side, TOLERANCES[4:] if is_slow else TOLERANCES, 600 if is_slow else PATIENCE)
            stored.write_text(json.dumps(found))
        tolerance = json.loads(stored.read_text())
    if tolerance is None:
        return {"real_time": PATIENCE, "error": 1}
    work, check = side
    times: list[float] = []
    while not times or (sum(times) < 0.5 and len(times) < 7 and task != "csv"):
        seconds, answer = timed(work, tolerance)
        times.append(seconds)
    return {"real_time": statistics.median(times), "error": abs(check(answer))}


if __name__ == "__main__":
    print(json.dumps({"benchmarks": [main(*sys.argv[1:])]}))
