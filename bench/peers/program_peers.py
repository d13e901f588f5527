"""PIQP, Clarabel and HiGHS on a collection. The time leaves out the conversion to each one's form."""

import json
import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from array_programs import Program
from rows import TIME_LIMITS

Solve = Callable[[], Any]


def solve_by_piqp(program: Program, tolerance: float) -> Solve:
    piqp = import_module("piqp")
    equal = program.row_lower == program.row_upper
    q, a, g = (sp.csc_matrix(matrix) for matrix in (sp.triu(program.q), program.a[equal], program.a[~equal]))
    b, low, high = program.row_lower[equal], program.row_lower[~equal], program.row_upper[~equal]

    def solve() -> Any:
        solver = piqp.SparseSolver()
        solver.settings.eps_abs = solver.settings.eps_duality_gap_abs = tolerance
        solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = tolerance / 10
        solver.setup(q, program.c, a, b, g, low, high, program.lower, program.upper)
        solver.solve()
        return solver.result.x.copy()

    return solve


def solve_by_clarabel(program: Program, tolerance: float) -> Solve:
    clarabel = import_module("clarabel")
    rows = sp.vstack([program.a, sp.eye_array(program.c.size)], format="csr")
    low, high = np.r_[program.row_lower, program.lower], np.r_[program.row_upper, program.upper]
    equal = low == high
    above, below = ~equal & np.isfinite(low), ~equal & np.isfinite(high)
    a = sp.csc_matrix(sp.vstack([rows[equal], -rows[above], rows[below]]))
    b = np.r_[low[equal], -low[above], high[below]]
    cones = [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(above.sum() + below.sum())]
    q = sp.csc_matrix(sp.triu(program.q))
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, TIME_LIMITS[sys.argv[1]]
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    return lambda: clarabel.DefaultSolver(q, program.c, a, b, cones, settings).solve().x


def solve_by_highs(program: Program, method: str) -> Solve:
    highspy = import_module("highspy")
    model = highspy.HighsModel()
    lp, hessian = model.lp_, model.hessian_
    lp.num_row_, lp.num_col_ = program.a.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.c, program.lower, program.upper
    lp.row_lower_, lp.row_upper_ = program.row_lower, program.row_upper
    a, q = sp.csc_array(program.a), sp.csc_array(sp.tril(program.q))
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = a.indptr, a.indices, a.data
    if q.nnz:
        hessian.dim_, hessian.start_, hessian.index_, hessian.value_ = lp.num_col_, q.indptr, q.indices, q.data
    highs = highspy.Highs()
    highs.silent()
    for name, value in {"solver": method, "run_crossover": "off", "time_limit": TIME_LIMITS[sys.argv[1]]}.items():
        highs.setOptionValue(name, value)

    def solve() -> Any:
        highs.passModel(model)
        highs.run()
        return highs.getSolution().col_value

    return solve


def error_of(program: Program, x: Any, optimum: float) -> float:
    if x.size != program.c.size:
        return 1
    errors = [abs(program.objective(x) - optimum) / max(1, abs(optimum))]
    for values, low, high in ((x, program.lower, program.upper), (program.a @ x, program.row_lower, program.row_upper)):
        errors.append(np.maximum(low - values, values - high).max(initial=0) / abs(values).max(initial=1))
    return float(np.max(errors))


def timed(solve: Solve) -> tuple[float, Any]:
    start = time.perf_counter()
    x = solve()
    return time.perf_counter() - start, np.array(x)


def timed_in_child(solve: Solve, limit: float) -> tuple[float, Any]:
    """For HiGHS's QP solver, which can run far past its own time limit."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(timed(solve)))
    child.start()
    outcome: tuple[float, Any] = receiver.recv() if receiver.poll(limit + 0.2) else (limit, np.empty(0))
    child.kill()
    child.join()
    return outcome


def main(collection: str, peer: str, setting: str) -> None:
    folder = Path(os.environ["ORTHANT_BENCH_INPUTS"]) / collection
    runs = []
    for line in (folder / "expected.tsv").read_text().splitlines()[1:]:
        name, _, optimum = line.split("\t")[:3]
        program = Program.load(folder / name)
        solve = globals()[f"solve_by_{peer}"](program, setting if peer == "highs" else float(setting))
        seconds, x = timed_in_child(solve, TIME_LIMITS["qp"]) if (collection, peer) == ("qp", "highs") else timed(solve)
        runs.append({"name": name, "real_time": seconds, "error": error_of(program, x, float(optimum))})
    print(json.dumps({"benchmarks": runs}))


if __name__ == "__main__":
    main(*sys.argv[1:])
