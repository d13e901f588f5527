"""PETSc, hypre and SLEPc, on the ranks that mpirun starts. The effort is the tolerance."""

import functools
import re
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from sides.job import Array, Job, require
from sides.spectral import Eigenproblem
from sides.systems import UNKNOWNS_OF_A_NODE, System


@functools.cache
def petsc() -> Any:
    # Debian keeps its builds for real and complex numbers outside Python's path.
    if sys.prefix == "/usr":
        sys.path += map(str, Path("/usr/lib").glob("*cdir/*/*-real/lib/python3/dist-packages"))
    return import_module("petsc4py.PETSc")


def version_for(options: str) -> str:
    """hypre's, if that does the work."""
    if "hypre" in options:
        maps = Path("/proc/self/maps").read_text()
        header = Path(sys.prefix, "include/HYPRE_config.h")
        text = header.read_text() if header.exists() else maps
        found = re.search(r'(?:HYPRE_RELEASE_VERSION "|libHYPRE-)(\d+(?:\.\d+)+)', text)
        return found[1] if found else ""
    return petsc_version()


def petsc_version() -> str:
    return ".".join(map(str, petsc().Sys.getVersion()))


def distributed(system: System) -> Any:
    """This rank's rows. Its near null space is the rigid motions, if there are any."""
    block, world = 1 if system.modes is None else UNKNOWNS_OF_A_NODE, petsc().COMM_WORLD
    n = system.b.size
    first, end = (n // block * rank // world.size * block for rank in (world.rank, world.rank + 1))
    rows = system.a[first:end]
    a = petsc().Mat().createAIJ(((end - first, n),) * 2, block, csr=(rows.indptr, rows.indices, rows.data))
    a.setOption(petsc().Mat.Option.SPD, system.may_be_definite)
    if system.modes is not None:
        a.setNearNullSpace(petsc().NullSpace().create(vectors=[share(a, m) for m in np.linalg.qr(system.modes)[0].T]))
    return a


def share(a: Any, whole: Array) -> Any:
    vector = a.createVecLeft()
    vector.array[:] = whole[slice(*vector.getOwnershipRange())]
    return vector


def gathered(vector: Any) -> Array:
    scatter, whole = petsc().Scatter.toAll(vector)
    scatter.scatter(vector, whole)
    return whole.array.copy()


def sum_over_ranks(value: float) -> float:
    each = petsc().Vec().createMPI((1, None))
    each.array[0] = value
    return float(each.sum())


def job_on_ranks(work: Callable[[float], Any], answer: Callable[[Any], Any], options: str, version: str) -> Job:
    """It runs once, because the ranks' clocks might disagree on how often to repeat it."""
    petsc().Options().insertString(options)
    petsc().COMM_WORLD.barrier()
    return Job(work, answer, version, is_repeatable=False, over_ranks=sum_over_ranks)


def krylov(system: System, options: str) -> Job:
    require("-ksp_type cg" not in options or system.may_be_definite)
    require("-ksp_type gmres" not in options or not system.is_symmetric)
    require("nodal_coarsen" not in options or system.modes is not None)
    a = distributed(system)
    b = share(a, system.b)

    def work(tolerance: float) -> Any:
        solver, x = petsc().KSP().create(), b.duplicate()
        solver.setOperators(a)
        solver.setTolerances(tolerance, max_it=100_000)
        solver.setFromOptions()
        solver.solve(b, x)
        has_converged = solver.getConvergedReason() > 0
        solver.destroy()
        return x if has_converged else None

    options += " -ksp_norm_type unpreconditioned"
    return job_on_ranks(work, lambda x: None if x is None else gathered(x), options, version_for(options))


def slepc(problem: Eigenproblem, options: str) -> Job:
    a, library = distributed(problem.system), import_module("slepc4py.SLEPc")

    def work(tolerance: float) -> Any:
        solver = library.EPS().create()
        solver.setOperators(a)
        solver.setProblemType(library.EPS.ProblemType.HEP)
        solver.setDimensions(problem.count)
        solver.setTolerances(tolerance, 100_000)
        solver.setFromOptions()
        solver.solve()
        return solver

    def answer(solver: Any) -> tuple[Array, Array] | None:
        if solver.getConverged() < problem.count:
            return None
        vector = a.createVecRight()
        pairs = [(solver.getEigenpair(k, vector).real, gathered(vector)) for k in range(problem.count)]
        return np.array([value for value, _ in pairs]), np.column_stack([vector for _, vector in pairs])

    return job_on_ranks(work, answer, options, ".".join(map(str, library.Sys.getVersion())))
