! Orthant for Fortran 2008. It also gives the constants and functions of orthant.h. See docs/fortran.md.
module orthant
  use orthant_errors, only: dp, orthant_not_converged
  use orthant_linear
  use orthant_matrices, only: orthant_matrix
  use orthant_models
  use orthant_optimization
  use orthant_raw
  use orthant_reports, only: orthant_report
  use orthant_settings, only: orthant_options
  implicit none
end module
