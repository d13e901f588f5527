"""Quadratic programs as plain arrays: those of the collections, for the Python peers, and three generated ones."""

import gzip
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp


@dataclass
class Program:
    c: Any
    row_lower: Any
    row_upper: Any
    lower: Any
    upper: Any
    constant: float
    q: Any
    a: Any

    def objective(self, x: Any) -> float:
        return float(x @ (self.q @ x) / 2 + self.c @ x + self.constant)

    def save(self, path: Path) -> None:
        arrays = [self.c, self.row_lower, self.row_upper, self.lower, self.upper, np.array([self.constant], float)]
        for matrix in map(sp.csr_array, (self.q, self.a)):
            arrays += [matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32), matrix.data.astype(float)]
        path.write_bytes(b"".join(np.int64(array.size).tobytes() + array.tobytes() for array in arrays))

    @staticmethod
    def load(path: Path) -> "Program":
        with path.open("rb") as file:

            def array(kind: Any = float) -> Any:
                return np.fromfile(file, kind, np.fromfile(file, np.int64, 1)[0])

            def matrix() -> Any:
                offsets, columns, values = array(np.int64), array(np.int32), array()
                return sp.csr_array((values, columns, offsets.astype(np.int32)), (offsets.size - 1, c.size))

            c = array()
            return Program(c, array(), array(), array(), array(), array()[0], matrix(), matrix())


def portfolio(random: Any, assets: int = 100_000, factors: int = 100) -> Program:
    """A factor model of risk, in which each asset is exposed to half of the factors."""
    exposures = sp.random_array((factors, assets), density=0.5, rng=random, data_sampler=random.standard_normal)
    a = sp.block_array([[exposures, -sp.eye_array(factors)], [np.ones((1, assets)), None]])
    q = 2 * sp.diags_array(np.r_[random.random(assets) * factors**0.5, np.ones(factors)])
    b = np.r_[np.zeros(factors), 1]
    lower = np.r_[np.zeros(assets), np.full(factors, -np.inf)]
    return Program(
        np.r_[-random.standard_normal(assets), np.zeros(factors)], b, b, lower, np.full(lower.size, np.inf), 0, q, a
    )


def control(random: Any, states: int = 16, inputs: int = 8, steps: int = 4200) -> Program:
    """Linear dynamics that follow a reference under bounds on the states and inputs."""
    dynamics = np.eye(states) + 0.1 * random.standard_normal((states, states))
    dynamics *= 0.98 / abs(np.linalg.eigvals(dynamics)).max()
    drive = random.standard_normal((states, inputs))
    on_states = sp.kron(sp.eye_array(steps, k=-1), dynamics) - sp.eye_array(steps * states)
    a = sp.hstack([on_states, sp.kron(sp.eye_array(steps), drive)])
    weights = np.r_[np.tile(1 + 9 * random.random(states), steps), np.full(steps * inputs, 0.1)]
    reference = 2 * np.sin(np.outer(np.arange(steps), random.random(states) / 10)).ravel()
    limits = np.r_[np.tile(1 + random.random(states), steps), np.full(steps * inputs, 0.1)]
    b = np.zeros(steps * states)
    return Program(
        -weights * np.r_[reference, np.zeros(steps * inputs)], b, b, -limits, limits, 0, sp.diags_array(weights), a
    )


def network(random: Any, side: int = 224) -> Program:
    """A flow of least quadratic cost on a grid with capacities."""
    path = sp.eye_array(side, side - 1) - sp.eye_array(side, side - 1, k=-1)
    a = sp.hstack([sp.kron(sp.eye_array(side), path), sp.kron(path, sp.eye_array(side))])
    arcs = a.shape[1]
    capacities = 1 + 9 * random.random(arcs)
    b = a @ (capacities * random.random(arcs))
    return Program(
        10 * random.random(arcs), b, b, np.zeros(arcs), capacities, 0, sp.diags_array(random.random(arcs)), a
    )


def write_generated(folder: Path) -> None:
    """The reference values are PIQP's at a tight tolerance."""
    from peers.program_peers import solve_by_piqp

    lines = ["file\tstatus\tobjective"]
    folder.mkdir()
    for make in (portfolio, control, network):
        path = folder / f"{make.__name__}.arrays"
        make(np.random.default_rng(1)).save(path)
        program = Program.load(path)
        lines.append(f"{path.name}\toptimal\t{program.objective(solve_by_piqp(program, 1e-10)())!r}")
    (folder / "expected.tsv").write_text("\n".join(lines) + "\n")


def write_collection(folder: Path) -> None:
    """HiGHS reads the files, so the peers' input owes nothing to Orthant's reader."""
    import highspy

    source = Path(os.environ["ORTHANT_DATA_DIR"]) / folder.name
    folder.mkdir()
    for path in source.glob("*.gz"):
        (folder / "plain.mps").write_bytes(gzip.decompress(path.read_bytes()))
        highs: Any = highspy.Highs()
        highs.silent()
        highs.readModel(str(folder / "plain.mps"))
        model = highs.getModel()
        lp, n = model.lp_, model.lp_.num_col_
        a = sp.csc_array((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, n))
        half = model.hessian_
        q = sp.csc_array((half.value_, half.index_, half.start_), (n, n)) if half.dim_ else sp.csc_array((n, n))
        c, row_lower, row_upper, lower, upper = map(
            np.array, (lp.col_cost_, lp.row_lower_, lp.row_upper_, lp.col_lower_, lp.col_upper_)
        )
        Program(c, row_lower, row_upper, lower, upper, lp.offset_, q + sp.tril(q, -1).T, a).save(folder / path.name)
    (folder / "expected.tsv").write_text((source / "expected.tsv").read_text())
