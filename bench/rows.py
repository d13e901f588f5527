"""The benchmark table: for each row, what Orthant runs, what its peers run, and the ratio to reach."""

import os
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "build/release/bin"
THREADS = 2
TIME_LIMITS = {"lp": 2.0, "qp": 2.0, "generated": 60.0, "sdp": 60.0}  # seconds for one problem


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
    target: float | None
    largest_error: float
    inputs: tuple[str, ...] = ()
    is_growth: bool = False  # the "peer" is Orthant on a larger problem, and the target is an upper limit
    counts_evaluations: bool = False  # in place of seconds
    time_limit: float | None = None  # in a collection, what a wrong answer to one problem counts as
    most_seconds: float | None = None  # a target for Orthant's own time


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
    return Side(name, script, [sys.executable, str(script), *case.split()])


def program_peer(name: str, case: str) -> Side:
    script = ROOT / "bench/peers/program_peers.py"
    return Side(name, script, [sys.executable, str(script), *case.split()], {"PYTHONPATH": str(ROOT / "bench")})


def collection(key: str, work: str, peers: list[Side], target: float) -> Row:
    return Row(key, work, ours(key), peers, target, 1e-6, () if key == "sdp" else (key,), time_limit=TIME_LIMITS[key])


def interior_peers(key: str, *tolerances: str) -> list[Side]:
    piqp = [program_peer(f"PIQP at {tolerance}", f"{key} piqp {tolerance}") for tolerance in tolerances]
    return [*piqp, program_peer("Clarabel", f"{key} clarabel {tolerances[-1]}")]


def on_ranks(rank: Side, ranks: int, **settings: str) -> Side:
    launcher = f"mpirun -n {ranks} --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo".split()
    launcher += ["sh", "-c", '[ "$OMPI_COMM_WORLD_RANK" = 0 ] || exec >/dev/null; exec "$@"', "rank"]
    environment = {"OMP_NUM_THREADS": "1", "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    name = f"{rank.name}, {ranks} rank{'s' * (ranks > 1)}"
    return Side(name, rank.program, launcher + rank.command, environment | settings, ranks)


def petsc(name: str, case: str, options: str) -> Side:
    settings = f"-ksp_rtol 1e-8 -ksp_norm_type unpreconditioned {options}"
    return on_ranks(compiled(name, "petsc", case), THREADS, PETSC_OPTIONS=settings)


def boomeramg() -> str:
    settings = ["coarsen_type HMIS", "interp_type ext+i", "agg_nl 1", "P_max 4", "no_CF"]
    settings += ["relax_type_down l1-Gauss-Seidel", "relax_type_up backward-l1-Gauss-Seidel"]
    return " ".join(["-pc_type hypre", *(f"-pc_hypre_boomeramg_{setting}" for setting in settings)])


def distributed_rows() -> list[Row]:
    def beside_petsc(case: str, work: str, options: str) -> Row:
        own = on_ranks(compiled("Orthant", "distributed", case), THREADS)
        peer = petsc("the same PETSc calls", "from_rows", f"-ksp_type cg {options}")
        return Row(f"mpi_{case}", f"{work} on 2 ranks, Poisson 100^3", own, [peer], 0.95, ITERATIVE)

    def logistic(name: str, ranks: int) -> Side:
        program = PROGRAMS / "orthant-bench-mpi"
        rank = Side(name, program, [str(program), "measure", "logistic", "--repeats=1", "--json"])
        return replace(on_ranks(rank, ranks), processes=1)

    work = "logistic l2 on 2 ranks, 10^6 x 100; memory of each"
    return [
        beside_petsc("jacobi", "CG with Jacobi", "-pc_type jacobi"),
        beside_petsc("amg", "multigrid CG", boomeramg()),
        Row("mpi_logistic", work, logistic("Orthant", 2), [logistic("itself", 1)], 1.6, 1e-5),
    ]


def growth(key: str, work: str, small: str, large: str, limit: float, largest_error: float) -> Row:
    larger = compiled("itself at 10 times the size", "orthant", large)
    return Row(key, work, ours(small), [larger], limit, largest_error, is_growth=True)


def multigrid(name: str, work: str) -> Row:
    peers = [
        petsc("hypre BoomerAMG", name, f"-ksp_type cg {boomeramg()}"),
        petsc("PETSc GAMG", name, "-ksp_type cg -pc_type gamg -pc_gamg_threshold 0.01"),
        python("PyAMG", f"multigrid {name}3d"),
    ]
    return Row(f"amg_{name}", work, ours(f"amg_{name}"), peers, 2.0, ITERATIVE, (f"{name}3d.mtx",))


def model_row(key: str, work: str, case: str, peers: dict[str, str], target: float, accuracy: float = 1e-6) -> Row:
    """`case` is the task, the data and the settings. A peer is its name in bench/models, and its own settings."""
    script = ROOT / "bench/models/time_side.py"
    task, *arguments = case.split()

    def side(title: str, peer: str) -> Side:
        name, *own = peer.split()
        python = os.environ.get("ORTHANT_MODEL_PYTHON", sys.executable)
        return Side(title, script, [python, str(script), key, str(accuracy), task, name, *arguments, *own])

    return Row(key, work, side("Orthant", "orthant"), [side(*peer) for peer in peers.items()], target, accuracy)


def logistic_row(data: str, shown: str, penalty: str) -> Row:
    solvers = ["newton-cholesky", "newton-cg", "lbfgs"] if penalty == "l2" else ["liblinear", "saga"]
    peers = {"LIBLINEAR": "liblinear"}
    peers |= {f"scikit-learn, {solver}": f"sklearn {solver}" for solver in solvers if (data, solver) != TOO_WIDE}
    return model_row(f"{penalty}_{data}", f"logistic {penalty}, {shown}", f"logistic {data} {penalty}", peers, 2.0)


def binding_rows(language: str) -> list[Row]:
    def sides(*size_and_runs: str) -> tuple[Side, list[Side]]:
        own, peer = (PROGRAMS / f"bench_solve_{name}" for name in (language.lower(), "cpp"))
        return Side("Orthant", own, [str(own), *size_and_runs]), [
            Side("itself from C++", peer, [str(peer), *size_and_runs])
        ]

    key, work = language.lower(), f"dense `solve` from {language}, n ="
    return [
        Row(key, f"{work} 1000", *sides("1000", "40"), 0.97, 1e-13),
        Row(f"{key}_small", f"{work} 4", *sides("4", "100000"), None, 1e-13, most_seconds=5e-6),
    ]


TOO_WIDE = ("reuters", "newton-cholesky")
PATH_PEERS = {name: name for name in ("glmnet", "adelie", "celer", "skglm")}
LIBLINEAR = {"LIBLINEAR": "liblinear", "LIBLINEAR in scikit-learn": "sklearn"}
PANDAS = {f"pandas, {engine}": f"pandas {engine}" for engine in ("pyarrow", "c")}
LOGISTIC_DATA = {"a9a": "a9a", "ijcnn1": "ijcnn1", "reuters": "reuters", "tall": "dense 100000 x 200"}
KMEANS = {f"scikit-learn, {algorithm}": f"sklearn {algorithm}" for algorithm in ("elkan", "lloyd")}
PCA = {f"scikit-learn, {solver}": f"sklearn {solver}" for solver in ("covariance_eigh", "randomized", "arpack")}
NMF = {"scikit-learn": "sklearn"}
GAUSSIAN_DATA = {"a9a": "a9a", "ijcnn1": "ijcnn1", "rings": "dense 20000 x 50"}

ITERATIVE = 1.01e-8
CG = "CG with Jacobi, Poisson 100^3"
TRIAD = direct("STREAM triad", "triad")
DGELS = direct("dgels", "dgels")
MMREAD = python("SciPy `mmread`", "mmread")
SCALAR_LDLT = [python("QDLDL", "quasi_definite"), compiled("Eigen SimplicialLDLT", "eigen", "sqd")]
GMRES = petsc("PETSc, block ILU(0)", "convection", "-ksp_type gmres -ksp_pc_side right -pc_type bjacobi")
EIGENSOLVERS = [
    compiled("ARPACK, tolerance 1e-8", "arpack", "loose"),
    compiled("ARPACK, tolerance 1e-13", "arpack", "tight"),
    compiled("Spectra, tolerance 1e-8", "eigen", "spectra_loose"),
    compiled("Spectra, tolerance 1e-13", "eigen", "spectra_tight"),
]
SVDS = [python(f"SciPy `svds`, {solver}", f"svds {solver}") for solver in ("arpack", "propack", "lobpcg")]

LBFGS = [compiled("libLBFGS", "liblbfgs", "memory_6"), compiled("Ceres", "ceres", "memory_6")]
LBFGSB = [python(f"SciPy L-BFGS-B, memory {memory}, less its callback", f"lbfgsb {memory}") for memory in (5, 10)]
MGH = [python(f"SciPy L-BFGS-B, memory {memory}", f"mgh {memory}") for memory in (10, 30)]
DENSE_NEWTON = compiled("its own dense Newton", "orthant", "newton_dense")

COPY = direct("STREAM copy", "stream_copy")
SORTING = compiled("by `std::sort`", "orthant", "projections_by_sorting")
PRODUCTS = compiled("their 200 `dgemv` alone", "orthant", "two_products")
FULL_SVD = direct("dgesdd", "dgesdd_square")

ONE_THREAD = compiled("itself on one thread", "orthant", "small", OMP_NUM_THREADS="1")
SMALL = "hock_schittkowski"
EASY = f"{SMALL}/([0-9]|[013-57-9][0-9]|2[^6]|6[^1]|[0-9]{{3}})"  # all but 26 and 61
NONLINEAR = [compiled("NLopt SLSQP", "nlopt", SMALL), compiled("Ipopt", "ipopt", SMALL)]
IPOPT = [compiled(f"Ipopt, {mu} mu", "ipopt", "control", IPOPT_MU_STRATEGY=mu) for mu in ("monotone", "adaptive")]

LP = [
    program_peer("HiGHS, simplex", "lp highs simplex"),
    program_peer("HiGHS, interior point", "lp highs ipm"),
    compiled("Clp", "clp", "lp"),
    compiled("Clp, dual simplex", "clp", "lp", CLP_DUAL="1"),
]
QP = [*interior_peers("qp", "1e-7", "1e-8"), program_peer("HiGHS", "qp highs choose")]

ROWS = [
    Row("gemm", "gemm, n = 2000", ours("gemm"), [direct("dgemm", "gemm")], 0.97, 1e-13),
    Row("lu", "LU, n = 2000", ours("lu"), [direct("dgetrf", "dgetrf")], 0.97, 1e-13),
    Row("cholesky", "Cholesky, n = 2000", ours("cholesky"), [direct("dpotrf", "dpotrf")], 0.97, 1e-13),
    Row("dense_solve", "dense `solve`, n = 4000", ours("dense_solve"), [direct("dgesv", "dgesv")], 1.25, 1e-13),
    Row("matrix_vector", "sparse product, Poisson 150^3", ours("matrix_vector"), [TRIAD], 0.85, 1e-14),
    Row("cg_eigen", CG, ours("cg"), [compiled("Eigen, OpenMP", "eigen", "cg")], 2.0, ITERATIVE),
    Row("cg_petsc", CG, ours("cg"), [petsc("PETSc", "poisson", "-ksp_type cg -pc_type jacobi")], 1.3, ITERATIVE),
    Row(
        "sparse_cholesky", "`SparseCholesky`, Poisson 40^3", ours("sparse_cholesky"), [cholmod("cholmod")], 0.95, 1e-14
    ),
    Row("read", "reading 10^7 scattered entries", ours("read"), [MMREAD], 1.0, 1e-14, ("scattered.mtx",)),
    Row("least_squares", "least squares, 200000 x 100", ours("least_squares"), [DGELS], 5.0, 1e-14),
    Row("least_squares_qr", "the same by `qr`", ours("least_squares_qr"), [DGELS], None, 1e-14),
    Row("thin_svd", "thin SVD, 50000 x 200", ours("thin_svd"), [direct("dgesdd", "dgesdd")], 1.5, 1e-13),
    Row("ldlt_2d", "LDL^T refactor, Poisson 500^2", ours("ldlt_2d"), [cholmod("cholmod_2d")], 1.3, 1e-14),
    Row("ldlt_3d", "LDL^T refactor, Poisson 40^3", ours("ldlt_3d"), [cholmod("cholmod_3d")], 1.0, 1e-14),
    Row("ldlt_sqd", "LDL^T and solve, three KKT matrices", ours("sqd"), SCALAR_LDLT, 1.5, 1e-14),
    growth("banded", "`solve`, five diagonals, n = 10^6", "banded_small", "banded_large", 12, 1e-14),
    growth("low_rank", "diagonal plus rank 10, n = 500000", "low_rank_small", "low_rank_large", 12, 1e-11),
    multigrid("poisson", "multigrid CG, Poisson 100^3"),
    multigrid("jumping", "multigrid CG, jumping coefficients 100^3"),
    growth("amg_growth", "multigrid CG, Poisson 100^3", "amg_poisson", "amg_large", 13, ITERATIVE),
    Row("gmres", "GMRES(30) with ILU(0), convection 80^3", ours("gmres"), [GMRES], 1.2, ITERATIVE),
    Row("eigs", "10 largest eigenvalues, Poisson 40^3", ours("eigs"), EIGENSOLVERS, 2.0, ITERATIVE),
    Row("svds", "20 singular triplets, 10^7 entries", ours("truncated_svd"), SVDS, 2.0, ITERATIVE, ("documents.mtx",)),
    Row("lbfgs", "L-BFGS, Rosenbrock, n = 10^6", ours("lbfgs"), LBFGS, 2.0, ITERATIVE),
    Row("mgh", "More-Garbow-Hillstrom set", ours("mgh"), MGH, 1.0, 0, counts_evaluations=True),
    Row("lbfgsb", "L-BFGS-B, n = 10^5, half the bounds active", ours("lbfgsb"), LBFGSB, 2.0, 1.01e-7),
    Row("newton", "Newton, diagonal plus rank 50, n = 5000", ours("newton_low_rank"), [DENSE_NEWTON], 50, 1e-8),
    collection("lp", "63 Netlib LPs", LP, 1.2),
    collection("qp", "88 Maros-Meszaros QPs", QP, 1.3),
    collection("generated", "portfolio, control and network QPs, n = 10^5", interior_peers("generated", "1e-6"), 2.0),
    collection("sdp", "50 problems of SDPLIB", [compiled("CSDP", "csdp", "sdp")], 1.3),
    Row("elementwise", "seven elementwise operators, 10^7 entries", ours("elementwise"), [COPY], 0.8, 1e-14),
    Row("projections", "simplex and l1 ball, 10^7 entries", ours("projections"), [SORTING], 5.0, 1e-8),
    Row("accelerated", "100 accelerated iterations, lasso 5000^2", ours("accelerated"), [PRODUCTS], 0.9, 1e-12),
    Row("nuclear", "nuclear-norm operator, 2000^2, rank 20", ours("nuclear"), [FULL_SVD], 10.0, 1e-9),
    Row("hock_schittkowski", "39 Hock-Schittkowski problems", ours(SMALL), NONLINEAR, 1.0, 1e-6),
    Row("slsqp", "the 37 of them that SLSQP solves", ours(EASY), [compiled("NLopt SLSQP", "nlopt", EASY)], 1.0, 1e-6),
    Row("control", "optimal control, 10^5 variables", ours("control"), IPOPT, 2.0, 1e-6),
    growth("control_growth", "optimal control, 10^4 variables", "control_small", "control", 13, 1e-6),
    model_row("path_wide", "lasso path, correlated 1000 x 10000", "path wide", PATH_PEERS, 2.0),
    model_row("path_reuters", "lasso path, reuters", "path reuters", PATH_PEERS, 2.0),
    *(logistic_row(data, shown, penalty) for penalty in ("l2", "l1") for data, shown in LOGISTIC_DATA.items()),
    *(
        model_row(f"gaussian_{data}", f"Gaussian SVM, {shown}", f"svm {data} gaussian", {"LIBSVM": "libsvm"}, 5.0)
        for data, shown in GAUSSIAN_DATA.items()
    ),
    *(
        model_row(f"svm_{data}", f"linear SVM, {data}", f"svm {data} linear", LIBLINEAR, 1.0)
        for data in ("a9a", "reuters")
    ),
    model_row("csv", "reading a CSV of 200 MB", "csv table", PANDAS, 1.0),
    model_row("kmeans", "k-means, 200000 x 32, k = 100", "kmeans blobs", KMEANS, 3.0),
    model_row("linkage", "average linkage, 15000 x 32", "linkage blobs", {"fastcluster": "fastcluster"}, 2.0, 1e-9),
    model_row("nmf_dense", "NMF, rank 30 of 5000 x 2000", "nmf dense", NMF, 2.0),
    model_row("nmf_reuters", "NMF, rank 30 of reuters", "nmf reuters", NMF, 2.0),
    model_row("pca", "PCA, 20 components of 50000 x 1000", "pca spread", PCA, 1.3, 1e-9),
    model_row(
        "robust_pca", "robust PCA, 2000 x 2000, rank 20", "robust planted", {"itself with full SVDs": "full"}, 5.0
    ),
    Row("small", "six kinds of problem, n = 4 to 100", ours("small"), [ONE_THREAD], 1.0, 1e-6),
    *binding_rows("Fortran"),
    *binding_rows("Rust"),
    *binding_rows("Julia"),
    *distributed_rows(),
]
