"""The data of the model rows, and duality gaps that share no code with any side."""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.special import expit, xlogy

INPUTS = Path(os.environ["ORTHANT_BENCH_INPUTS"]) / "models"


def remembered(name: str, compute: Callable[[], Any]) -> Any:
    stored = INPUTS / f"{name}.json"
    if not stored.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        stored.write_text(json.dumps(compute()))
    return json.loads(stored.read_text())


@dataclass(frozen=True)
class Data:
    x: Any
    y: Any

    def largest_lambda(self) -> float:
        return float(abs(self.x.T @ (self.y - self.y.mean())).max())

    def path_lambdas(self) -> Any:
        return self.largest_lambda() * np.geomspace(1, 0.01, 100)

    def logistic_lambda(self, penalty: str) -> float:
        return 1 if penalty == "l2" else 0.01 * self.largest_lambda() / 2


def generate(name: str) -> Data:
    """Neighbouring columns have a correlation of 0.6."""
    rows, columns = {"wide": (1000, 10000), "tall": (100000, 200), "rings": (20000, 50)}[name]
    random = np.random.default_rng(1)
    x = random.standard_normal((columns, rows)).T
    for j in range(1, columns):
        x[:, j] = 0.6 * x[:, j - 1] + 0.8 * x[:, j]
    w = np.zeros(columns)
    w[random.choice(columns, 50, replace=False)] = random.standard_normal(50)
    signal = x @ w if name != "rings" else (x * x - 1) @ w
    y = signal + signal.std() / 3 * random.standard_normal(rows)
    return Data(x, y if name == "wide" else np.sign(y))


def load(name: str) -> Data:
    INPUTS.mkdir(parents=True, exist_ok=True)
    stored = INPUTS / f"{name}.npz"
    source = Path(os.environ["ORTHANT_DATA_DIR"]) / f"learn/{name}.libsvm.gz"
    if not stored.exists() and source.exists():
        from sklearn.datasets import load_svmlight_file

        x, y = load_svmlight_file(source)
        np.savez(stored, y=np.where(y > 0, 1.0, -1.0), data=x.data, indices=x.indices, indptr=x.indptr)
    elif not stored.exists():
        data = generate(name)
        np.savez(stored, x=data.x, y=data.y)
    with np.load(stored) as arrays:
        if "x" in arrays:
            return Data(arrays["x"], arrays["y"])
        indices, offsets = (arrays[key].astype(np.int32) for key in ("indices", "indptr"))
        return Data(sp.csr_matrix((arrays["data"], indices, offsets)), arrays["y"])


def csv_file() -> tuple[Path, float]:
    """200 MB of numbers with seven digits under a header, and their sum."""
    INPUTS.mkdir(parents=True, exist_ok=True)
    path, total = INPUTS / "table.csv", INPUTS / "table.sum"
    if not total.exists():
        random = np.random.default_rng(1)
        with path.open("w") as file:
            file.write(",".join(f"x{j}" for j in range(50)) + "\n")
            sums = []
            for _ in range(43):
                block = np.round(random.uniform(-1, 10, (10000, 50)), 6)
                np.savetxt(file, block, "%.6f", ",")
                sums.append(block.sum())
        total.write_text(repr(float(sum(sums))))
    return path, float(total.read_text())


def path_gap(data: Data, coefficients: Any) -> float:
    """The worst along the path, with the best intercepts."""
    lambdas = data.path_lambdas()
    if coefficients.shape[1] < lambdas.size:
        return 1
    y = data.y - data.y.mean()
    r = y[:, None] - data.x @ coefficients
    r -= r.mean(0)
    primal = (r * r).sum(0) / 2 + lambdas * abs(coefficients).sum(0)
    r *= np.minimum(1, lambdas / abs(data.x.T @ r).max(0))
    return float((1 - (y @ r - (r * r).sum(0) / 2) / primal).max())


def logistic_gap(data: Data, penalty: str, w: Any, intercept: float) -> float:
    """The dual point comes from the best intercept, which makes it feasible."""
    strength, linear = data.logistic_lambda(penalty), data.x @ w
    size = w @ w / 2 if penalty == "l2" else abs(w).sum()
    primal = np.logaddexp(0, -data.y * (linear + intercept)).sum() + strength * size
    for _ in range(8):
        wrong = expit(-data.y * (linear + intercept))
        intercept += data.y @ wrong / (wrong @ (1 - wrong))
    pull = data.x.T @ (data.y * wrong)
    if penalty == "l1":
        wrong *= min(1, strength / abs(pull).max())
    entropy = -(xlogy(wrong, wrong) + xlogy(1 - wrong, 1 - wrong)).sum()
    return float(1 - (entropy - (pull @ pull / (2 * strength) if penalty == "l2" else 0)) / primal)


def hinge_sum(data: Data, outputs: Any) -> float:
    return float(np.maximum(1 - data.y * outputs, 0).sum())


def dual_value(beta: Any, squared_norm: float) -> float:
    is_feasible = abs(beta).max() <= 1 + 1e-12 and abs(beta.sum()) <= 1e-9 * abs(beta).sum()
    return float(abs(beta).sum() - squared_norm / 2) if is_feasible else 0


def linear_svm_gap(data: Data, w: Any, intercept: float, support: Any, beta: Any) -> float:
    pulled = data.x[support].T @ beta
    return float(1 - dual_value(beta, pulled @ pulled) / (w @ w / 2 + hinge_sum(data, data.x @ w + intercept)))


def gaussian_svm_gap(data: Data, support: Any, beta: Any, intercept: float) -> float:
    x = data.x.toarray() if sp.issparse(data.x) else data.x
    norms, vectors = (x * x).sum(1), x[support]
    outputs = np.empty(len(x))
    for first in range(0, len(x), 100):
        rows = slice(first, first + 100)
        outputs[rows] = np.exp((2 * x[rows] @ vectors.T - norms[rows, None] - norms[support]) / x.shape[1]) @ beta
    squared = beta @ outputs[support]
    return float(1 - dual_value(beta, squared) / (squared / 2 + hinge_sum(data, outputs + intercept)))
