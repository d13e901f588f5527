"""Principal components, nonnegative factors and robust PCA."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as linalg

from sides import c_interface as orthant
from sides import tables
from sides.job import Array, Job, require
from sides.scikit import estimator
from sides.store import remembered

COMPONENTS = 20
MOST_COVARIANCE_ORDER = 2000


class Principal(tables.Table):
    def variances(self) -> Array:
        (m, n), means = self.x.shape, np.asarray(self.x.mean(0)).ravel()
        covariance = linalg.LinearOperator((n, n), lambda v: self.x.T @ (self.x @ v) - m * means * (means @ v))
        return np.sort(linalg.eigsh(covariance, 2 * COMPONENTS, rng=1)[0])[::-1][:COMPONENTS] / (m - 1)

    def error(self, variances: Array) -> float:
        return float(abs(variances / remembered(f"{self.name}-variances", self.variances) - 1).max())


def principal(*source: str) -> Principal:
    return Principal(**vars(tables.load(*source)))


def pca_by_orthant(problem: Principal) -> Job:
    return orthant.fitting(
        "pca", problem.x, None, {"components": COMPONENTS}, lambda fit: orthant.array_of(fit.model, "variances")
    )


def pca_by_scikit(problem: Principal, package: str, solver: str) -> Job:
    """Like Orthant, it also gives the scores. The effort is the tolerance."""
    require(solver != "covariance_eigh" or problem.x.shape[1] <= MOST_COVARIANCE_ORDER)
    require(not sp.issparse(problem.x) or (package, solver) == ("sklearn", "arpack"))
    (pca, version), x = (
        estimator(package, "decomposition.PCA"),
        problem.x if sp.issparse(problem.x) else problem.dense(),
    )

    def work(tolerance: float) -> Array:
        passes = round(-3 * np.log10(tolerance))
        model = pca(COMPONENTS, svd_solver=solver, tol=tolerance, iterated_power=passes, random_state=1)
        model.fit_transform(x)
        return model.explained_variance_

    return Job(work, version=version)


class Nonnegative(tables.Table):
    def misfit(self, u: Array, v: Array) -> float:
        entries = self.x.data if sp.issparse(self.x) else self.x.ravel("F")
        squared = entries @ entries - 2 * (u * (self.x @ v)).sum() + ((u.T @ u) * (v.T @ v)).sum()
        return float(squared) if min(u.min(), v.min()) >= 0 else np.inf

    def error(self, factors: tuple[Array, Array]) -> float:
        """The excess over the objective at which scikit-learn stops by default."""
        goal = remembered(f"{self.name}-misfit", lambda: self.misfit(*nmf_by_scikit(self).work(0)))
        return float(np.maximum(self.misfit(*factors) / goal - 1, 0))


def nonnegative(*source: str) -> Nonnegative:
    return Nonnegative(**vars(tables.load(*source)))


def factors_of(fit: orthant.Fit) -> tuple[Array, Array]:
    return orthant.array_of(fit.report, "scores"), orthant.array_of(fit.model, "components")


def nmf_by_orthant(problem: Nonnegative) -> Job:
    """The effort is the limit on the iterations."""
    x = orthant.matrix_of(problem.x)

    def work(iterations: float) -> orthant.Fit:
        options = orthant.options_of({"components": COMPONENTS, "max_iterations": round(iterations)})
        return orthant.fit("nmf", x, None, options)

    return Job(work, factors_of)


def nmf_by_scikit(problem: Nonnegative) -> Job:
    nmf, version = estimator("sklearn", "decomposition.NMF")

    def work(_: float) -> Any:
        model = nmf(COMPONENTS, init="nndsvd", random_state=1)
        return model.fit_transform(problem.x), model.components_.T

    return Job(work, version=version)


@dataclass
class Corrupted:
    x: Array
    planted: Array

    def error(self, factors: tuple[Array, Array]) -> float:
        return float(np.linalg.norm(factors[0] @ factors[1].T - self.planted) / np.linalg.norm(self.planted))


def corrupted(order: str, rank: str) -> Corrupted:
    """A twentieth of the entries are wrong."""
    random, n = np.random.default_rng(1), int(order)
    planted = random.standard_normal((n, int(rank))) @ random.standard_normal((int(rank), n))
    return Corrupted(planted + (random.random((n, n)) < 0.05) * random.uniform(-50, 50, (n, n)), planted)


def robust_pca(problem: Corrupted, *assignments: str) -> Job:
    return orthant.fitting("robust_pca", problem.x, None, orthant.settings_of(*assignments), factors_of)
