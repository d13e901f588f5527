"""Sparse factorizations: first solves, refactors and repeated solves. The effort is the steps of refinement."""

from collections.abc import Callable
from ctypes import c_void_p
from importlib import import_module
from typing import Any, Protocol

import numpy as np
import scipy.sparse as sp

from sides import c_interface as orthant
from sides import native, systems
from sides.job import Array, Job, require, version_of
from sides.mkl import Pardiso
from sides.systems import System

RIGHT_SIDES = 32


class Factor(Protocol):
    """It is made from the matrix, which it converts to its own format but does not yet analyse."""

    version: str

    def factorize(self) -> None: ...
    def refactor(self) -> None: ...
    def solve(self, b: Array) -> Array: ...
    def release(self) -> None: ...


class CompiledFactor:
    """Through bench/peers/factor.hpp."""

    def __init__(self, a: Array, kind: str, name: str, variant: str = "") -> None:
        self.library, self.kind, self.variant = native.peer(name), kind, variant
        self.version = self.library.text("peer_version")
        self.a = sp.csc_matrix(a if kind == "lu" else sp.tril(a))
        self.handle = c_void_p()

    def factorize(self) -> None:
        matrix = self.a.shape[0], self.a.indptr, self.a.indices, self.a.data
        self.handle = c_void_p(self.library.call("peer_factorize", *matrix, self.kind, self.variant, returns=c_void_p))

    def refactor(self) -> None:
        self.library.call("peer_refactor", self.handle)

    def solve(self, b: Array) -> Array:
        x = b.copy("F")
        self.library.call("peer_solve", self.handle, x, x.size // len(x))
        return x

    def release(self) -> None:
        self.library.call("peer_release", self.handle)


class Qdldl:
    def __init__(self, a: Array, kind: str) -> None:
        require(kind != "lu")
        self.version, self.solver_class = version_of("qdldl"), import_module("qdldl").Solver
        self.upper = sp.triu(a, format="csc")
        self.solver: Any = None

    def factorize(self) -> None:
        self.solver = self.solver_class(self.upper, upper=True)

    def refactor(self) -> None:
        self.solver.update(self.upper, upper=True)

    def solve(self, b: Array) -> Array:
        return self.solver.solve(b)

    def release(self) -> None:
        self.solver = None


class OrthantFactor:
    """For a symmetric matrix, its own LDL^T, which is what `solve` takes."""

    version = ""

    def __init__(self, a: Array, kind: str) -> None:
        self.a, self.method = orthant.matrix_of(a), "lu" if kind == "lu" else "ldlt"
        self.handle = orthant.Handle()

    def factorize(self) -> None:
        self.handle = orthant.create("factorization", "factorization_create", self.a, self.method, None)

    def refactor(self) -> None:
        orthant.call("factorization_refactor", self.handle, self.a)

    def solve(self, b: Array) -> Array:
        x = b.copy("F")
        orthant.call("factorization_solve", self.handle, 0, x, len(x), x.size // len(x), len(x))
        return x

    def release(self) -> None:
        self.handle = orthant.Handle()


def kind_of(system: System) -> str:
    return "cholesky" if system.may_be_definite else "ldlt" if system.is_symmetric else "lu"


def factor_of(system: System, name: str, *settings: str) -> Factor:
    kind = kind_of(system)
    kinds = {"cholmod": ["cholesky"], "eigen": ["cholesky", "ldlt"], "umfpack": ["lu"], "klu": ["lu"]}
    require(kind in kinds.get(name, [kind]))
    require("matching" not in settings or kind == "ldlt")
    classes: dict[str, Callable[..., Factor]] = {"pardiso": Pardiso, "qdldl": Qdldl, "orthant": OrthantFactor}
    if name in classes:
        return classes[name](system.a, kind, *settings)
    return CompiledFactor(system.a, kind, name, *settings)


def refined(factor: Factor, a: Array, b: Array, steps: float) -> Array:
    x = factor.solve(b)
    for _ in range(round(steps)):
        x += factor.solve(np.asfortranarray(b - a @ x))
    return x


def first_solve(system: System, *choice: str) -> Job:
    factor = factor_of(system, *choice)

    def work(steps: float) -> Array:
        factor.factorize()
        x = refined(factor, system.a, system.b, steps)
        factor.release()
        return x

    return Job(work, version=factor.version)


def first_solve_by_orthant(system: System) -> Job:
    return systems.solve_by_orthant(system, f"method={kind_of(system)}")


def refactor(system: System, *choice: str) -> Job:
    factor = factor_of(system, *choice)
    factor.factorize()

    def work(steps: float) -> Array:
        factor.refactor()
        return refined(factor, system.a, system.b, steps)

    return Job(work, version=factor.version)


def with_many_right_sides(*source: str) -> System:
    system = systems.load(*source)
    system.b = np.random.default_rng(1).uniform(-1, 1, (RIGHT_SIDES, system.b.size)).T
    return system


def single_solves(system: System, *choice: str) -> Job:
    factor = factor_of(system, *choice)
    factor.factorize()
    return Job(lambda steps: [refined(factor, system.a, b, steps) for b in system.b.T], np.column_stack, factor.version)


def block_solve(system: System, *choice: str) -> Job:
    factor = factor_of(system, *choice)
    factor.factorize()
    return Job(lambda steps: refined(factor, system.a, system.b, steps), version=factor.version)
