"""For Spack 1.0 and later. It builds the last commit of the checkout that holds this file."""

from __future__ import annotations

from pathlib import Path

from spack.package import depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage

CHECKOUT = Path(__file__).resolve().parents[6]

# CMake's names for Spack's providers of LAPACK. Any other must install libblas and liblapack, with CBLAS and LAPACKE.
BLAS_VENDORS = {"openblas": "OpenBLAS", "intel-oneapi-mkl": "Intel10_64_dyn"}


class Orthant(CMakePackage):
    """Numerical linear algebra, optimisation and model fitting, for C++, C and Fortran."""

    git = CHECKOUT.as_uri()

    license("BSD-3-Clause")

    version("main", branch="main")

    variant("cli", default=True, description="Build the orthant program")
    variant("fortran", default=True, description="Build the Fortran module")
    variant("distributed", default=False, description="Build the library for clusters, on PETSc and MPI")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("fortran", type="build", when="+fortran")
    depends_on("cmake@3.25:", type="build")
    depends_on("fast-float", type="build")
    depends_on("nlohmann-json", type="build")
    depends_on("cli11", type="build", when="+cli")

    depends_on("blas")
    depends_on("lapack")
    depends_on("openblas threads=openmp ~ilp64", when="^[virtuals=lapack] openblas")
    depends_on("intel-oneapi-mkl threads=openmp ~ilp64", when="^[virtuals=lapack] intel-oneapi-mkl")
    depends_on("suite-sparse@5.12:")
    depends_on("highway@1.0.3:")
    depends_on("fmt@9: +pic")
    depends_on("zlib-api")

    depends_on("mpi", when="+distributed")
    depends_on("petsc@3.18: +mpi +double ~complex", when="+distributed")
    depends_on("pkgconfig", type="build", when="+distributed")

    def cmake_args(self) -> list[str]:
        return [
            self.define("BLA_VENDOR", BLAS_VENDORS.get(self.spec["lapack"].name, "Generic")),
            self.define("ORTHANT_BUILD_TESTS", False),
            self.define_from_variant("ORTHANT_BUILD_CLI", "cli"),
            self.define_from_variant("ORTHANT_BUILD_FORTRAN", "fortran"),
            self.define_from_variant("ORTHANT_BUILD_DISTRIBUTED", "distributed"),
        ]
