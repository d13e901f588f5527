"""Writes the input files that are too large to commit, once."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
import scipy.sparse.linalg
from array_programs import write_collection, write_generated
from rows import PROGRAMS


def write_scattered(path: Path) -> None:
    """10^7 entries at random places in a matrix of order 10^6, listed by columns as public collections do."""
    order, count = 10**6, 10**7
    random = np.random.default_rng(1)
    places = random.integers(order, size=(2, count))
    matrix = scipy.sparse.csc_array((random.standard_normal(count), places), shape=(order, order))
    with path.with_suffix(".mtx.sums").open("wb") as sums:
        scipy.io.mmwrite(sums, (matrix @ np.ones(order)).reshape(-1, 1))
    scipy.io.mmwrite(path, matrix)


def write_documents(path: Path) -> None:
    """Like a news corpus: 10^5 documents over 5 10^4 terms, with Zipf's law for terms and topics, in tf-idf weights."""
    documents, terms, topics, words = 10**5, 5 * 10**4, 90, 130
    random = np.random.default_rng(1)

    def zipf(choices: int, shape: tuple[int, int]) -> Any:
        weights = 1 / np.arange(3, choices + 3)
        return random.choice(choices, shape, p=weights / weights.sum())

    vocabularies = random.integers(terms, size=(topics, 2000))
    topical = vocabularies[zipf(topics, (documents, 1)), zipf(2000, (documents, words))]
    columns = np.where(random.random((documents, words)) < 0.3, topical, zipf(terms, (documents, words)))
    places = (np.repeat(np.arange(documents), words), columns.ravel())
    matrix = scipy.sparse.csr_array((np.ones(columns.size), places), shape=(documents, terms))
    frequencies = np.bincount(matrix.indices, minlength=terms)
    matrix.data = (1 + np.log(matrix.data)) * np.log(documents / frequencies[matrix.indices])
    matrix = scipy.sparse.diags_array(1 / scipy.sparse.linalg.norm(matrix, axis=1)) @ matrix
    values = np.sort(scipy.sparse.linalg.svds(matrix, 25, return_singular_vectors=False, rng=1))[::-1]
    with path.with_suffix(".mtx.values").open("wb") as file:
        scipy.io.mmwrite(file, values[:20].reshape(-1, 1))
    scipy.io.mmwrite(path, matrix)


def write_gallery(path: Path) -> None:
    subprocess.run([PROGRAMS / "orthant", "generate", path.stem, "100", "-o", path], check=True, capture_output=True)


def prepare(folder: Path, names: list[str]) -> None:
    writers: dict[str, Callable[[Path], None]] = {"scattered.mtx": write_scattered, "documents.mtx": write_documents}
    writers |= {"lp": write_collection, "qp": write_collection, "generated": write_generated}
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        if not (folder / name).exists():
            writers.get(name, write_gallery)(folder / name)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]), sys.argv[2:])
