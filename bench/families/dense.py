"""Dense systems, least squares and singular values."""

from harness.family import Family, Side, orthant


def lapacks(function: str, remark: str, *settings: str) -> tuple[Side, Side]:
    return (
        Side("MKL", f"dense.{function}", ("mkl", *settings), remark, uses_mkl=True),
        Side("OpenBLAS", f"dense.{function}", ("lapack", *settings), remark, "native"),
    )


FAMILIES = [
    Family(
        "dense_solve",
        "dense `solve`, large",
        "dense.system",
        {
            "random, n = 3000": "random 3000",
            "covariance, n = 3000": "covariance 3000",
            "ill-conditioned, n = 2000": "graded 2000",
        },
        orthant("dense.by_orthant", "solve"),
        (*lapacks("solve_by_lapack", "mixed precision", "mixed"), *lapacks("solve_by_lapack", "double", "double")),
        1e-14,
    ),
    Family(
        "dense_small",
        "dense `solve`, n = 8 to 64",
        "dense.system",
        {"random, n = 8": "random 8", "covariance, n = 32": "covariance 32", "ill-conditioned, n = 64": "graded 64"},
        orthant("dense.small_solves", "orthant"),
        (
            Side("Eigen", "dense.small_solves", ("eigen",), environment="native"),
            Side("OpenBLAS", "dense.small_solves", ("lapack",), environment="native"),
        ),
        1e-14,
    ),
    Family(
        "least_squares",
        "dense least squares",
        "dense.least_squares",
        {
            "random, 100000 x 100": "random 100000 100",
            "ill-conditioned, 20000 x 300": "graded 20000 300",
            "radial basis functions, 50000 x 100": "radial 50000 100",
        },
        orthant("dense.by_orthant", "least_squares"),
        (
            *lapacks("least_squares_by_lapack", "normal equations", "dsyrk"),
            *lapacks("least_squares_by_lapack", "dgetsls", "dgetsls"),
            *lapacks("least_squares_by_lapack", "dgels", "dgels"),
        ),
        1e-8,
    ),
    Family(
        "svd",
        "dense thin SVD",
        "dense.decomposition",
        {
            "random, 30000 x 200": "random 30000 200",
            "ill-conditioned, 5000 x 500": "graded 5000 500",
            "covariance, 1000 x 1000": "covariance 1000",
        },
        orthant("dense.svd_by_orthant"),
        lapacks("svd_by_lapack", "dgesdd"),
        1e-12,
    ),
]
