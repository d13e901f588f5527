"""The sides of the unsupervised rows, with their data and their checks."""

from importlib import import_module
from typing import Any

import c_interface as orthant
import learning_data
import numpy as np
import scipy.sparse as sp
from learning_data import remembered
from model_sides import Side

NO_TARGET = np.empty(0)
CLUSTERS = 100
NMF_RANK = 30
COMPONENTS = 20


def blobs(count: int) -> Any:
    """Overlapping Gaussian clusters in 32 dimensions."""
    random = np.random.default_rng(1)
    x = random.standard_normal((CLUSTERS, 32))[random.integers(CLUSTERS, size=count)]
    x += random.standard_normal(x.shape)
    return x


def fitted_by_orthant(kind: str, x: Any, settings: dict[str, object]) -> Any:
    """The work of fitting. It keeps alive the array that the handle borrows."""
    held = np.asfortranarray(x) if isinstance(x, np.ndarray) else x
    handle = orthant.matrix_of(held)
    return lambda _: (orthant.fit(kind, handle, NO_TARGET, settings), held)[0]


def nearest_centres(x: Any, centres: Any) -> Any:
    halves = (centres * centres).sum(1) / 2
    return np.concatenate([(halves - part @ centres.T).argmin(1) for part in np.array_split(x, 50)])


def inertia(x: Any, centres: Any) -> float:
    labels = nearest_centres(x, centres)
    return float(sum(((x[labels == k] - centre) ** 2).sum() for k, centre in enumerate(centres)))


def plain_lloyd(x: Any) -> float:
    centres, labels = x[:CLUSTERS], None
    while not np.array_equal(labels, labels := nearest_centres(x, centres)):
        members = sp.csr_matrix((np.ones(len(x)), (labels, np.arange(len(x)))))
        centres = members @ x / np.bincount(labels)[:, None]
    return inertia(x, centres)


def kmeans_check(x: Any, centres: Any) -> float:
    return max(inertia(x, centres) / remembered("lloyd", lambda: plain_lloyd(x)) - 1, 0.0)


def kmeans_orthant(_source: str) -> Side:
    x = blobs(200000)
    work = fitted_by_orthant("kmeans", x, {"start": x[:CLUSTERS].ravel("F")})
    return work, lambda answer: kmeans_check(x, orthant.array_of(answer[0], "centers"))


def kmeans_sklearn(_source: str, algorithm: str) -> Side:
    x, kmeans = blobs(200000), import_module("sklearn.cluster").KMeans
    settings = {"init": x[:CLUSTERS], "n_init": 1, "max_iter": 1000, "algorithm": algorithm}
    return (
        lambda tolerance: kmeans(CLUSTERS, tol=tolerance, **settings).fit(x),
        lambda model: kmeans_check(x, model.cluster_centers_),
    )


def linkage_check(x: Any, merges: Any) -> float:
    linkage = import_module("scipy.cluster.hierarchy").linkage
    return float(abs(merges[:, 2] / remembered("heights", lambda: linkage(x, "average")[:, 2].tolist()) - 1).max())


def linkage_orthant(_source: str) -> Side:
    x = blobs(15000)
    work = fitted_by_orthant("hierarchical", x, {"linkage": "average"})
    return work, lambda answer: linkage_check(x, orthant.array_of(answer[0], "merges"))


def linkage_fastcluster(_source: str) -> Side:
    x, linkage = blobs(15000), import_module("fastcluster").linkage
    return lambda _: linkage(x, "average"), lambda merges: linkage_check(x, merges)


def nonnegative(source: str) -> Any:
    if source == "reuters":
        return learning_data.load(source).x
    random = np.random.default_rng(1)
    u, v = (np.maximum(random.standard_normal((size, 40)), 0) for size in (5000, 2000))
    return u @ v.T + random.random((5000, 2000))


def misfit(x: Any, u: Any, v: Any) -> float:
    entries = x.data if sp.issparse(x) else x.ravel()
    squared = entries @ entries - 2 * (u * (x @ v)).sum() + ((u.T @ u) * (v.T @ v)).sum()
    return float(squared) if min(u.min(), v.min()) >= 0 else np.inf


def nmf_by_sklearn(x: Any) -> Any:
    model = import_module("sklearn.decomposition").NMF(NMF_RANK, init="nndsvd", random_state=1)
    return model.fit_transform(x), model.components_.T


def nmf_check(source: str, x: Any, factors: Any) -> float:
    """The goal is the objective at which scikit-learn stops by default."""
    return max(misfit(x, *factors) / remembered(f"misfit-{source}", lambda: misfit(x, *nmf_by_sklearn(x))) - 1, 0.0)


def nmf_orthant(source: str) -> Side:
    x = nonnegative(source)

    def side(iterations: int) -> Side:
        return (
            fitted_by_orthant("nmf", x, {"components": NMF_RANK, "max_iterations": iterations}),
            lambda fit: nmf_check(
                source, x, (orthant.array_of(fit[1], "scores"), orthant.array_of(fit[0], "components"))
            ),
        )

    def is_enough(iterations: int) -> bool:
        work, check = side(iterations)
        return check(work(0)) <= 1e-6

    ladder = [round(10 * 1.25**step) for step in range(18)]
    return side(remembered(f"iterations-{source}", lambda: next(filter(is_enough, ladder), ladder[-1])))


def nmf_sklearn(source: str) -> Side:
    x = nonnegative(source)
    import_module("sklearn.decomposition")
    return lambda _: nmf_by_sklearn(x), lambda factors: nmf_check(source, x, factors)


def spread() -> Any:
    """Variances that fall like 1 / k along 200 random directions, over noise and away from the origin."""
    random = np.random.default_rng(1)
    directions = random.standard_normal((200, 1000)) / np.sqrt(np.arange(1, 201))[:, None]
    x = random.standard_normal((50000, 200)) @ directions
    for part in np.array_split(x, 50):
        part += 1 + random.standard_normal(part.shape)
    return x


def pca_check(x: Any, variances: Any) -> float:
    exact = remembered("variances", lambda: np.linalg.eigvalsh(np.cov(x.T))[::-1][:COMPONENTS].tolist())
    return float(abs(variances / exact - 1).max())


def pca_orthant(_source: str) -> Side:
    x = np.asfortranarray(spread())
    work = fitted_by_orthant("pca", x, {"components": COMPONENTS})
    return work, lambda answer: pca_check(x, orthant.array_of(answer[0], "variances"))


def pca_sklearn(_source: str, solver: str) -> Side:
    """Like Orthant, it also gives the scores."""
    x, pca = spread(), import_module("sklearn.decomposition").PCA

    def work(tolerance: float) -> Any:
        passes = round(-3 * np.log10(tolerance))
        model = pca(COMPONENTS, svd_solver=solver, tol=tolerance, iterated_power=passes, random_state=1)
        model.fit_transform(x)
        return model

    return work, lambda model: pca_check(x, model.explained_variance_)


def robust_side(partial_svd: str) -> Side:
    """Rank 20, with a twentieth of the entries corrupted."""
    random = np.random.default_rng(1)
    planted = random.standard_normal((2000, 20)) @ random.standard_normal((20, 2000))
    x = planted + (random.random(planted.shape) < 0.05) * random.uniform(-50, 50, planted.shape)

    def check(answer: Any) -> float:
        found = orthant.array_of(answer[0], "scores") @ orthant.array_of(answer[0], "components").T
        return float(np.linalg.norm(found - planted) / np.linalg.norm(planted))

    return fitted_by_orthant("robust_pca", x, {"partial_svd": partial_svd}), check


def robust_orthant(_source: str) -> Side:
    return robust_side("true")


def robust_full(_source: str) -> Side:
    return robust_side("false")
