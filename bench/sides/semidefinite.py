"""SDPLIB: minimise c^T x subject to x_1 F_1 + ... + x_m F_m - F_0 being positive semidefinite."""

import gzip
import math
import os
import re
from ctypes import byref, c_double
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from harness.places import DATA, INPUTS

from sides import c_interface as orthant
from sides import memory, native
from sides.job import Array, Job, SelfMeasured, version_of
from sides.quadratic import expected
from sides.store import stored_file

ACCURACY = 1e-6
# The collection knows these optima only so well.
ROUGH_OPTIMA = {r"hinf\d+": 5e-3, "qap(7|8|9|10)": 1e-3}
PEER_TOLERANCE = 1e-7


@dataclass
class Semidefinite:
    """An answer is x, or else the status of an infeasible program."""

    path: Path
    status: str
    optimum: float

    def __post_init__(self) -> None:
        lines = [line for line in re.sub("[,(){}]", " ", self.path.read_text()).splitlines() if line[:1] not in '"*']
        self.orders = [abs(int(word)) for word in lines[2].split()[: int(lines[1].split()[0])]]
        numbers = np.array(" ".join(lines[3:]).split(), float)
        m = int(lines[0].split()[0])
        self.c, self.entries = numbers[:m], numbers[m:].reshape(-1, 5)

    def violation(self, x: Array) -> float:
        """The most negative eigenvalue, relative to the largest."""
        matrices, blocks, rows, columns = self.entries[:, :4].astype(int).T
        terms, spectra = np.r_[-1, x][matrices] * self.entries[:, 4], []
        for block, order in enumerate(self.orders, 1):
            slack, own = np.zeros((order, order)), blocks == block
            np.add.at(slack, (np.maximum(rows, columns)[own] - 1, np.minimum(rows, columns)[own] - 1), terms[own])
            spectra.append(np.linalg.eigvalsh(slack))
        spectrum = np.concatenate(spectra)
        return float(max(0, -spectrum.min()) / max(1, spectrum.max()))

    def error(self, answer: Any) -> float:
        if isinstance(answer, str) or self.status != "optimal":
            return 0 if str(answer) == self.status else math.inf
        if not np.isfinite(answer).all():
            return math.inf
        name = self.path.name.split(".")[0]
        known_to = next((rough for names, rough in ROUGH_OPTIMA.items() if re.fullmatch(names, name)), ACCURACY)
        distance = abs(self.c @ answer - self.optimum) / max(1, abs(self.optimum))
        return float(max(distance * ACCURACY / known_to, self.violation(answer)))


def collection(folder: str) -> list[Semidefinite]:
    def unpacked(name: str) -> Path:
        packed = DATA / folder / name
        return stored_file(packed.stem, lambda path: path.write_bytes(gzip.decompress(packed.read_bytes())))

    return [Semidefinite(unpacked(row["file"]), row["status"], float(row["objective"])) for row in expected(folder)]


def by_orthant(program: Semidefinite, limit: float) -> Job:
    handle = orthant.create("program", "program_read_sdpa", str(program.path), None)
    options = orthant.options_of({"time_limit": limit})

    def answer(result: orthant.Handle) -> Any:
        """Where the optimum is known only roughly, no solver reaches its tolerance, so any x is judged."""
        status = orthant.status_of(result)
        return status if status.endswith("infeasible") else orthant.array_of(result, "x")

    return Job(lambda _: orthant.result_of("optimize", handle, options), answer)


def csdp(program: Semidefinite, _limit: float) -> Job:
    library = native.peer("csdp")
    os.chdir(INPUTS)
    tolerances = "".join(f"{name}={PEER_TOLERANCE}\n" for name in ("axtol", "atytol", "objtol"))
    Path("param.csdp").write_text(f"{tolerances}printlevel=0\n")

    def work(_: float) -> SelfMeasured:
        x, seconds, before = np.zeros_like(program.c), c_double(), memory.restart_peak()
        outcome = library.call("peer_solve_semidefinite", str(program.path), x, byref(seconds))
        answers = x, "primal_infeasible", "dual_infeasible"
        return SelfMeasured(seconds.value, memory.peak() - before, answers[outcome])

    return Job(work, version=library.text("peer_version"))


def sdpa(program: Semidefinite, _limit: float) -> Job:
    """Its package takes the dual as the primal, and so has our x as its y."""
    library = import_module("sdpap")
    a, b, c, cone, _ = library.importsdpa(str(program.path))
    options = library.param({"print": "no", "numThreads": 2}, False)
    statuses = {"pFEAS_dINF": "primal_infeasible", "pINF_dFEAS": "dual_infeasible"}
    statuses |= {"pUNBD": "primal_infeasible", "dUNBD": "dual_infeasible"}

    def answer(output: Any) -> Any:
        _, y, _, report = output
        return statuses.get(report["phasevalue"].strip(), y.toarray().ravel())

    return Job(lambda _: library.sdpacall.solve_sdpa(a, b, c, cone, options), answer, version_of("sdpa-python"))
