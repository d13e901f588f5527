"""Each side of each model row. A function prepares the input, and returns the work to time and its check."""

import subprocess
import tempfile
from collections.abc import Callable
from ctypes import byref, c_double, c_int64
from importlib import import_module
from pathlib import Path
from typing import Any

import c_interface as orthant
import learning_data as checks
import numpy as np
import scipy.sparse as sp
from learning_data import Data

# The work takes a tolerance, which Orthant ignores.
Side = tuple[Callable[[float], Any], Callable[[Any], float]]


class TimedElsewhere(tuple[float, Any]):
    """The seconds that another process measured, and its answer."""


def by_columns(data: Data) -> Any:
    return data.x.tocsc() if sp.issparse(data.x) else data.x


def path_orthant(data: Data) -> Side:
    x, grid = orthant.matrix_of(data.x), orthant.options_of({"ratio": 0.01})
    return (
        lambda _: orthant.create("regularization_path", "lasso", x, data.y, data.y.size, None, grid),
        lambda result: checks.path_gap(data, orthant.array_of(result, "coefficients")),
    )


def path_celer(data: Data) -> Side:
    celer, x, alphas = import_module("celer"), by_columns(data), data.path_lambdas() / data.y.size

    def work(tolerance: float) -> Any:
        means = np.asarray(x.mean(0)).ravel()
        centring = {"X_offset": means, "X_scale": np.ones_like(means)} if sp.issparse(x) else {}
        y = data.y - data.y.mean()
        return celer.celer_path(
            x if centring else x - means, y, "lasso", alphas=alphas, tol=tolerance, max_iter=100, **centring
        )[1]

    return work, lambda w: checks.path_gap(data, w)


def path_skglm(data: Data) -> Side:
    lasso, x, alphas = import_module("skglm").Lasso, by_columns(data), data.path_lambdas() / data.y.size
    lasso().path(x, data.y, alphas[:3])  # compiles
    return (
        lambda tolerance: lasso(tol=tolerance, max_iter=100).path(x, data.y, alphas)[1][: x.shape[1]],
        lambda w: checks.path_gap(data, w),
    )


def path_adelie(data: Data) -> Side:
    adelie, x, alphas = import_module("adelie"), by_columns(data), data.path_lambdas() / data.y.size

    def work(tolerance: float) -> Any:
        wrap = adelie.matrix.sparse if sp.issparse(x) else adelie.matrix.dense
        settings = {"lmda_path": alphas, "tol": tolerance**2, "early_exit": False, "progress_bar": False}
        return adelie.grpnet(wrap(x, n_threads=2), adelie.glm.gaussian(data.y), n_threads=2, **settings).betas

    return work, lambda w: checks.path_gap(data, w.T.toarray())


def path_glmnet(data: Data) -> Side:
    x = by_columns(data)
    arrays = {"y": data.y, "lambda": data.path_lambdas() / data.y.size}
    arrays |= {"x": x.data, "i": x.indices, "p": x.indptr} if sp.issparse(x) else {"x": x.ravel("F")}

    def work(tolerance: float) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            for name, values in arrays.items():
                values.astype(float).tofile(f"{folder}/{name}")
            command = ["Rscript", str(Path(__file__).with_name("glmnet.R")), folder, str(tolerance**2)]
            seconds = float(subprocess.check_output(command))
            return TimedElsewhere((seconds, np.fromfile(f"{folder}/w").reshape(-1, x.shape[1]).T))

    return work, lambda w: checks.path_gap(data, w)


def logistic_orthant(data: Data, penalty: str) -> Side:
    x, strength = orthant.matrix_of(data.x), data.logistic_lambda(penalty)

    def check(model: Any) -> float:
        return checks.logistic_gap(
            data, penalty, orthant.array_of(model, "coefficients"), orthant.array_of(model, "intercepts")[0]
        )

    return lambda _: orthant.fit("logistic", x, data.y, {"penalty": penalty, "lambda": strength})[0], check


def train_liblinear(data: Data, flags: str) -> Callable[[float], Any]:
    """Gives the weights, with the bias last."""
    library = import_module("liblinear.liblinearutil")
    problem = library.problem(data.y, sp.csr_matrix(data.x), bias=1)

    def work(tolerance: float) -> Any:
        model = library.train(problem, library.parameter(f"{flags} -B 1 -e {tolerance} -q"))
        return np.ctypeslib.as_array(model.w, (data.x.shape[1] + 1,)) * model.get_labels()[0]

    return work


def logistic_liblinear(data: Data, penalty: str) -> Side:
    flags = f"-s {0 if penalty == 'l2' else 6} -c {1 / data.logistic_lambda(penalty)} -R"
    return train_liblinear(data, flags), lambda w: checks.logistic_gap(data, penalty, w[:-1], w[-1])


def logistic_sklearn(data: Data, penalty: str, solver: str) -> Side:
    regression = import_module("sklearn.linear_model").LogisticRegression
    x = data.x if sp.issparse(data.x) else np.ascontiguousarray(data.x)
    settings = {"C": 1 / data.logistic_lambda(penalty), "l1_ratio": int(penalty == "l1"), "solver": solver}
    if solver == "liblinear":
        settings["intercept_scaling"] = 1e6  # which all but frees the intercept of its penalty
    return (
        lambda tolerance: regression(tol=tolerance, max_iter=2000, random_state=1, **settings).fit(x, data.y),
        lambda model: checks.logistic_gap(data, penalty, model.coef_[0], model.intercept_[0]),
    )


def svm_orthant(data: Data, kernel: str) -> Side:
    x = orthant.matrix_of(data.x)

    def check(answer: Any) -> float:
        model, report = answer
        support, beta = orthant.array_of(report, "support", are_indices=True), orthant.array_of(report, "multipliers")
        bias = orthant.array_of(model, "intercepts")[0]
        if kernel == "gaussian":
            return checks.gaussian_svm_gap(data, support, beta, bias)
        return checks.linear_svm_gap(data, orthant.array_of(model, "coefficients"), bias, support, beta)

    return lambda _: orthant.fit("svm", x, data.y, {"kernel": kernel}), check


def svm_libsvm(data: Data, _kernel: str) -> Side:
    library = import_module("libsvm.svmutil")
    problem = library.svm_problem(data.y, sp.csr_matrix(data.x))

    def check(model: Any) -> float:
        sign = model.get_labels()[0]
        beta = sign * np.array(model.get_sv_coef())[:, 0]
        return checks.gaussian_svm_gap(data, np.array(model.get_sv_indices()) - 1, beta, -sign * model.rho[0])

    return lambda tolerance: library.svm_train(problem, f"-m 200 -e {tolerance} -q"), check


def penalised_bias_check(data: Data) -> Callable[[Any], float]:
    """LIBLINEAR penalises its bias and keeps no multipliers, so it is held to the optimum of its own problem.
    That is the problem with a true bias on the rows and their mirror images."""

    def check(w: Any) -> float:
        rows = sp.hstack([data.x, np.ones((data.y.size, 1))])
        mirrored = orthant.matrix_of(sp.vstack([rows, -rows], format="csr"))
        _, report = orthant.fit("svm", mirrored, np.r_[data.y, -data.y], {"c": 0.5, "tolerance": 1e-8})
        optimum = c_double()
        orthant.call("result_get_real", report, "objective", byref(optimum))
        return float(1 - optimum.value / (w @ w / 2 + checks.hinge_sum(data, rows @ w)))

    return check


def svm_liblinear(data: Data, _kernel: str) -> Side:
    return train_liblinear(data, "-s 3"), penalised_bias_check(data)


def svm_sklearn(data: Data, _kernel: str) -> Side:
    """The same solver without LIBLINEAR's fixed limit on its iterations."""
    machine, check = import_module("sklearn.svm").LinearSVC, penalised_bias_check(data)
    return (
        lambda tolerance: machine(loss="hinge", tol=tolerance, max_iter=10**6, random_state=1).fit(data.x, data.y),
        lambda model: check(np.r_[model.coef_[0], model.intercept_]),
    )


def csv_orthant() -> Side:
    path, total = checks.csv_file()

    def check(dataset: Any) -> float:
        x, rows, columns = orthant.create("dataset_borrow_matrix", dataset), c_int64(), c_int64()
        orthant.call("matrix_get_shape", x, byref(rows), byref(columns))
        values = np.empty(rows.value * columns.value)
        orthant.call("matrix_get_dense", x, values, rows, columns, rows)
        return float(
            abs((values.sum() + orthant.array_of(orthant.create("dataset_describe", dataset), "y").sum()) / total - 1)
        )

    return lambda _: orthant.create("dataset_read", str(path), None, None), check


def csv_pandas(engine: str) -> Side:
    pandas, (path, total) = import_module("pandas"), checks.csv_file()
    import_module("pyarrow.csv")
    return lambda _: pandas.read_csv(path, engine=engine), lambda frame: float(abs(frame.sum().sum() / total - 1))
