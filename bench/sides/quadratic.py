"""Linear and quadratic programs: the public collections, and generated ones."""

import csv
import gzip
import tempfile
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from harness.places import DATA

from sides.job import Array
from sides.store import stored


@dataclass
class Program:
    """Minimise x^T q x / 2 + c^T x + constant subject to row_lower <= a x <= row_upper and lower <= x <= upper."""

    q: Array
    c: Array
    a: Array
    row_lower: Array
    row_upper: Array
    lower: Array
    upper: Array
    constant: float = 0
    optimum: float = np.nan

    def objective(self, x: Array) -> float:
        return float(x @ (self.q @ x) / 2 + self.c @ x + self.constant)

    def error(self, x: Array) -> float:
        """The objective's relative error, or the worst violation relative to the largest entry."""
        errors = [abs(self.objective(x) - self.optimum) / max(1, abs(self.optimum))]
        for values, low, high in ((x, self.lower, self.upper), (self.a @ x, self.row_lower, self.row_upper)):
            errors.append(np.maximum(low - values, values - high).max(initial=0) / abs(values).max(initial=1))
        return float(np.max(errors))


def read_by_highs(path: Path) -> Program:
    """So that the peers' input owes nothing to Orthant's reader."""
    highs = import_module("highspy").Highs()
    highs.silent()
    with tempfile.NamedTemporaryFile(suffix=".mps") as plain:
        Path(plain.name).write_bytes(gzip.decompress(path.read_bytes()))
        highs.readModel(plain.name)
    model = highs.getModel()
    lp, half, n = model.lp_, model.hessian_, model.lp_.num_col_
    a = sp.csc_matrix((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, n))
    q = sp.csc_matrix((half.value_, half.index_, half.start_), (n, n)) if half.dim_ else sp.csc_matrix((n, n))
    bounds = map(np.array, (lp.row_lower_, lp.row_upper_, lp.col_lower_, lp.col_upper_))
    return Program(q + sp.tril(q, -1).T, np.array(lp.col_cost_), a, *bounds, constant=lp.offset_)  # type: ignore[misc]


def expected(folder: str) -> list[dict[str, str]]:
    with (DATA / folder / "expected.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def collection(folder: str) -> list[Program]:
    def load(name: str, optimum: str) -> Program:
        arrays = stored(f"{folder}-{name}", lambda: vars(read_by_highs(DATA / folder / name)))
        return replace(Program(**arrays), optimum=float(optimum))

    return [load(row["file"], row["objective"]) for row in expected(folder)]


def portfolio(random: Any, assets: int, factors: int) -> Program:
    """A factor model of risk, in which each asset is exposed to half of the factors."""
    exposures = sp.random_array((factors, assets), density=0.5, rng=random, data_sampler=random.standard_normal)
    a = sp.block_array([[exposures, -sp.eye_array(factors)], [np.ones((1, assets)), None]])
    q = 2 * sp.diags_array(np.r_[random.random(assets) * factors**0.5, np.ones(factors)])
    c, b = np.r_[-random.standard_normal(assets), np.zeros(factors)], np.r_[np.zeros(factors), 1]
    return Program(q, c, a, b, b, np.r_[np.zeros(assets), np.full(factors, -np.inf)], np.full(c.size, np.inf))


def network(random: Any, side: int) -> Program:
    """A flow of least quadratic cost on a grid with capacities."""
    path = sp.eye_array(side, side - 1) - sp.eye_array(side, side - 1, k=-1)
    a = sp.hstack([sp.kron(sp.eye_array(side), path), sp.kron(path, sp.eye_array(side))])
    arcs = a.shape[1]
    capacities = 1 + 9 * random.random(arcs)
    b = a @ (capacities * random.random(arcs))
    return Program(sp.diags_array(random.random(arcs)), 10 * random.random(arcs), a, b, b, np.zeros(arcs), capacities)


def horizon(dynamics: Array, drive: Array, start: Array, targets: Array, limits: Array, weights: Array) -> Program:
    """Each stage has its inputs and then its states, which should follow a row of `targets` within the limits."""
    steps, (states, inputs) = len(targets), drive.shape
    own, previous = np.c_[drive, -np.eye(states)], np.c_[0 * drive, dynamics]
    a = sp.csr_matrix(sp.kron(sp.eye_array(steps), own) + sp.kron(sp.eye_array(steps, k=-1), previous))
    a.eliminate_zeros()
    b, q = np.r_[-dynamics @ start, np.zeros((steps - 1) * states)], np.tile(weights, steps)
    c = -q * np.c_[np.zeros((steps, inputs)), targets].ravel()
    return Program(sp.diags_array(q), c, a, b, b, -np.tile(limits, steps), np.tile(limits, steps))


def tracking(random: Any, states: int, inputs: int, steps: int) -> Program:
    """Random stable dynamics follow a reference."""
    dynamics = np.eye(states) + 0.1 * random.standard_normal((states, states))
    dynamics *= 0.98 / abs(np.linalg.eigvals(dynamics)).max()
    drive = random.standard_normal((states, inputs))
    targets = 2 * np.sin(np.outer(np.arange(steps), random.random(states) / 10))
    limits = np.r_[np.full(inputs, 0.1), 1 + random.random(states)]
    weights = np.r_[np.full(inputs, 0.1), 1 + 9 * random.random(states)]
    return horizon(dynamics, drive, np.zeros(states), targets, limits, weights)


def masses(random: Any, count: int, steps: int) -> Program:
    """Masses on springs are brought to rest (Wang and Boyd, Fast model predictive control, 2010)."""
    states, inputs, period = 2 * count, count - 1, 0.5
    springs = np.eye(count, k=1) + np.eye(count, k=-1) - 2 * np.eye(count)
    rates = np.zeros((states + inputs, states + inputs))
    rates[:count, count:states] = np.eye(count)
    rates[count:states] = np.c_[springs, 0 * springs, np.eye(count, inputs) - np.eye(count, inputs, -1)]
    step = scipy.linalg.expm(period * rates)[:states]
    limits, start = np.r_[np.full(inputs, 0.5), np.full(states, 4.0)], random.uniform(-1, 1, states)
    return horizon(step[:, :states], step[:, states:], start, np.zeros((steps, states)), limits, np.ones(limits.size))


def shuffled(program: Program, random: Any) -> Program:
    rows, columns = map(random.permutation, program.a.shape)
    q, a = sp.csr_matrix(program.q)[columns][:, columns], sp.csr_matrix(program.a)[rows][:, columns]
    row_bounds = program.row_lower[rows], program.row_upper[rows]
    return Program(q, program.c[columns], a, *row_bounds, program.lower[columns], program.upper[columns])


def generated(name: str, *arguments: str) -> Program:
    """The arguments are its sizes, and perhaps --shuffle. The optimum is PIQP's at a tight tolerance."""

    def make() -> dict[str, Array]:
        random = np.random.default_rng(1)
        generators: dict[str, Any] = {each.__name__: each for each in (portfolio, network, tracking, masses)}
        program = generators[name](random, *map(int, filter(str.isdigit, arguments)))
        program = shuffled(program, random) if "--shuffle" in arguments else program
        program.a = sp.csr_matrix(program.a)
        job = import_module("sides.quadratic_solvers").piqp(program)
        return vars(replace(program, optimum=program.objective(job.answer(job.work(1e-10)))))

    return Program(**stored("_".join([name, *arguments]), make))
