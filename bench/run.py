"""Times Orthant beside its peers and writes build/bench/results.json. docs/performance.md states the method."""

import argparse
import json
import math
import os
import platform
import re
import statistics
import subprocess
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import page
import profiles
import ratios
from rows import PROGRAMS, ROOT, ROWS, THREADS, Row, Side

FOLDER = ROOT / "build/bench"
SHIFT = 0.010
SLOW = 10  # seconds


@dataclass
class Timing:
    name: str
    seconds: float
    megabytes: float
    error: float
    bytes_moved: float
    cases: list[float] = field(default_factory=list)  # the times in a collection, infinite for a failure


def system_info(environment: dict[str, str]) -> Any:
    return json.loads(subprocess.check_output([PROGRAMS / "orthant", "info", "--json"], env=environment))


def shared_environment() -> dict[str, str]:
    """Both sides get the same threads, and the OpenBLAS kernels that suit the processor."""
    environment = os.environ | {"OMP_NUM_THREADS": str(THREADS), "ORTHANT_BENCH_INPUTS": str(FOLDER)}
    if advice := re.search(r"OPENBLAS_CORETYPE=(\w+)", " ".join(system_info(environment)["warnings"])):
        environment["OPENBLAS_CORETYPE"] = advice[1]
    return environment


def describe_machine(environment: dict[str, str]) -> Any:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {"processor": model[1] if model else platform.machine(), "cores": os.cpu_count()} | system_info(environment)


def run_once(row: Row, side: Side, environment: dict[str, str]) -> Timing:
    """One process. Several cases in it are a collection, which counts by its shifted geometric mean."""
    with subprocess.Popen(side.command, env=environment | side.environment, stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    report = json.loads(output) if status == 0 and output else {"benchmarks": []}
    cases = report["benchmarks"] if "benchmarks" in report else [report | {"real_time": report["seconds"]}]
    if not cases:
        return Timing(side.name, math.inf, 0, math.inf, 0)
    errors = [case.get("error", math.inf) for case in cases]
    times = [case.get("evaluations") or case["real_time"] for case in cases]
    if row.time_limit:
        times = [time if error <= row.largest_error else math.inf for time, error in zip(times, errors, strict=True)]
        errors = [error for error in errors if error <= row.largest_error] or [math.inf]
    return Timing(
        side.name,
        statistics.geometric_mean(min(time, row.time_limit or math.inf) + SHIFT for time in times) - SHIFT,
        usage.ru_maxrss / 1024 * side.processes,
        math.inf if any(map(math.isnan, errors)) else max(errors),
        cases[0].get("bytes", 0),
        times,
    )


def summarise(runs: list[Timing]) -> Timing:
    return Timing(
        runs[0].name,
        statistics.median(run.seconds for run in runs),
        statistics.median(run.megabytes for run in runs),  # the first may also compute the reference answer
        max(run.error for run in runs),
        runs[0].bytes_moved,
        [statistics.median(times) for times in zip(*(run.cases for run in runs), strict=False)],
    )


def measure(row: Row, rounds: int, environment: dict[str, str]) -> dict[str, Any]:
    sides = [row.ours, *(peer for peer in row.peers if peer.program.exists())]
    runs = [[run_once(row, side, environment)] for side in sides]
    # A peer that is wrong, or takes twice as long as another, cannot be the one that counts: one run of it is enough.
    right_times = [first.seconds for (first,) in runs[1:] if first.error <= row.largest_error]
    margin = 1.15 if row.time_limit else 2  # a mean over a collection varies less

    def is_worth_repeating(first: Timing) -> bool:
        # Nor does noise decide a row in which the peer is both slow and far behind the target.
        is_far_behind = not row.is_growth and first.seconds > max(SLOW, 1.5 * (row.target or 1) * runs[0][0].seconds)
        return first.error <= row.largest_error and first.seconds < margin * min(right_times) and not is_far_behind

    for _ in range(rounds - 1):
        for side, done in zip(sides, runs, strict=True):
            if side is row.ours or is_worth_repeating(done[0]):
                done.append(run_once(row, side, environment))
    mine, *peers = map(summarise, runs)
    result: dict[str, Any] = {"ours": asdict(mine), "peers": [asdict(peer) for peer in peers], "rounds": rounds}
    right = [peer for peer in peers if peer.error <= row.largest_error]
    if right and mine.error <= row.largest_error:
        best = min(right, key=lambda peer: peer.seconds)
        per_byte = mine.bytes_moved / best.bytes_moved if best.bytes_moved else 1
        result |= {"best_peer": asdict(best), "ratio": best.seconds / mine.seconds * per_byte}
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="a regular expression for the keys in bench/rows.py")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--publish", action="store_true", help="write the measured rows into docs/performance.md")
    arguments = parser.parse_args()
    chosen = [row for row in ROWS if re.search(arguments.filter, row.key)]
    if not chosen:
        parser.error(f"no row matches; the keys are {', '.join(row.key for row in ROWS)}")
    if arguments.publish and arguments.rounds < 5:
        parser.error("published figures take at least five rounds")

    # In a process of its own, because a child's peak memory starts at its parent's.
    needed = {name for row in chosen for name in row.inputs}
    subprocess.run([sys.executable, ROOT / "bench/inputs.py", FOLDER, *needed], check=True)
    environment = shared_environment()
    results = {"machine": describe_machine(environment), "rows": {}}
    for row in chosen:
        results["rows"][row.key] = measure(row, arguments.rounds, environment)
        print(page.table_line(row, results["rows"][row.key]), flush=True)
    (FOLDER / "results.json").write_text(json.dumps(results, indent=2) + "\n")
    if arguments.publish:
        page.publish(results)
        ratios.publish()
        profiles.publish(results["rows"])
    return 0 if all(results["rows"][row.key]["ours"]["error"] <= row.largest_error for row in chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
