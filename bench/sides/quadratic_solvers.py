"""Solvers of linear and quadratic programs. The effort is the tolerance, and a collection gives its time limit."""

import math
from importlib import import_module
from typing import Any

import numpy as np
import scipy.sparse as sp

from sides import c_interface as orthant
from sides import native
from sides.job import Job, version_of
from sides.quadratic import Program

NO_LIMIT = 1e9


def by_orthant(program: Program, limit: float = math.inf) -> Job:
    handle = orthant.create("program", "program_create", program.c, program.c.size)
    for name in ("row_lower", "row_upper", "lower", "upper"):
        orthant.call("program_set_array", handle, name, getattr(program, name), getattr(program, name).size)
    for name in ("q", "a") if program.q.nnz else ("a",):
        orthant.call("program_set_matrix", handle, name, orthant.matrix_of(getattr(program, name)))
    orthant.call("program_set_constant", handle, float(program.constant))
    options = orthant.options_of({"time_limit": limit})
    return Job(
        lambda _: orthant.result_of("optimize", handle, options), lambda result: orthant.if_converged(result, "x")
    )


def piqp(program: Program, _limit: object = None, backend: str = "sparse_ldlt") -> Job:
    library, equal = import_module("piqp"), program.row_lower == program.row_upper
    q, a, g = (sp.csc_matrix(matrix) for matrix in (sp.triu(program.q), program.a[equal], program.a[~equal]))
    b, low, high = program.row_lower[equal], program.row_lower[~equal], program.row_upper[~equal]

    def work(tolerance: float) -> Any:
        solver = library.SparseSolver()
        solver.settings.kkt_solver = getattr(library.KKTSolver, backend)
        solver.settings.eps_abs = solver.settings.eps_duality_gap_abs = tolerance
        solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = tolerance / 10
        solver.setup(q, program.c, a, b, g, low, high, program.lower, program.upper)
        return solver if solver.solve() == library.PIQP_SOLVED else None

    return Job(work, lambda solver: solver and solver.result.x.copy(), version_of("piqp"))


def piqp_by_stages(program: Program) -> Job:
    return piqp(program, backend="sparse_multistage")


def bounds_as_rows(program: Program) -> tuple[Any, Any, Any]:
    rows = sp.vstack([program.a, sp.eye_array(program.c.size)], format="csr")
    return rows, np.r_[program.row_lower, program.lower], np.r_[program.row_upper, program.upper]


def clarabel(program: Program, limit: float = NO_LIMIT) -> Job:
    library, (rows, low, high) = import_module("clarabel"), bounds_as_rows(program)
    equal = low == high
    above, below = ~equal & np.isfinite(low), ~equal & np.isfinite(high)
    q, a = sp.csc_matrix(sp.triu(program.q)), sp.csc_matrix(sp.vstack([rows[equal], -rows[above], rows[below]]))
    b = np.r_[low[equal], -low[above], high[below]]
    cones = [library.ZeroConeT(equal.sum()), library.NonnegativeConeT(above.sum() + below.sum())]

    def work(tolerance: float) -> Any:
        settings = library.DefaultSettings()
        settings.verbose, settings.time_limit = False, limit
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
        return library.DefaultSolver(q, program.c, a, b, cones, settings).solve()

    return Job(work, lambda found: np.array(found.x) if "Solved" in str(found.status) else None, version_of("clarabel"))


def osqp(program: Program) -> Job:
    """Through its compiled class, because the wrapper's own checks take longer than a small solve."""
    library, (rows, low, high) = import_module("osqp.ext_builtin"), bounds_as_rows(program)
    q, a = library.CSC(sp.csc_matrix(sp.triu(program.q))), library.CSC(sp.csc_matrix(rows))
    low, high = np.maximum(low, -library.OSQP_INFTY), np.minimum(high, library.OSQP_INFTY)

    def work(tolerance: float) -> Any:
        settings = library.OSQPSettings()
        library.osqp_set_default_settings(settings)
        settings.eps_abs = settings.eps_rel = tolerance
        settings.verbose, settings.polishing, settings.max_iter = 0, 1, 100_000
        solver = library.OSQPSolver(q, program.c, a, low, high, *rows.shape, settings)
        solver.solve()
        return solver

    return Job(
        work, lambda solver: solver.solution.x.copy() if solver.info.status_val == 1 else None, version_of("osqp")
    )


def highs(program: Program, limit: float, method: str) -> Job:
    """Its interior-point methods skip the crossover, as Orthant does."""
    library, a = import_module("highspy"), sp.csc_matrix(program.a)
    lp = library.HighsLp()
    lp.num_row_, lp.num_col_ = a.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.c, program.lower, program.upper
    lp.row_lower_, lp.row_upper_ = program.row_lower, program.row_upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = a.indptr, a.indices, a.data
    settings = {"output_flag": False, "solver": method, "run_crossover": "off", "time_limit": limit, "threads": 2}

    def work(_: float) -> Any:
        solver = library.Highs()
        for name, value in settings.items():
            solver.setOptionValue(name, value)
        solver.passModel(lp)
        solver.run()
        return solver

    def answer(solver: Any) -> Any:
        has_run_out = solver.getModelStatus() == library.HighsModelStatus.kTimeLimit
        return None if has_run_out or not solver.getSolution().value_valid else np.array(solver.getSolution().col_value)

    return Job(work, answer, version_of("highspy"))


def clp(program: Program, limit: float, variant: str) -> Job:
    library, a = native.peer("clp"), sp.csc_matrix(program.a)
    bounds = np.r_[program.lower, program.upper, program.row_lower, program.row_upper]
    given = *a.shape, a.indptr, a.indices, a.data, program.c, bounds, variant, float(limit)

    def work(_: float) -> Any:
        x = np.empty_like(program.c)
        return x if library.call("peer_solve_linear_program", *given, x) else None

    return Job(work, version=library.text("peer_version"))
