// Newton's method on the independent rows of A x = b, judged on all of them.
#pragma once

#include "core/stopwatch.hpp"
#include "orthant/smooth/minimize.hpp"
#include "smooth/independent_rows.hpp"

namespace orthant::smooth {

void require_constraints(const SparseMatrix& A, ConstVectorView b);

[[nodiscard]] Minimum newton_on_rows(const Objective& objective, ConstVectorView x0, const SparseMatrix& A,
                                     ConstVectorView b, const IndependentRows& rows, const MinimizeOptions& options,
                                     Stopwatch clock, bool stop_when_feasible = false);

}  // namespace orthant::smooth
