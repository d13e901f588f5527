"""Orthant beside itself, a naive method, the library that it wraps, or the memory's speed. These are no peer ratios."""

from dataclasses import replace

from harness.family import Family, Side, Target, orthant
from harness.places import PROGRAMS, THREADS

from families.iterative import ACCURACY, boomeramg


def case(name: str, key: str, program: str = "baselines") -> Side:
    command = str(PROGRAMS / f"bench_{program}"), f"--benchmark_filter=^{key}/", "--benchmark_format=json"
    return Side(name, command=command)


def baseline(key: str, work: str, ours: Side, other: Side, target: Target, accuracy: float) -> Family:
    return Family(key, work, "", {work: ""}, ours, (other,), accuracy, baseline=target)


def beside(key: str, work: str, other: Side, least: float, accuracy: float) -> Family:
    return baseline(key, work, case("Orthant", key), other, Target(least), accuracy)


def growth(key: str, work: str, most: float, accuracy: float) -> Family:
    small, large = case("Orthant", f"{key}_small"), case("itself at 10 times the size", f"{key}_large")
    return baseline(f"{key}_growth", work, small, large, Target(most_growth=most), accuracy)


def bindings(language: str) -> list[Family]:
    def sides(*size_and_runs: str) -> tuple[Side, Side]:
        own, plain = ((str(PROGRAMS / f"bench_solve_{name}"), *size_and_runs) for name in (language.lower(), "cpp"))
        return Side("Orthant", command=own), Side("itself from C++", command=plain)

    key, work = language.lower(), f"dense `solve` from {language}, n ="
    return [
        baseline(key, f"{work} 1000", *sides("1000", "20"), Target(0.97), 1e-13),
        baseline(f"{key}_small", f"{work} 4", *sides("4", "100000"), Target(most_seconds=5e-6), 1e-13),
    ]


def beside_petsc(key: str, work: str, options: str) -> Family:
    ours = replace(case("Orthant", key, "mpi_orthant"), ranks=THREADS)
    variables = {"PETSC_OPTIONS": f"-ksp_rtol 1e-8 -ksp_norm_type unpreconditioned -ksp_type cg {options}"}
    plain = replace(case("the same PETSc calls", "poisson", "mpi_petsc"), ranks=THREADS, variables=variables)
    return baseline(f"mpi_{key}", f"{work} on 2 ranks, Poisson 100^3", ours, plain, Target(0.95), ACCURACY)


def logistic_on(ranks: int, name: str) -> Side:
    command = str(PROGRAMS / "orthant-bench-mpi"), "measure", "logistic", "--repeats=1", "--json"
    return Side(name, command=command, ranks=ranks)


ONE_THREAD = replace(case("itself on one thread", "small"), variables={"OMP_NUM_THREADS": "1"})
FAMILIES = [
    beside("gemm", "gemm, n = 2000", case("the `dgemm` that it wraps", "dgemm"), 0.97, 1e-13),
    beside("lu", "LU, n = 2000", case("the `dgetrf` that it wraps", "dgetrf"), 0.97, 1e-13),
    beside("cholesky", "Cholesky, n = 2000", case("the `dpotrf` that it wraps", "dpotrf"), 0.97, 1e-13),
    beside("matrix_vector", "sparse product, Poisson 150^3", case("STREAM triad", "triad"), 0.85, 1e-14),
    beside("elementwise", "seven elementwise operators, 10^7 entries", case("STREAM copy", "stream_copy"), 0.8, 1e-14),
    beside("projections", "simplex and l1 ball, 10^7 entries", case("by sorting", "projections_by_sorting"), 5, 1e-8),
    beside(
        "accelerated",
        "100 accelerated iterations, lasso 5000^2",
        case("their 200 `dgemv` alone", "two_products"),
        0.9,
        1e-12,
    ),
    beside("nuclear", "nuclear-norm operator, 2000^2, rank 20", case("a full SVD", "dgesdd"), 10, 1e-9),
    beside("newton", "Newton, diagonal plus rank 50, n = 5000", case("its own dense Newton", "newton_dense"), 50, 1e-8),
    beside("small", "six kinds of problem, n = 4 to 100", ONE_THREAD, 1, 1e-6),
    Family(
        "robust_pca",
        "robust PCA, 600^2, rank 10",
        "components.corrupted",
        {"planted": "600 10"},
        orthant("components.robust_pca"),
        (Side("itself with full SVDs", "components.robust_pca", ("partial_svd=false",), uses_system_blas=True),),
        1e-6,
        baseline=Target(5),
    ),
    growth("banded", "`solve`, five diagonals, n = 10^6", 12, 1e-14),
    growth("low_rank", "diagonal plus rank 10, n = 500000", 12, 1e-11),
    growth("amg", "multigrid CG, Poisson 100^3", 13, ACCURACY),
    growth("control", "optimal control, 10^4 variables", 13, 1e-6),
    *(family for language in ("Fortran", "Rust", "Julia") for family in bindings(language)),
    beside_petsc("jacobi", "CG with Jacobi", "-pc_type jacobi"),
    beside_petsc("amg", "multigrid CG", boomeramg("agg_nl 1")),
    baseline(
        "mpi_logistic",
        "logistic l2 on 2 ranks, 10^6 x 100",
        logistic_on(THREADS, "Orthant"),
        logistic_on(1, "itself on one rank"),
        Target(1.6),
        1e-5,
    ),
]
