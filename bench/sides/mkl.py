"""MKL, from its wheel."""

import functools
import sys
from ctypes import byref, c_int32
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from sides.job import Array, require, version_of
from sides.native import Library

MATRIX_TYPES = {"cholesky": 2, "ldlt": -2, "lu": 11}
ORDERINGS = {"amd": 0, "metis": 3}  # 3 is the parallel form of nested dissection
ANALYSE_AND_FACTORIZE, FACTORIZE, SOLVE, RELEASE = 12, 22, 33, -1
# Positions in PARDISO's iparm.
ORDERING, REFINEMENTS, SCALING, MATCHING, COUNTS_FROM_ZERO = 1, 7, 10, 12, 34


@functools.cache
def library() -> Library:
    path = next(Path(sys.prefix, "lib").glob("libmkl_rt.so*"), None)
    require(path)
    return Library(str(path))


class Pardiso:
    def __init__(self, a: Array, kind: str, ordering: str, matching: str = "") -> None:
        self.version = version_of("mkl")
        self.type, self.state, self.settings = MATRIX_TYPES[kind], np.zeros(64, np.int64), np.zeros(64, np.int32)
        self.a = a if kind == "lu" else self.upper_half_with_diagonal(a)
        library().call("pardisoinit", self.state, byref(c_int32(self.type)), self.settings)
        self.settings[[ORDERING, REFINEMENTS, COUNTS_FROM_ZERO]] = ORDERINGS[ordering], 0, 1
        if matching:
            self.settings[[SCALING, MATCHING]] = 1

    @staticmethod
    def upper_half_with_diagonal(a: Array) -> Array:
        half, places = sp.triu(a, format="coo"), np.arange(a.shape[0])
        return sp.csr_matrix((np.r_[half.data, 0 * places], (np.r_[half.row, places], np.r_[half.col, places])))

    def run(self, phase: int, b: Array = None, x: Array = None) -> None:
        n, error = self.a.shape[0], c_int32()
        numbers = [byref(c_int32(number)) for number in (1, 1, self.type, phase, n, 1 if b is None else b.size // n, 0)]
        matrix = self.a.data, self.a.indptr, self.a.indices
        rest = None, numbers[5], self.settings, numbers[6], b, x, byref(error)
        library().call("pardiso", self.state, *numbers[:5], *matrix, *rest)
        if error.value:
            raise RuntimeError(f"PARDISO's error {error.value}")

    def factorize(self) -> None:
        self.run(ANALYSE_AND_FACTORIZE)

    def refactor(self) -> None:
        self.run(FACTORIZE)

    def solve(self, b: Array) -> Array:
        x = np.empty_like(b)
        self.run(SOLVE, b, x)
        return x

    def release(self) -> None:
        self.run(RELEASE)
