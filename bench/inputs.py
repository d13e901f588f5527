"""Writes the input files that are too large to commit, once."""

from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse


def write_scattered(path: Path) -> None:
    """10^7 entries at random places in a matrix of order 10^6, listed by columns as public collections do."""
    order, count = 10**6, 10**7
    random = np.random.default_rng(1)
    places = random.integers(order, size=(2, count))
    matrix = scipy.sparse.csc_array((random.standard_normal(count), places), shape=(order, order))
    with path.with_suffix(".mtx.sums").open("wb") as sums:
        scipy.io.mmwrite(sums, (matrix @ np.ones(order)).reshape(-1, 1))
    scipy.io.mmwrite(path, matrix)


def prepare(folder: Path, names: set[str]) -> None:
    writers = {"scattered.mtx": write_scattered}
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        if not (folder / name).exists():
            writers[name](folder / name)
