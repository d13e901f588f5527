"""The iterative solvers that run in one process. The effort is the tolerance."""

from importlib import import_module
from typing import Any

import numpy as np

from sides import native
from sides.job import Array, Job, require, version_of
from sides.systems import UNKNOWNS_OF_A_NODE, System

MOST_MULTIGRID_STEPS = 1000


def pyamg_hierarchy(system: System, coarsening: str) -> Any:
    library = import_module("pyamg")
    if coarsening == "classical":
        return library.ruge_stuben_solver(system.a)
    a = system.a if system.modes is None else system.a.tobsr((UNKNOWNS_OF_A_NODE,) * 2)
    return library.smoothed_aggregation_solver(a, system.modes)


def pyamg(system: System, coarsening: str) -> Job:
    require(system.may_be_definite)
    import_module("pyamg")

    def work(tolerance: float) -> Array:
        hierarchy = pyamg_hierarchy(system, coarsening)
        return hierarchy.solve(system.b, tol=tolerance, accel="cg", maxiter=MOST_MULTIGRID_STEPS)

    return Job(work, version=version_of("pyamg"))


def eigen_cg(system: System) -> Job:
    library, a = native.peer("eigen"), system.a

    def work(tolerance: float) -> Array:
        x = np.empty_like(system.b)
        library.call("peer_conjugate_gradients", x.size, a.indptr, a.indices, a.data, system.b, tolerance, x)
        return x

    return Job(work, version=library.text("peer_version"))
