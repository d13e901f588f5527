"""Reading Matrix Market and CSV files, which are in the system's cache."""

from ctypes import byref, c_int64
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp

from sides import c_interface as orthant
from sides import systems
from sides.job import Array, Job, version_of
from sides.store import stored_file

# The shape of each table, the format of its numbers, and the range that they come from.
TABLES = {
    "decimals": ((150_000, 50), "%.6f", 10),
    "counts": ((10_000, 2000), "%.0f", 30),
    "doubles": ((600_000, 5), "%.17g", 1e-5),
}


@dataclass
class File:
    """An answer is the sums of the rows."""

    path: Path
    sums: Array

    def error(self, sums: Array) -> float:
        return float(np.linalg.norm(sums - self.sums) / np.linalg.norm(self.sums))


def scattered(order: int, count: int) -> Array:
    random = np.random.default_rng(1)
    return sp.csc_matrix((random.standard_normal(count), random.integers(order, size=(2, count))), (order, order))


def matrix_file(name: str, *arguments: str) -> File:
    """By columns as public collections are, and only a half if it is symmetric. The sums are of the magnitudes."""
    a = scattered(*map(int, arguments)) if name == "scattered" else systems.load(name, *arguments).a.tocsc()

    def write(path: Path) -> None:
        scipy.io.mmwrite(path, a, symmetry="general" if (a != a.T).nnz else "symmetric")

    return File(stored_file("_".join([name, *arguments]) + ".mtx", write), abs(a) @ np.ones(a.shape[1]))


def matrix_by_orthant(file: File) -> Job:
    def answer(matrix: orthant.Handle) -> Array:
        count, offsets = c_int64(), np.empty(file.sums.size + 1, np.int64)
        orthant.call("matrix_get_nonzeros", matrix, byref(count))
        columns, values = np.empty(count.value, np.int64), np.empty(count.value)
        orthant.call("matrix_get_csr", matrix, offsets, offsets.size, columns, values, count, 0)
        return np.ravel(sp.csr_matrix((abs(values), columns, offsets)).sum(1))

    return Job(lambda _: orthant.create("matrix", "matrix_read", str(file.path)), answer)


def matrix_by_scipy(file: File) -> Job:
    """Like Orthant, it ends with the matrix by rows."""
    return Job(lambda _: scipy.io.mmread(file.path).tocsr(), lambda a: np.ravel(abs(a).sum(1)), scipy.__version__)


def table_file(name: str) -> File:
    shape, style, largest = TABLES[name]
    numbers = np.random.default_rng(1).uniform(0, largest, shape)
    numbers = numbers.round(int(style[2])) if style.endswith("f") else numbers
    header = ",".join(f"x{j}" for j in range(shape[1]))
    path = stored_file(f"{name}.csv", lambda path: np.savetxt(path, numbers, style, ",", header=header, comments=""))
    return File(path, numbers.sum(1))


def table_by_orthant(file: File) -> Job:
    def answer(dataset: orthant.Handle) -> Array:
        x, rows, columns = orthant.create("", "dataset_borrow_matrix", dataset), c_int64(), c_int64()
        orthant.call("matrix_get_shape", x, byref(rows), byref(columns))
        values = np.empty((columns.value, rows.value))
        orthant.call("matrix_get_dense", x, values, rows, columns, rows)
        return values.sum(0) + orthant.array_of(orthant.result_of("dataset_describe", dataset), "y")

    return Job(lambda _: orthant.create("dataset", "dataset_read", str(file.path), None, None), answer)


def table_by_peer(file: File, package: str) -> Job:
    library = import_module("pyarrow.csv" if package == "pyarrow" else package)

    def answer(frame: Any) -> Array:
        return sum(column.to_numpy() for column in (frame.columns if package == "pyarrow" else frame.get_columns()))

    return Job(lambda _: library.read_csv(str(file.path)), answer, version_of(package))
