"""The benchmark table: for each row, what Orthant runs, what its peers run, and the ratio to reach."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "build/release/bin"
THREADS = 2


@dataclass(frozen=True)
class Side:
    name: str
    program: Path
    command: list[str]
    environment: dict[str, str] = field(default_factory=dict)
    processes: int = 1


@dataclass(frozen=True)
class Row:
    key: str
    work: str
    ours: Side
    peers: list[Side]  # the fastest that is right counts
    target: float
    largest_error: float
    inputs: frozenset[str] = frozenset()
    is_growth: bool = False  # the "peer" is Orthant on a larger problem, and the target is an upper limit


def compiled(name: str, program: str, case: str, **environment: str) -> Side:
    path = PROGRAMS / f"bench_{program}"
    return Side(name, path, [str(path), f"--benchmark_filter=^{case}/", "--benchmark_format=json"], environment)


def ours(case: str) -> Side:
    return compiled("Orthant", "orthant", case)


def direct(name: str, case: str) -> Side:
    return compiled(name, "direct", case)


def cholmod(case: str) -> Side:
    return compiled("CHOLMOD, OMP_THREAD_LIMIT=2", "direct", case, OMP_THREAD_LIMIT=str(THREADS))


def python(name: str, case: str) -> Side:
    script = ROOT / "bench/peers/python_peers.py"
    return Side(name, script, [sys.executable, str(script), case])


def petsc(name: str, case: str, options: str) -> Side:
    rank = compiled(name, "petsc", case)
    launcher = f"mpirun -n {THREADS} --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo".split()
    environment = {
        "PETSC_OPTIONS": f"-ksp_rtol 1e-8 -ksp_norm_type unpreconditioned {options}",
        "OMP_NUM_THREADS": "1",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    return Side(f"{name}, 2 ranks", rank.program, launcher + rank.command, environment, THREADS)


CG = "CG with Jacobi to 1e-8, Poisson 100^3"
ROWS = [
    Row("gemm", "gemm, n = 2000", ours("gemm"), [direct("dgemm", "gemm")], 0.97, 1e-13),
    Row("lu", "LU, n = 2000", ours("lu"), [direct("dgetrf", "dgetrf")], 0.97, 1e-13),
    Row("cholesky", "Cholesky, n = 2000", ours("cholesky"), [direct("dpotrf", "dpotrf")], 0.97, 1e-13),
    Row("dense_solve", "dense `solve`, n = 4000", ours("dense_solve"), [direct("dgesv", "dgesv")], 1.25, 1e-13),
    Row("matrix_vector", "sparse product, Poisson 150^3, by bandwidth", ours("matrix_vector"), [direct("STREAM triad", "triad")], 0.85, 1e-14),
    Row("cg_eigen", CG, ours("cg"), [compiled("Eigen, OpenMP", "eigen", "cg")], 2.0, 1.01e-8),
    Row("cg_petsc", CG, ours("cg"), [petsc("PETSc", "poisson", "-ksp_type cg -pc_type jacobi")], 1.3, 1.01e-8),
    Row("sparse_cholesky", "sparse Cholesky, Poisson 40^3", ours("sparse_cholesky"), [cholmod("cholmod")], 0.95, 1e-14),
    Row("read", "reading 10^7 scattered entries", ours("read"), [python("SciPy `mmread`", "mmread")], 1.0, 1e-14, frozenset({"scattered.mtx"})),
]
