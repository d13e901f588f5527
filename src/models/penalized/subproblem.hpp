// The quadratic model of the loss on a working set of columns, plus the penalty, with the intercept eliminated.
#pragma once

#include "models/penalized/growing_cholesky.hpp"
#include "models/penalized/state.hpp"

namespace orthant::models {

/// Each vector has an entry for each column of the working set.
struct Subproblem {
  Vector w;
  Vector first_slopes;  ///< Of the model, at the first w.
  Vector l1;
  Vector l2;
  /// It ends once no coefficient moves by more than this share of the first sweep's largest move.
  double accuracy = 0;

  Subproblem(const State& state, ConstIndexView columns, double wanted_accuracy);
};

/// By coordinate descent on the model's Hessian G. Once that has cost as much as Newton's step on the nonzero
/// coefficients would, it takes that step, which no ill-conditioning slows. `factor` carries over while G and l2 stay.
void descend_on_gram(Subproblem& problem, ConstMatrixView G, GrowingCholesky& factor);

/// By coordinate descent on the columns themselves, for a working set too large for G. The moments are under the
/// loss's curvatures.
void descend_on_columns(Subproblem& problem, const State& state, ConstIndexView columns,
                        const DesignMatrix::Moments& moments);

/// By conjugate gradients, where there is no l1 penalty. False if it ran out of steps.
bool descend_conjugately(Subproblem& problem, const State& state, ConstIndexView columns,
                         const DesignMatrix::Moments& moments);

}  // namespace orthant::models
