"""k-means from a given start, and average linkage."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from sides import c_interface as orthant
from sides import tables
from sides.job import Array, Job, version_of
from sides.scikit import estimator
from sides.store import remembered


@dataclass
class Means:
    name: str
    x: Array
    start: Array

    def inertia(self, centres: Array) -> float:
        squares = (centres.astype(float) ** 2).sum(1)
        nearest = ((squares - 2 * part @ centres.T).min(1).sum() for part in np.array_split(self.x, 50))
        return float(sum(nearest) + (self.x**2).sum())

    def error(self, centres: Array) -> float:
        """The excess over the inertia at which Lloyd's method comes to rest."""
        lloyd = remembered(f"{self.name}-lloyd", lambda: self.inertia(by_scikit(self, "sklearn", "lloyd").work(0)))
        return float(np.maximum(self.inertia(centres) / lloyd - 1, 0))


def means(name: str, clusters: str) -> Means:
    x = tables.load(name).dense()
    return Means(name + clusters, x, x[np.random.default_rng(1).choice(len(x), int(clusters), replace=False)])


def by_orthant(problem: Means) -> Job:
    return orthant.fitting(
        "kmeans", problem.x, None, {"start": problem.start}, lambda fit: orthant.array_of(fit.model, "centers")
    )


def by_scikit(problem: Means, package: str, algorithm: str) -> Job:
    """The effort is the tolerance."""
    kmeans, version = estimator(package, "cluster.KMeans")
    settings = {"init": problem.start, "n_init": 1, "max_iter": 1000, "algorithm": algorithm}
    return Job(
        lambda tolerance: kmeans(len(problem.start), tol=tolerance, **settings).fit(problem.x).cluster_centers_,
        version=version,
    )


def by_faiss(problem: Means) -> Job:
    """In single precision. The effort is the number of iterations."""
    faiss, x, start = import_module("faiss"), problem.x.astype(np.float32), problem.start.astype(np.float32)

    def work(iterations: float) -> Any:
        kmeans = faiss.Kmeans(x.shape[1], len(start), niter=round(iterations), max_points_per_centroid=len(x))
        kmeans.train(x, init_centroids=start)
        return kmeans.centroids

    return Job(work, version=version_of("faiss-cpu"))


class Tree(tables.Table):
    def error(self, merges: Array) -> float:
        """Of the heights, against SciPy's."""
        linkage = import_module("scipy.cluster.hierarchy").linkage
        heights = remembered(f"{self.name}-heights", lambda: linkage(self.x, "average")[:, 2])
        return float(abs(merges[:, 2] - heights).max() / heights[-1])


def tree(*source: str) -> Tree:
    table = tables.load(*source)
    return Tree(table.name, table.dense())


def linkage_by_orthant(problem: Tree) -> Job:
    return orthant.fitting(
        "hierarchical", problem.x, None, {"linkage": "average"}, lambda fit: orthant.array_of(fit.model, "merges")
    )


def linkage_by_fastcluster(problem: Tree) -> Job:
    linkage = import_module("fastcluster").linkage
    return Job(lambda _: linkage(problem.x, "average"), version=version_of("fastcluster"))
