"""Dense systems, least squares and singular values, by Orthant, LAPACK and Eigen."""

from ctypes import byref, c_int32
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg

from sides import c_interface as orthant
from sides import mkl, native
from sides.job import Array, Job, require, version_of
from sides.store import remembered, stored
from sides.systems import backward_error

SMALL_SOLVES = 2000
GRADING = 1e-9  # too ill-conditioned for single precision, and for the normal equations


def make_matrix(kind: str, rows: int, columns: int) -> Array:
    random = np.random.default_rng(1)
    if kind == "random":
        return random.uniform(-1, 1, (rows, columns))
    if kind == "graded":  # singular values that fall evenly on a logarithmic scale
        left, right = (np.linalg.qr(random.standard_normal((size, columns)))[0] for size in (rows, columns))
        return left * np.geomspace(1, GRADING, columns) @ right
    points = random.random((rows, 3))
    distances = np.sqrt(sum(np.subtract.outer(axis, axis[:columns]) ** 2 for axis in points.T))
    if kind == "covariance":  # exponential, with a nugget: positive definite
        return np.exp(-5 * distances) + 0.01 * np.eye(rows, columns)
    return np.exp(-((distances / 0.3) ** 2))  # radial basis functions


@dataclass
class DenseSystem:
    name: str
    a: Array
    b: Array

    def error(self, x: Array) -> float:
        return backward_error(self.a, x, self.b)

    @property
    def is_definite(self) -> bool:
        return self.name.startswith("covariance")


class LeastSquares(DenseSystem):
    def error(self, x: Array) -> float:
        """Of the fitted values, which a backward stable method finds to the condition number times rounding."""
        exact = remembered(f"{self.name}-fit", lambda: self.a @ scipy.linalg.lstsq(self.a, self.b)[0])
        return float(np.linalg.norm(self.a @ x - exact) / np.linalg.norm(self.b))


class Decomposition(DenseSystem):
    def error(self, answer: tuple[Array, Array, Array]) -> float:
        """Of A = U S V^T and of the orthogonality of U and V, along a random vector."""
        u, values, vt = answer
        probe = self.b[: values.size] / np.linalg.norm(self.b[: values.size])
        misfit = (self.a @ probe - u @ (values * (vt @ probe))) / values[0]
        return float(np.linalg.norm([misfit[: values.size], u.T @ (u @ probe) - probe, vt @ (vt.T @ probe) - probe]))


def system(kind: str, rows: str, columns: str = "") -> DenseSystem:
    name, shape = f"{kind}_{rows}_{columns}", (int(rows), int(columns or rows))
    a = stored(name, lambda: {"a": np.asfortranarray(make_matrix(kind, *shape))})["a"]
    return DenseSystem(name, a, np.random.default_rng(2).uniform(-1, 1, shape[0]))


def least_squares(*source: str) -> DenseSystem:
    """A noisy signal."""
    given = system(*source)
    signal = given.a @ given.b[: given.a.shape[1]]
    return LeastSquares(given.name, given.a, signal + 0.01 * signal.std() * given.b)


def decomposition(*source: str) -> DenseSystem:
    return Decomposition(**vars(system(*source)))


def by_orthant(problem: DenseSystem, function: str) -> Job:
    a, m = orthant.matrix_of(problem.a), problem.b.size
    return Job(
        lambda _: orthant.result_of(function, a, problem.b, m, 1, m, None),
        lambda result: orthant.if_converged(result, "x"),
    )


def svd_by_orthant(problem: DenseSystem) -> Job:
    a = orthant.matrix_of(problem.a)
    return Job(
        lambda _: orthant.result_of("svd", a, None),
        lambda result: (
            orthant.array_of(result, "u"),
            orthant.array_of(result, "values"),
            orthant.array_of(result, "v").T,
        ),
    )


def small_solves(problem: DenseSystem, name: str) -> Job:
    """In a compiled loop."""
    library = native.peer(name)

    def work(_: float) -> Array:
        x = np.empty_like(problem.b)
        library.call("peer_solve_dense", x.size, problem.a, problem.b, int(problem.is_definite), SMALL_SOLVES, x)
        return x

    return Job(work, version=library.text("peer_version"), solves=SMALL_SOLVES)


class Lapack:
    """Through the Fortran interface. A routine that overwrites its input gets a copy, as Orthant's does."""

    def __init__(self, name: str) -> None:
        self.library = mkl.library() if name == "mkl" else native.peer(name)
        self.version = version_of("mkl") if name == "mkl" else self.library.text("peer_version")

    def __call__(self, routine: str, *arguments: Any) -> None:
        """Floating-point scalars are arrays. The spare last argument is INFO."""
        info = c_int32()
        by_reference = (byref(c_int32(value)) if isinstance(value, int) else value for value in arguments)
        self.library.call(f"{routine}_", *by_reference, byref(info))
        if info.value:
            raise RuntimeError(f"{routine} gave {info.value}")

    def with_workspace(self, routine: str, *arguments: Any, last: tuple[Array, ...] = ()) -> None:
        size = np.zeros(2)
        self(routine, *arguments, size, -1, *last)
        self(routine, *arguments, np.empty(int(size[0])), int(size[0]), *last)


def solve_by_lapack(problem: DenseSystem, name: str, precision: str) -> Job:
    lapack, n = Lapack(name), problem.b.size
    shape = ("L", n, 1) if problem.is_definite else (n, 1)
    routine, pivots = ("posv", ()) if problem.is_definite else ("gesv", (np.empty(n, np.int32),))

    def in_double(_: float) -> Array:
        x = problem.b.copy()
        lapack(f"d{routine}", *shape, problem.a.copy("F"), n, *pivots, x, n)
        return x

    def in_mixed(_: float) -> Array:
        """A changes only if single precision fails. That run is then the only one, and checked against the original."""
        x, single = np.empty(n), np.empty(n * (n + 1), np.float32)
        lapack(f"ds{routine}", *shape, scratch, n, *pivots, problem.b, n, x, n, np.empty(n), single, 0)
        return x

    scratch = problem.a.copy("F")
    return Job(
        in_mixed if precision == "mixed" else in_double, version=lapack.version, is_repeatable=precision != "mixed"
    )


def least_squares_by_lapack(problem: DenseSystem, name: str, routine: str) -> Job:
    lapack, (m, n) = Lapack(name), problem.a.shape
    one, zero = np.ones(1), np.zeros(1)

    def by_qr(_: float) -> Array:
        x = problem.b.copy()
        lapack.with_workspace(routine, "N", m, n, 1, problem.a.copy("F"), m, x, m)
        return x[:n]

    def by_normal_equations(_: float) -> Array:
        gram, x = np.empty((n, n)), np.empty(n)
        lapack("dsyrk", "L", "T", n, m, one, problem.a, m, zero, gram, n)
        lapack("dgemv", "T", m, n, one, problem.a, m, problem.b, 1, zero, x, 1)
        lapack("dposv", "L", n, 1, gram, n, x, n)
        return x

    require(routine != "dsyrk" or not problem.name.startswith("graded"))
    return Job(by_normal_equations if routine == "dsyrk" else by_qr, version=lapack.version)


def svd_by_lapack(problem: DenseSystem, name: str) -> Job:
    lapack, (m, n) = Lapack(name), problem.a.shape

    def work(_: float) -> tuple[Array, Array, Array]:
        u, values, vt = np.empty((m, n), order="F"), np.empty(n), np.empty((n, n), order="F")
        integers = np.empty(8 * n, np.int32)
        lapack.with_workspace("dgesdd", "S", m, n, problem.a.copy("F"), m, values, u, m, vt, n, last=(integers,))
        return u, values, vt

    return Job(work, version=lapack.version)
