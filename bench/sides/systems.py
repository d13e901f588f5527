"""Sparse linear systems, from the gallery or the public collection, and the checks of their solutions."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.io
from harness.places import DATA, PROGRAMS

from sides import c_interface as orthant
from sides.job import Array, Job
from sides.store import stored

ELASTIC = ("elasticity_bricks", "elasticity_tetrahedra", "plate")
UNKNOWNS_OF_A_NODE = 3


def generate(name: str, size: str, *flags: str) -> dict[str, Array]:
    outputs = {"a": "--output", "b": "--rhs"} | ({"modes": "--modes"} if name in ELASTIC else {})
    with tempfile.TemporaryDirectory() as folder:
        paths = {key: Path(folder, f"{key}.mtx") for key in outputs}
        command = [str(PROGRAMS / "orthant"), "generate", name, size, *flags]
        subprocess.run([*command, *(f"{outputs[key]}={path}" for key, path in paths.items())], check=True)
        return {key: scipy.io.mmread(path) for key, path in paths.items()}


def read_public(name: str) -> dict[str, Array]:
    a = scipy.io.mmread(next((DATA / "matrices").glob(f"{name}.mtx*"))).astype(float)
    return {"a": a, "b": np.random.default_rng(1).uniform(-1, 1, a.shape[0])}


def backward_error(a: Array, x: Array, b: Array) -> float:
    """|b - A x| / (|A| |x| + |b|) in the infinity norm; the worst of several columns."""
    scale = abs(a).sum(axis=1).max() * abs(x).max(axis=0) + abs(b).max(axis=0)
    return float(np.max(abs(b - a @ x).max(axis=0) / scale))


@dataclass
class System:
    """Its error is the backward error."""

    name: str
    a: Array
    b: Array
    modes: Array = None  # the rigid motions of an elastic body

    def error(self, x: Array) -> float:
        return backward_error(self.a, x, self.b)

    @property
    def is_symmetric(self) -> bool:
        return bool((self.a != self.a.T).sum() == 0)

    @property
    def may_be_definite(self) -> bool:
        return self.is_symmetric and bool((self.a.diagonal() > 0).all()) and not self.name.startswith("helmholtz")


class ResidualSystem(System):
    def error(self, x: Array) -> float:
        return float(np.linalg.norm(self.b - self.a @ x) / np.linalg.norm(self.b))


def load(*source: str) -> System:
    """The name of a public matrix, or the arguments of `orthant generate`."""
    name = "_".join(source)
    arrays = stored(name, lambda: generate(*source) if len(source) > 1 else read_public(name))
    return System(name, arrays["a"], arrays["b"].ravel(), arrays.get("modes"))


def load_for_residual(*source: str) -> System:
    return ResidualSystem(**vars(load(*source)))


def solve_by_orthant(system: System, *assignments: str) -> Job:
    """Multigrid gets the rigid motions, as its peers do."""
    settings = orthant.settings_of(*assignments)
    if system.modes is not None and settings.get("preconditioner") == "amg":
        settings |= {"near_null_space": system.modes, "block_size": UNKNOWNS_OF_A_NODE}
    a, options, n = orthant.matrix_of(system.a), orthant.options_of(settings), system.b.size
    return Job(
        lambda _: orthant.result_of("solve", a, system.b, n, 1, n, options),
        lambda result: orthant.if_converged(result, "x"),
    )
