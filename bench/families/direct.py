"""Sparse factorizations."""

from harness.family import REFINEMENTS, Family, Side, orthant

ACCURACY = 1e-14


def factorizers(function: str, *names: str) -> tuple[Side, ...]:
    """Each name is a peer of sides/direct.py, with its settings."""

    def side(name: str, *settings: str) -> Side:
        title = {"pardiso": "MKL PARDISO", "eigen": "Eigen"}.get(name, name.upper())
        environment = "solvers" if name in ("pardiso", "qdldl") else "native"
        remark = ", ".join(setting if setting == "matching" else setting.upper() for setting in settings)
        variables = {"OMP_THREAD_LIMIT": "2"} if name == "cholmod" else {}  # it asks for four threads
        return Side(
            title, function, (name, *settings), remark, environment, REFINEMENTS, name == "pardiso", variables=variables
        )

    return tuple(side(*name.split()) for name in names)


PARDISO = ("pardiso metis", "pardiso amd")
MUMPS = ("mumps metis", "mumps amf")
DEFINITE = (*PARDISO, "cholmod metis", "cholmod amd", *MUMPS)
GENERAL = (*PARDISO, *MUMPS, "umfpack metis", "umfpack amd")
ANY = ("pardiso metis", "pardiso metis matching", "mumps metis", "cholmod metis", "umfpack metis")

CIRCUITS = {
    "generated, 200000 nodes": "circuit 200000",
    "memplus": "memplus",
    "adder_dcop_05": "adder_dcop_05",
}
FACTORS = {
    "elasticity on bricks, 16^3": "elasticity_bricks 16",
    "Poisson on triangles, 250^2, shuffled": "mesh2d 250 --shuffle",
    "Oseen, 60^2": "oseen2d 60",
}


def first_solves(key: str, work: str, inputs: dict[str, str], *peers: str) -> Family:
    ours = orthant("direct.first_solve_by_orthant")
    return Family(key, work, "systems.load", inputs, ours, factorizers("direct.first_solve", *peers), ACCURACY)


def with_factor(key: str, work: str, problem: str, function: str, inputs: dict[str, str], *peers: str) -> Family:
    ours = Side("Orthant", function, ("orthant",), efforts=REFINEMENTS)
    return Family(key, work, problem, inputs, ours, factorizers(function, *peers), ACCURACY)


MANY = "direct.with_many_right_sides"
FAMILIES = [
    first_solves(
        "definite_3d",
        "sparse Cholesky, 3-D",
        {
            "elasticity on bricks, 20^3": "elasticity_bricks 20",
            "elasticity on tetrahedra, 22^3, shuffled": "elasticity_tetrahedra 22 --shuffle",
            "bcsstk16": "bcsstk16",
        },
        *DEFINITE,
    ),
    first_solves(
        "definite_2d",
        "sparse Cholesky, 2-D",
        {
            "Poisson on triangles, 400^2, shuffled": "mesh2d 400 --shuffle",
            "thin plate, 40^2": "plate 40",
            "jumping coefficients, 400^2": "jumping2d 400",
        },
        *DEFINITE,
    ),
    first_solves(
        "indefinite",
        "sparse LDL^T, indefinite",
        {
            "Stokes, 10^3": "stokes3d 10",
            "Stokes, 80^2, shuffled": "stokes2d 80 --shuffle",
            "Helmholtz, 28^3": "helmholtz3d 28",
            "KKT matrix of stcqp1": "sqd_stcqp1_K10",
        },
        *PARDISO,
        "pardiso metis matching",
        *MUMPS,
        "qdldl",
        "eigen",
    ),
    first_solves(
        "unsymmetric",
        "sparse LU",
        {
            "turning wind, 30^3": "wind3d 30",
            "Oseen, 80^2, shuffled": "oseen2d 80 --shuffle",
            "bayer10": "bayer10",
        },
        *GENERAL,
    ),
    first_solves("circuits", "sparse LU of circuits", CIRCUITS, "klu", *PARDISO, "mumps amf"),
    with_factor(
        "circuit_refactor", "refactor of circuits", "systems.load", "direct.refactor", CIRCUITS, "klu", *PARDISO
    ),
    with_factor("refactor", "refactor of meshes", "systems.load", "direct.refactor", FACTORS, *ANY),
    with_factor("single_solves", "32 solves with one factor, singly", MANY, "direct.single_solves", FACTORS, *ANY),
    with_factor("block_solve", "32 solves with one factor, as a block", MANY, "direct.block_solve", FACTORS, *ANY),
]
