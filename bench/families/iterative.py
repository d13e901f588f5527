"""Krylov methods and multigrid, and `solve` with no option beside the best method of any peer."""

from dataclasses import replace

from harness.family import Family, Side, orthant, tolerances_from
from harness.places import THREADS

from families.direct import factorizers

ACCURACY = 1.01e-8  # a side's own residual differs from the recomputed one by rounding
EFFORTS = tolerances_from(1e-8)[:3]


def boomeramg(*settings: str) -> str:
    shared = ["coarsen_type HMIS", "interp_type ext+i", "P_max 4", "no_CF"]
    shared += ["relax_type_down l1-Gauss-Seidel", "relax_type_up backward-l1-Gauss-Seidel"]
    return " ".join(["-pc_type hypre", *(f"-pc_hypre_boomeramg_{setting}" for setting in (*shared, *settings))])


def petsc(name: str, remark: str, options: str) -> Side:
    return Side(name, "petsc.krylov", (options,), remark, "petsc", EFFORTS, ranks=THREADS)


def solving(method: str, preconditioner: str) -> Side:
    return orthant("systems.solve_by_orthant", f"method={method}", f"preconditioner={preconditioner}", "tolerance=1e-8")


CG, GMRES = "-ksp_type cg", "-ksp_type gmres -ksp_pc_side right"
MULTIGRIDS = (
    petsc("hypre", "BoomerAMG, aggressive coarsening", f"{CG} {boomeramg('agg_nl 1')}"),
    petsc("hypre", "BoomerAMG", f"{CG} {boomeramg()}"),
    petsc("PETSc", "GAMG", f"{CG} -pc_type gamg"),
    petsc("PETSc", "GAMG with a threshold", f"{CG} -pc_type gamg -pc_gamg_threshold 0.02"),
    petsc("hypre", "BoomerAMG by nodes", f"{CG} {boomeramg('nodal_coarsen 4', 'vec_interp_variant 0')}"),
    *(Side("PyAMG", "iterative.pyamg", (kind,), kind, efforts=EFFORTS) for kind in ("classical", "aggregation")),
)
JACOBI = petsc("PETSc", "CG with Jacobi", f"{CG} -pc_type jacobi")
BLOCK_ILU = petsc("PETSc", "GMRES with block ILU(0)", f"{GMRES} -pc_type bjacobi")

FAMILIES = [
    Family(
        "solve",
        "sparse `solve` with no option, against the best method",
        "systems.load_for_residual",
        {
            "Poisson on tetrahedra, 45^3, shuffled": "mesh3d 45 --shuffle",
            "elasticity on bricks, 24^3": "elasticity_bricks 24",
            "turning wind, 300^2": "wind2d 300",
            "power-law graph, 100000 nodes": "power_law 100000",
        },
        orthant("systems.solve_by_orthant"),
        (
            *MULTIGRIDS[:3],
            JACOBI,
            *(
                replace(side, efforts=(0.0, 1.0))
                for side in factorizers("direct.first_solve", "pardiso metis", "mumps metis")
            ),
            BLOCK_ILU,
            petsc("hypre", "GMRES with BoomerAMG", f"{GMRES} {boomeramg()}"),
        ),
        ACCURACY,
    ),
    Family(
        "multigrid",
        "CG with algebraic multigrid",
        "systems.load_for_residual",
        {
            "jumping coefficients, 64^3": "jumping3d 64",
            "Poisson on tetrahedra, 55^3, shuffled": "mesh3d 55 --shuffle",
            "rotated anisotropy, 400^2": "rotated2d 400",
            "elasticity on tetrahedra, 25^3": "elasticity_tetrahedra 25",
        },
        solving("cg", "amg"),
        MULTIGRIDS,
        ACCURACY,
    ),
    Family(
        "cg",
        "CG with Jacobi",
        "systems.load_for_residual",
        {
            "Poisson, 64^3": "poisson3d 64",
            "pure Neumann on tetrahedra, 45^3, shuffled": "neumann3d 45 --shuffle",
            "elasticity on bricks, 20^3": "elasticity_bricks 20",
            "bcsstk15": "bcsstk15",
        },
        solving("cg", "jacobi"),
        (JACOBI, Side("Eigen", "iterative.eigen_cg", environment="native", efforts=EFFORTS)),
        ACCURACY,
    ),
    Family(
        "gmres",
        "GMRES(30) with ILU(0)",
        "systems.load_for_residual",
        {
            "upwind convection, 64^3": "convection3d 64",
            "turning wind, 40^3, shuffled": "wind3d 40 --shuffle",
            "sherman5": "sherman5",
        },
        solving("gmres", "ilu0"),
        (BLOCK_ILU, replace(BLOCK_ILU, remark="GMRES with ILU(0), one rank", ranks=1)),
        ACCURACY,
    ),
]
