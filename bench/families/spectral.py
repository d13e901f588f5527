"""A few eigenvalues or singular values of a large matrix."""

from dataclasses import replace

from harness.family import Family, Side, orthant, tolerances_from
from harness.places import THREADS

from families.direct import factorizers
from families.iterative import boomeramg

ACCURACY = 1.01e-8
EFFORTS = tolerances_from(1e-8)[::2]


def slepc(remark: str, options: str) -> Side:
    return Side("SLEPc", "petsc.slepc", (options,), remark, "petsc", EFFORTS, ranks=THREADS)


INVERTED = [
    replace(side, name=f"ARPACK on {side.name}", efforts=EFFORTS)
    for side in factorizers("spectral.arpack_on_inverse", "pardiso metis", "cholmod metis")
]
PRECONDITIONED = f"-eps_type lobpcg -eps_smallest_real {boomeramg().replace('-pc_', '-st_pc_')}"

FAMILIES = [
    Family(
        "largest",
        "10 largest eigenvalues",
        "spectral.largest",
        {
            "Poisson, 30^3": "poisson3d 30",
            "elasticity on tetrahedra, 25^3, shuffled": "elasticity_tetrahedra 25 --shuffle",
            "power-law graph, 200000 nodes": "power_law 200000",
            "bcsstk16": "bcsstk16",
        },
        orthant("spectral.eigs_by_orthant"),
        (
            slepc("Krylov-Schur", "-eps_largest_real -eps_ncv 32"),
            Side("SciPy", "spectral.arpack", remark="ARPACK", efforts=EFFORTS),
            Side("PRIMME", "spectral.primme", efforts=EFFORTS),
        ),
        ACCURACY,
    ),
    Family(
        "smallest",
        "10 smallest eigenvalues",
        "spectral.smallest",
        {
            "Poisson on triangles, 250^2, shuffled": "mesh2d 250 --shuffle",
            "Poisson, 40^3": "poisson3d 40",
            "thin plate, 25^2": "plate 25",
        },
        orthant("spectral.eigs_by_orthant"),
        (
            *INVERTED,
            slepc("LOBPCG with BoomerAMG", PRECONDITIONED),
            Side("PRIMME", "spectral.primme", ("aggregation",), "with PyAMG", efforts=tolerances_from(1e-10)[::2]),
        ),
        ACCURACY,
    ),
    Family(
        "svds",
        "20 largest singular triplets",
        "spectral.singular",
        {"generated documents, 30000 x 20000": "documents", "reuters": "reuters", "MovieTweetings": "ratings"},
        orthant("spectral.svds_by_orthant"),
        (
            *(Side("SciPy", "spectral.svds_by_scipy", (s,), s.upper(), efforts=EFFORTS) for s in ("arpack", "propack")),
            Side("PRIMME", "spectral.svds_by_primme", efforts=EFFORTS),
        ),
        ACCURACY,
    ),
]
