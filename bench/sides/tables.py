"""Tables of samples, generated or public. A dense one is stored by columns."""

import gzip
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg
from harness.places import DATA

from sides.job import Array
from sides.store import stored

Arrays = dict[str, Array]


@dataclass
class Table:
    name: str
    x: Array
    y: Array = None

    def dense(self) -> Array:
        """By rows, as the peers like it."""
        return self.x.toarray() if sp.issparse(self.x) else np.ascontiguousarray(self.x)


def correlated(random: Any, rows: int, columns: int, target: str) -> Arrays:
    """Neighbouring columns have a correlation of 0.6, and fifty of them decide the target."""
    x = random.standard_normal((columns, rows)).T
    for j in range(1, columns):
        x[:, j] = 0.6 * x[:, j - 1] + 0.8 * x[:, j]
    w = np.zeros(columns)
    w[random.choice(columns, 50, replace=False)] = random.standard_normal(50)
    signal = (x * x - 1) @ w if target == "rings" else x @ w
    y = signal + signal.std() / 3 * random.standard_normal(rows)
    return {"x": x, "y": y if target == "real" else np.sign(y)}


def documents(random: Any, count: int = 30_000, terms: int = 20_000) -> Arrays:
    """Like a news corpus: Zipf's law for the terms and the topics, in tf-idf weights."""
    topics, words, vocabulary = 90, 130, 2000

    def zipf(choices: int, shape: tuple[int, int]) -> Array:
        weights = 1 / np.arange(3, choices + 3)
        return random.choice(choices, shape, p=weights / weights.sum())

    topical = random.integers(terms, size=(topics, vocabulary))[
        zipf(topics, (count, 1)), zipf(vocabulary, (count, words))
    ]
    columns = np.where(random.random((count, words)) < 0.3, topical, zipf(terms, (count, words)))
    x = sp.csr_matrix((np.ones(columns.size), (np.repeat(np.arange(count), words), columns.ravel())), (count, terms))
    x.data = (1 + np.log(x.data)) * np.log(count / np.bincount(x.indices)[x.indices])
    return {"x": sp.diags(1 / scipy.sparse.linalg.norm(x, axis=1)) @ x}


def blobs(random: Any) -> Arrays:
    """A hundred overlapping Gaussian clusters."""
    x = random.standard_normal((100, 32))[random.integers(100, size=100_000)]
    return {"x": x + random.standard_normal(x.shape)}


def colours(random: Any) -> Arrays:
    """Like the pixels of a photograph: a few hues of unequal shares, in all brightnesses."""
    count, shares = 200_000, 1 / np.arange(1, 13)
    hues = random.random((shares.size, 3))[random.choice(shares.size, count, p=shares / shares.sum())]
    return {"x": hues * random.beta(2, 2, (count, 1)) + 0.02 * random.standard_normal((count, 3))}


def parts(random: Any) -> Arrays:
    """Sums of forty nonnegative parts, with noise."""
    u, v = (np.maximum(random.standard_normal((size, 40)), 0) for size in (2000, 1000))
    return {"x": u @ v.T + random.random((2000, 1000))}


def spread(random: Any) -> Arrays:
    """Variances that fall like 1 / k along 200 random directions, over noise and away from the origin."""
    directions = random.standard_normal((200, 500)) / np.sqrt(np.arange(1, 201))[:, None]
    return {"x": random.standard_normal((30_000, 200)) @ directions + 1 + random.standard_normal((30_000, 500))}


def ratings(_random: Any) -> Arrays:
    with gzip.open(DATA / "learn/movietweetings_100k.dat.gz", "rt") as file:
        users, items, values = np.array([line.split("::")[:3] for line in file], float).T
    return {"x": sp.csr_matrix((values, [np.unique(each, return_inverse=True)[1] for each in (users, items)]))}


GENERATORS: dict[str, Callable[[Any], Arrays]] = {
    "wide": lambda random: correlated(random, 1000, 5000, "real"),
    "tall": lambda random: correlated(random, 50_000, 200, "classes"),
    "rings": lambda random: correlated(random, 6000, 50, "rings"),
    **{generator.__name__: generator for generator in (documents, blobs, colours, parts, spread, ratings)},
}


def make(name: str) -> Arrays:
    if name in GENERATORS:
        return GENERATORS[name](np.random.default_rng(1))
    x, y = import_module("sklearn.datasets").load_svmlight_file(DATA / f"learn/{name}.libsvm.gz")
    return {"x": x, "y": np.where(y > 0, 1.0, -1.0)}


def load(name: str, rows: str = "") -> Table:
    """With `rows`, only the first so many."""
    arrays = {key: array[: int(rows)] if rows else array for key, array in stored(name, lambda: make(name)).items()}
    x = arrays["x"]
    return Table(name + rows, x if sp.issparse(x) else np.asfortranarray(x), arrays.get("y"))
