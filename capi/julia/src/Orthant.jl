"Numerical linear algebra, optimisation and model fitting. Keywords are the options of the manual's reference."
module Orthant

import Libdl
import LinearAlgebra
using SparseArrays: SparseMatrixCSC, issparse, sparse

# solve, fit, predict and the like stay qualified, because other packages export those names.
export OrthantError, converged

include("raw.jl")
include("handles.jl")
include("report.jl")
include("linear.jl")
include("optimization.jl")
include("models.jl")

function __init__()
    # Once it is loaded, each ccall finds the library by its SONAME.
    path = get(ENV, "ORTHANT_LIBRARY", Raw.liborthant)
    try
        Libdl.dlopen(path)
    catch cause
        error(sprint(showerror, cause), "\nInstall Orthant, or set ORTHANT_LIBRARY to the path of liborthant.so")
    end
end

end
