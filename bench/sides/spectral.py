"""A few eigenvalues of a symmetric matrix, or singular values of any. The effort is the tolerance."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import scipy
import scipy.sparse.linalg as linalg

from sides import c_interface as orthant
from sides import direct, systems, tables
from sides.iterative import pyamg_hierarchy
from sides.job import Array, Job, version_of
from sides.store import remembered
from sides.systems import System

EIGENVALUES = 10
SINGULAR_VALUES = 20
SPARE = 10  # more are computed for the reference, so that it has every copy of a repeated value
ACCURACY = 1e-8
ROUNDING = 100 * 2.0**-52  # of the matrix's norm: no residual need be smaller


def inverse_of(system: System, *choice: str) -> tuple[direct.Factor, Any]:
    """The operator works once the factor is factorized."""
    factor = direct.factor_of(system, *choice)
    return factor, linalg.LinearOperator(system.a.shape, lambda b: factor.solve(np.ascontiguousarray(b)), dtype=float)


@dataclass
class Eigenproblem:
    system: System
    wants_smallest: bool
    count: int = EIGENVALUES

    def reference(self) -> Array:
        a, count = self.system.a, self.count + SPARE
        if not self.wants_smallest:
            return np.sort(linalg.eigsh(a, count, which="LA", ncv=4 * count, rng=1)[0])[-self.count :]
        factor, inverse = inverse_of(self.system, "pardiso", "metis")
        factor.factorize()
        return np.sort(linalg.eigsh(a, count, sigma=0, OPinv=inverse, ncv=4 * count, rng=1)[0])[: self.count]

    def error(self, answer: tuple[Array, Array]) -> float:
        """The worst of the relative residuals, the distance from the reference, and the loss of orthogonality."""
        (values, vectors), a = answer, self.system.a
        exact = remembered(f"{self.system.name}-{'smallest' if self.wants_smallest else 'largest'}", self.reference)
        sizes = np.maximum(abs(values), ROUNDING / ACCURACY * abs(a).sum(axis=1).max())
        residuals = np.linalg.norm(a @ vectors - vectors * values, axis=0) / sizes
        distances = abs(np.sort(values) - exact) / np.sort(sizes)
        return float(np.max([*residuals, *distances, abs(vectors.T @ vectors - np.eye(self.count)).max()]))


def largest(*source: str) -> Eigenproblem:
    return Eigenproblem(systems.load(*source), wants_smallest=False)


def smallest(*source: str) -> Eigenproblem:
    return Eigenproblem(systems.load(*source), wants_smallest=True)


def eigs_by_orthant(problem: Eigenproblem) -> Job:
    a = orthant.matrix_of(problem.system.a)
    options = orthant.options_of({"count": problem.count, "which": "smallest" if problem.wants_smallest else "largest"})
    return Job(
        lambda _: orthant.result_of("eigs", a, options),
        lambda result: orthant.if_converged(result, "values", "vectors"),
    )


def start_of(size: int) -> Array:
    return np.random.default_rng(2).uniform(-1, 1, size)


def arpack(problem: Eigenproblem) -> Job:
    a, settings = problem.system.a, {"which": "LA", "ncv": 4 * problem.count, "v0": start_of(problem.system.b.size)}
    return Job(lambda tolerance: linalg.eigsh(a, problem.count, tol=tolerance, **settings), version=scipy.__version__)


def arpack_on_inverse(problem: Eigenproblem, *choice: str) -> Job:
    (factor, inverse), start = inverse_of(problem.system, *choice), start_of(problem.system.b.size)

    def work(tolerance: float) -> Any:
        factor.factorize()
        pairs = linalg.eigsh(problem.system.a, problem.count, sigma=0, OPinv=inverse, tol=tolerance, v0=start)
        factor.release()
        return pairs

    return Job(work, version=factor.version)


def primme(problem: Eigenproblem, coarsening: str = "") -> Job:
    """Its tolerance is relative to the norm of the matrix."""
    library = import_module("primme")
    import_module("pyamg")

    def work(tolerance: float) -> Any:
        inverse = pyamg_hierarchy(problem.system, coarsening).aspreconditioner() if coarsening else None
        which = "SA" if problem.wants_smallest else "LA"
        return library.eigsh(problem.system.a, problem.count, which=which, tol=tolerance, OPinv=inverse)

    return Job(work, version=version_of("primme"))


@dataclass
class SingularProblem:
    name: str
    a: Array

    def reference(self) -> Array:
        values = linalg.svds(self.a, SINGULAR_VALUES + SPARE, return_singular_vectors=False, rng=1)
        return np.sort(values)[-SINGULAR_VALUES:]

    def error(self, answer: tuple[Array, Array, Array]) -> float:
        u, values, vt = answer
        left, right = self.a @ vt.T - u * values, self.a.T @ u - vt.T * values
        residuals = np.hypot(np.linalg.norm(left, axis=0), np.linalg.norm(right, axis=0)) / values
        return float(
            np.max([*residuals, *abs(np.sort(values) / remembered(f"{self.name}-singular", self.reference) - 1)])
        )


def singular(name: str) -> SingularProblem:
    return SingularProblem(name, tables.load(name).x)


def svds_by_orthant(problem: SingularProblem) -> Job:
    a, options = orthant.matrix_of(problem.a), orthant.options_of({"count": SINGULAR_VALUES})

    def answer(result: orthant.Handle) -> Any:
        parts = orthant.if_converged(result, "u", "values", "v")
        return parts and (parts[0], parts[1], parts[2].T)

    return Job(lambda _: orthant.result_of("truncated_svd", a, options), answer)


def svds_by_scipy(problem: SingularProblem, solver: str) -> Job:
    """SciPy squares the tolerance."""
    return Job(
        lambda tolerance: linalg.svds(
            problem.a, SINGULAR_VALUES, tol=tolerance**0.5, solver=solver, rng=1, maxiter=500
        ),
        version=scipy.__version__,
    )


def svds_by_primme(problem: SingularProblem) -> Job:
    svds = import_module("primme").svds
    return Job(lambda tolerance: svds(problem.a, SINGULAR_VALUES, tol=tolerance), version=version_of("primme"))
