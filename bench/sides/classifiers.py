"""Logistic regression and support vector machines, checked by their duality gaps. The effort is the tolerance."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.special import expit, xlogy

from sides import c_interface as orthant
from sides import tables
from sides.job import Array, Job, require, version_of
from sides.scikit import estimator
from sides.store import remembered

MOST_DENSE_FEATURES = 1000


@dataclass
class Logistic(tables.Table):
    """An answer is the weights, with the intercept last."""

    penalty: str = "l2"

    @property
    def strength(self) -> float:
        return 1 if self.penalty == "l2" else float(0.01 * abs(self.x.T @ (self.y - self.y.mean())).max() / 2)

    def error(self, answer: Array) -> float:
        """The dual point comes from the best intercept, which makes it feasible."""
        w, intercept, strength = answer[:-1], answer[-1], self.strength
        linear, size = self.x @ w, w @ w / 2 if self.penalty == "l2" else abs(w).sum()
        primal = np.logaddexp(0, -self.y * (linear + intercept)).sum() + strength * size
        for _ in range(8):
            wrong = expit(-self.y * (linear + intercept))
            intercept += self.y @ wrong / (wrong @ (1 - wrong))
        pull = self.x.T @ (self.y * wrong)
        if self.penalty == "l1":
            wrong *= min(1, strength / abs(pull).max())
        entropy = -(xlogy(wrong, wrong) + xlogy(1 - wrong, 1 - wrong)).sum()
        return float(1 - (entropy - (pull @ pull / (2 * strength) if self.penalty == "l2" else 0)) / primal)


def with_l2(*source: str) -> Logistic:
    return Logistic(**vars(tables.load(*source)), penalty="l2")


def with_l1(*source: str) -> Logistic:
    return Logistic(**vars(tables.load(*source)), penalty="l1")


def logistic_by_orthant(problem: Logistic) -> Job:
    def answer(fit: orthant.Fit) -> Array:
        return np.r_[orthant.array_of(fit.model, "coefficients"), orthant.array_of(fit.model, "intercepts")]

    settings = {"penalty": problem.penalty, "lambda": problem.strength}
    return orthant.fitting("logistic", problem.x, problem.y, settings, answer)


def liblinear(table: tables.Table, flags: str) -> Job:
    library = import_module("liblinear.liblinearutil")
    given = library.problem(table.y, sp.csr_matrix(table.x), bias=1)
    return Job(
        lambda tolerance: library.train(given, library.parameter(f"{flags} -B 1 -e {tolerance} -q")),
        lambda model: np.ctypeslib.as_array(model.w, (table.x.shape[1] + 1,)) * model.get_labels()[0],
        version_of("liblinear-official"),
    )


def logistic_by_liblinear(problem: Logistic) -> Job:
    return liblinear(problem, f"-s {0 if problem.penalty == 'l2' else 6} -c {1 / problem.strength} -R")


def linear_model(table: tables.Table, make: Callable[..., Any], version: str, **settings: object) -> Job:
    x = table.x if sp.issparse(table.x) else table.dense()
    return Job(
        lambda tolerance: make(tol=tolerance, random_state=1, **settings).fit(x, table.y),
        lambda model: np.r_[model.coef_[0], model.intercept_],
        version,
    )


def logistic_by_scikit(problem: Logistic, package: str, solver: str) -> Job:
    require(solver != "newton-cholesky" or problem.x.shape[1] <= MOST_DENSE_FEATURES)
    settings: dict[str, Any] = {"C": 1 / problem.strength, "l1_ratio": int(problem.penalty == "l1"), "solver": solver}
    if solver == "liblinear":
        settings["intercept_scaling"] = 1e6  # which all but frees the intercept of its penalty
    return linear_model(problem, *estimator(package, "linear_model.LogisticRegression"), max_iter=2000, **settings)


def hinge_sum(y: Array, outputs: Array) -> float:
    return float(np.maximum(1 - y * outputs, 0).sum())


@dataclass
class Machine(tables.Table):
    """An answer is the support, its signed multipliers, the bias, and the weights if the model predicts by those; or
    else LIBLINEAR's weights, with the bias last."""

    kernel: str = "linear"

    def outputs(self, support: Array, beta: Array) -> Array:
        if self.kernel == "linear":
            return self.x @ (self.x[support].T @ beta)
        x = self.dense()
        norms, vectors = (x * x).sum(1), x[support]
        return np.concatenate(
            [
                np.exp((2 * x[rows] @ vectors.T - norms[rows, None] - norms[support]) / x.shape[1]) @ beta
                for rows in np.array_split(np.arange(len(x)), 100)
            ]
        )

    def error_with_penalised_bias(self, w: Array) -> float:
        """LIBLINEAR penalises its bias and keeps no multipliers, so it is held to the optimum of its own problem.
        That is the problem with a true bias on the rows and their mirror images."""
        rows = sp.hstack([self.x, np.ones((self.y.size, 1))])

        def optimum() -> float:
            mirrored, y = sp.vstack([rows, -rows], format="csr"), np.r_[self.y, -self.y]
            fit = orthant.fitting("svm", mirrored, y, {"c": 0.5, "tolerance": 1e-8}).work(0)
            return orthant.real_of(fit.report, "objective")

        return float(1 - remembered(f"{self.name}-hinge", optimum) / (w @ w / 2 + hinge_sum(self.y, rows @ w)))

    def error(self, answer: Any) -> float:
        if not isinstance(answer, tuple):
            return self.error_with_penalised_bias(answer)
        support, beta, bias, *weights = answer
        outputs = self.outputs(support, beta)
        half_square = beta @ outputs[support] / 2
        is_feasible = abs(beta).max() <= 1 + 1e-12 and abs(beta.sum()) <= 1e-9 * abs(beta).sum()
        dual = abs(beta).sum() - half_square if is_feasible else 0
        if weights:
            half_square, outputs = weights[0] @ weights[0] / 2, self.x @ weights[0]
        return float(1 - dual / (half_square + hinge_sum(self.y, outputs + bias)))


def linear(*source: str) -> Machine:
    return Machine(**vars(tables.load(*source)), kernel="linear")


def gaussian(*source: str) -> Machine:
    return Machine(**vars(tables.load(*source)), kernel="gaussian")


def svm_by_orthant(problem: Machine) -> Job:
    def answer(fit: orthant.Fit) -> tuple[Array, ...]:
        support = orthant.array_of(fit.report, "support", are_indices=True)
        bias = orthant.array_of(fit.model, "intercepts")[0]
        weights = [orthant.array_of(fit.model, "coefficients")] if problem.kernel == "linear" else []
        return support, orthant.array_of(fit.report, "multipliers"), bias, *weights

    return orthant.fitting("svm", problem.x, problem.y, {"kernel": problem.kernel}, answer)


def libsvm(problem: Machine) -> Job:
    library = import_module("libsvm.svmutil")
    given = library.svm_problem(problem.y, sp.csr_matrix(problem.x))

    def answer(model: Any) -> tuple[Array, Array, float]:
        sign = model.get_labels()[0]
        return np.array(model.get_sv_indices()) - 1, sign * np.array(model.get_sv_coef())[:, 0], -sign * model.rho[0]

    return Job(
        lambda tolerance: library.svm_train(given, f"-m 200 -e {tolerance} -q"), answer, version_of("libsvm-official")
    )


def svm_by_scikit(problem: Machine, package: str) -> Job:
    (machine, version), x = estimator(package, "svm.SVC"), problem.dense()
    return Job(
        lambda tolerance: machine(gamma="auto", tol=tolerance).fit(x, problem.y),
        lambda model: (model.support_, model.dual_coef_[0], model.intercept_[0]),
        version,
    )


def linear_svm_by_scikit(problem: Machine) -> Job:
    """LIBLINEAR's solver, without its fixed limit on the iterations."""
    return linear_model(problem, *estimator("sklearn", "svm.LinearSVC"), loss="hinge", max_iter=10**6)
