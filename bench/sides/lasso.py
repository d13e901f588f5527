"""A lasso path of 100 strengths, down to a hundredth of the largest. The effort is the tolerance."""

import subprocess
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from sides import c_interface as orthant
from sides import tables
from sides.job import Array, Job, SelfMeasured, version_of

RATIO = 0.01


class LassoPath(tables.Table):
    @property
    def lambdas(self) -> Array:
        return abs(self.x.T @ (self.y - self.y.mean())).max() * np.geomspace(1, RATIO, 100)

    def for_peers(self) -> tuple[Array, Array]:
        """They work by columns, and divide the loss by the number of samples."""
        return self.x.tocsc() if sp.issparse(self.x) else self.x, self.lambdas / self.y.size

    def error(self, coefficients: Array) -> float:
        """The worst relative duality gap along the path, with the best intercepts."""
        lambdas, y = self.lambdas, self.y - self.y.mean()
        if coefficients.shape[1] < lambdas.size:
            return 1
        r = y[:, None] - self.x @ coefficients
        r -= r.mean(0)
        primal = (r * r).sum(0) / 2 + lambdas * abs(coefficients).sum(0)
        r *= np.minimum(1, lambdas / abs(self.x.T @ r).max(0))
        return float((1 - (y @ r - (r * r).sum(0) / 2) / primal).max())


def load(*source: str) -> LassoPath:
    return LassoPath(**vars(tables.load(*source)))


def by_orthant(path: LassoPath) -> Job:
    x, grid = orthant.matrix_of(path.x), orthant.options_of({"ratio": RATIO})
    return Job(
        lambda _: orthant.result_of("regularization_path", "lasso", x, path.y, path.y.size, None, grid),
        lambda result: orthant.if_converged(result, "coefficients"),
    )


def celer(path: LassoPath) -> Job:
    library, (x, alphas) = import_module("celer"), path.for_peers()

    def work(tolerance: float) -> Array:
        means = np.asarray(x.mean(0)).ravel()
        centring = {"X_offset": means, "X_scale": np.ones_like(means)} if sp.issparse(x) else {}
        settings = {"alphas": alphas, "tol": tolerance, "max_iter": 100} | centring
        return library.celer_path(x if centring else x - means, path.y - path.y.mean(), "lasso", **settings)[1]

    return Job(work, version=version_of("celer"))


def skglm(path: LassoPath) -> Job:
    lasso, (x, alphas) = import_module("skglm").Lasso, path.for_peers()
    lasso().path(x, path.y, alphas[:3])  # compiles
    return Job(
        lambda tolerance: lasso(tol=tolerance, max_iter=100).path(x, path.y, alphas)[1][: x.shape[1]],
        version=version_of("skglm"),
    )


def adelie(path: LassoPath) -> Job:
    library, (x, alphas) = import_module("adelie"), path.for_peers()

    def work(tolerance: float) -> Any:
        wrap = library.matrix.sparse if sp.issparse(x) else library.matrix.dense
        settings = {"lmda_path": alphas, "tol": tolerance**2, "early_exit": False, "progress_bar": False}
        return library.grpnet(wrap(x, n_threads=2), library.glm.gaussian(path.y), n_threads=2, **settings).betas

    return Job(work, lambda betas: betas.T.toarray(), version_of("adelie"))


def glmnet(path: LassoPath) -> Job:
    x, alphas = path.for_peers()
    arrays = {"y": path.y, "lambda": alphas}
    arrays |= {"x": x.data, "i": x.indices, "p": x.indptr} if sp.issparse(x) else {"x": x.ravel("F")}

    def work(tolerance: float) -> SelfMeasured:
        with tempfile.TemporaryDirectory() as folder:
            for name, values in arrays.items():
                values.astype(float).tofile(f"{folder}/{name}")
            command = ["Rscript", str(Path(__file__).with_name("glmnet.R")), folder, str(tolerance**2)]
            seconds, megabytes = map(float, subprocess.check_output(command).split())
            return SelfMeasured(seconds, megabytes, np.fromfile(f"{folder}/w").reshape(-1, x.shape[1]).T)

    version = subprocess.check_output(["Rscript", "-e", 'cat(format(packageVersion("glmnet")))'], text=True)
    return Job(work, version=version, is_repeatable=False, start_up=4)
