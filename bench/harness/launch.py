"""Runs one side once, in a process of its own, and reads what it measured."""

import contextlib
import functools
import json
import math
import os
import platform
import re
import signal
import statistics
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harness.family import Family, Side
from harness.places import FOLDER, PROGRAMS, ROOT, THREADS

KERNEL_OVERRIDES = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
LOG = FOLDER / "sides.log"


@dataclass
class Timing:
    """Of one side on one input. A wrong answer has infinite seconds."""

    name: str
    seconds: float = math.inf
    megabytes: float = 0
    error: float = math.inf
    uses_mkl: bool = False
    effort: float | None = None
    runs: int = 1
    bytes_moved: float = 0
    kernels: list[str] = field(default_factory=list)
    cases: list[float] = field(default_factory=list)  # the seconds for each problem of a collection


def neutral_variables() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name not in KERNEL_OVERRIDES}
    return kept | {"OMP_NUM_THREADS": str(THREADS), "PYTHONDONTWRITEBYTECODE": "1"}


@functools.cache
def describe_machine() -> Any:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    info = json.loads(subprocess.check_output([PROGRAMS / "orthant", "info", "--json"], env=neutral_variables()))
    return {"processor": model[1] if model else platform.machine(), "cores": os.cpu_count()} | info


def variables_of(side: Side) -> dict[str, str]:
    """An OpenBLAS that is older than the processor is told which kernels suit it. A current one knows."""
    variables = neutral_variables()
    advice = re.search(r"OPENBLAS_CORETYPE=(\w+)", " ".join(describe_machine()["warnings"]))
    if advice and (side.name == "Orthant" or side.uses_system_blas or side.command or side.is_from_debian):
        variables["OPENBLAS_CORETYPE"] = advice[1]
    if side.ranks:
        variables |= {"OMP_NUM_THREADS": "1", "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    if not side.command:
        variables["PATH"] = f"{side.prefix}/bin:{variables['PATH']}"
    return variables | dict(side.variables)


def on_ranks(command: list[str], ranks: int, variables: dict[str, str]) -> list[str]:
    """Only the first rank is heard. Open MPI 4 and 5 each have their own way to start without a network."""
    version = subprocess.run(["mpirun", "--version"], env=variables, capture_output=True, text=True).stdout
    loopback = "--mca oob_tcp_if_include lo" if " 4." in version else "--pmixmca pif_base_retain_loopback 1"
    launcher = f"mpirun -n {ranks} --oversubscribe --mca btl self,vader {loopback}".split()
    return [*launcher, "sh", "-c", '[ "$OMPI_COMM_WORLD_RANK" = 0 ] || exec >/dev/null; exec "$@"', "rank", *command]


def execute(command: list[str], side: Side) -> tuple[Any, float]:
    """The JSON that it prints, or None; and the peak memory of its largest process."""
    variables = variables_of(side)
    command = on_ranks(command, side.ranks, variables) if side.ranks else command
    with LOG.open("a") as log:
        print("$", *command, file=log, flush=True)
        child = subprocess.Popen(
            command, env=variables, stdout=subprocess.PIPE, stderr=log, text=True, start_new_session=True
        )
    with child:
        try:
            output = child.stdout.read() if child.stdout else ""
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            with contextlib.suppress(ProcessLookupError):  # a side that was stopped may leave a process of its own
                os.killpg(child.pid, signal.SIGKILL)
    return json.loads(output) if status == 0 and output else None, usage.ru_maxrss / 1024


def shifted_mean(times: list[float], shift: float) -> float:
    return statistics.geometric_mean(time + shift for time in times) - shift


def title_of(side: Side, version: str) -> str:
    origin = "Debian's " if side.is_from_debian and not side.command else ""
    return f"{origin}{side.name} {version}".strip() + (f", {side.remark}" if side.remark else "")


def timing_of(family: Family, side: Side, report: Any) -> Timing:
    timing = Timing(title_of(side, report.get("version", "")), uses_mkl=side.uses_mkl, effort=report.get("effort"))
    cases = report["cases"]
    errors = [math.inf if math.isnan(case["error"]) else case["error"] for case in cases]
    timing.cases = [
        case["seconds"] if error <= family.accuracy else math.inf for case, error in zip(cases, errors, strict=True)
    ]
    if cases:
        limit = family.limit if family.is_collection else math.inf
        timing.seconds = shifted_mean([min(seconds, limit) for seconds in timing.cases], family.shift)
        timing.error = max(errors)
        timing.megabytes = max(case["megabytes"] for case in cases)
        timing.bytes_moved = cases[0].get("bytes", 0)
    timing.kernels = report.get("kernels", [])
    return timing


def run_program(family: Family, side: Side) -> Timing:
    """It prints Google Benchmark's JSON, or orthant-bench's."""
    output, megabytes = execute(list(side.command), side) if Path(side.command[0]).exists() else (None, 0.0)
    runs = [] if output is None else output.get("benchmarks", [output])
    cases = [
        {"seconds": run.get("real_time", run.get("seconds")), "error": math.inf, "megabytes": megabytes} | run
        for run in runs
    ]
    return timing_of(family, side, {"cases": cases})


def run_once(family: Family, source: str, side: Side, efforts: tuple[float, ...], patience: float) -> Timing:
    """The side is stopped if one problem takes it more than `patience` seconds."""
    if side.command:
        return run_program(family, side)
    order = {
        "problem": family.problem,
        "source": source.split(),
        "function": side.function,
        "settings": side.settings,
        "efforts": efforts,
        "accuracy": family.accuracy,
        "patience": patience,
        "is_collection": family.is_collection,
    }
    python = side.prefix / "bin/python3"
    if not python.exists():
        python = Side("").prefix / "bin/python3"
    report, _ = execute([str(python), str(ROOT / "bench/time_side.py"), json.dumps(order)], side)
    return timing_of(family, side, report or {"cases": []})
