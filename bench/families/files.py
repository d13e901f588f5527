"""Reading files."""

from harness.family import Family, Side, orthant

FAMILIES = [
    Family(
        "read_matrix",
        "reading Matrix Market",
        "files.matrix_file",
        {
            "3 10^6 scattered entries": "scattered 300000 3000000",
            "elasticity on bricks, 24^3, symmetric": "elasticity_bricks 24",
            "upwind convection, 64^3, short numbers": "convection3d 64",
        },
        orthant("files.matrix_by_orthant"),
        (Side("SciPy", "files.matrix_by_scipy"),),
        1e-14,
    ),
    Family(
        "read_csv",
        "reading CSV",
        "files.table_file",
        {
            "decimals, 150000 x 50": "decimals",
            "counts, 10000 x 2000": "counts",
            "17 digits, 600000 x 5": "doubles",
        },
        orthant("files.table_by_orthant"),
        tuple(Side(name, "files.table_by_peer", (name.lower(),)) for name in ("Polars", "PyArrow")),
        1e-14,
    ),
]
