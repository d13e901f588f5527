// One program's way through the methods: presolve and scale; choose and run a method; if it fails, find out why.
#pragma once

#include "conic/qp/methods.hpp"

namespace orthant::qp {

struct Outcome {
  Ending ending;
  Point point;
  Measures measures;
  Vector certificate;
  QpMethod method;
};

struct SolveContext {
  const QpOptions& options;
  ConstVectorView start;
  bool keep_shape;
  KktSolver& kkt;
  IterationLoop& loop;
  const Program* whole = nullptr;  ///< As in AttemptSettings.
};

[[nodiscard]] Outcome solve_as_it_is(const Program& program, const SolveContext& context);

/// Also tries the program without its far bounds and huge penalties: first if they stand out, else after a failure.
[[nodiscard]] Outcome solve_minding_outliers(const Program& program, const SolveContext& context);

}  // namespace orthant::qp
