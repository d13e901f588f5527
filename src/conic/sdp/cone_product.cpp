#include "conic/sdp/cone_product.hpp"

#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "dense/routine.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::sdp {

Sizes::Sizes(const std::vector<BlockData>& blocks, ConstVectorView c) : matrices(c.size()) {
  for (const BlockData& block : blocks) {
    constant = std::hypot(constant, block.constant_norm);
    for (const Piece& piece : block.pieces) matrices[piece.variable] = std::hypot(matrices[piece.variable], piece.norm);
  }
  std::replace(matrices.begin(), matrices.end(), 0.0, 1.0);
  dual = norm_of_traces(c);
  if (constant == 0) constant = 1;
  if (dual == 0) dual = 1;
}

double Sizes::norm_of_traces(ConstVectorView traces) const {
  long double sum = 0;
  for (Index i = 0; i < traces.size(); ++i) {
    const long double share = traces[i] / matrices[i];
    sum += share * share;
  }
  return static_cast<double>(std::sqrt(sum));
}

// The start should dominate the solution, in both spaces (Toh, Todd and Tutuncu).
ConeProduct::ConeProduct(const std::vector<BlockData>& blocks, ConstVectorView c, const Sizes& sizes)
    : results_(2 * std::ssize(blocks)) {
  double largest_share = 0;
  for (Index i = 0; i < c.size(); ++i) largest_share = std::max(largest_share, std::abs(c[i]) / sizes.matrices[i]);
  for (const BlockData& block : blocks) degree_ += static_cast<double>(block.order);
  const double dual = std::max(10.0, degree_) * (largest_share > 0 ? largest_share : 1);
  // Where the dual has no interior, x is unbounded. It is cheaper to start it large than to grow it near the end.
  const double slack = 300 * sizes.constant;
  for (const BlockData& block : blocks) {
    cones_.push_back((block.is_diagonal ? make_diagonal_cone : make_matrix_cone)(block, slack, dual));
    const auto n = static_cast<double>(block.order);
    const double work = block.is_diagonal ? n : n * n * (n / 8 + 8) + 500;
    work_ += work;
    largest_work_ = std::max(largest_work_, work);
  }
}

void ConeProduct::run(Index tasks, bool is_shared, FunctionRef<void(Index)> body) const {
  const int workers = is_shared ? threads_for(work_) : 1;
  // The work of a block counts n^3 / 8, and a pass over it makes about two products of 2 n^3 flops.
  constexpr double flops_per_work = 32;
  require_dense_time("a pass over the largest block", flops_per_work * largest_work_, product_speed);
  reserve_blas_buffers(workers);
  const Index batch = 1 + tasks / (Index{8} * workers);
  parallel_tasks((tasks + batch - 1) / batch, workers, [&](Index first, int /*worker*/) {
    const BlasScope scope(workers == 1 ? largest_work_ / 2 : 0);
    for (Index task = first * batch; task < std::min(tasks, (first + 1) * batch); ++task) body(task);
  });
}

void ConeProduct::for_each(FunctionRef<void(Cone&)> body) {
  run(std::ssize(cones_), largest_work_ * thread_count() <= 1.2 * work_,
      [&](Index b) { body(*cones_[static_cast<std::size_t>(b)]); });
}

StepLengths ConeProduct::least_in_each_space(FunctionRef<double(Cone&, Space)> body) {
  const auto space_of = [](Index task) { return task % 2 == 0 ? Space::primal : Space::dual; };
  run(results_.size(), largest_work_ * thread_count() <= 4 * work_,
      [&](Index task) { results_[task] = body(*cones_[static_cast<std::size_t>(task / 2)], space_of(task)); });
  StepLengths least{.primal = infinity, .dual = infinity};
  for (Index task = 0; task < results_.size(); ++task)
    least[space_of(task)] = -max_or_nan(-results_[task], -least[space_of(task)]);
  return least;
}

BlockSummary ConeProduct::evaluate(ConstVectorView x) {
  BlockSummary total;
  for (const auto& cone : cones_) {
    const BlockSummary summary = cone->evaluate(x);
    total.dual_objective += summary.dual_objective;
    total.complementarity += summary.complementarity;
    total.squared_residual += summary.squared_residual;
    total.squared_slack += summary.squared_slack;
  }
  return total;
}

void ConeProduct::add_traces(Cone::Operand operand, VectorView traces) const {
  for (const auto& cone : cones_) cone->add_traces(operand, traces);
}

StepLengths ConeProduct::reach(double enough) {
  return least_in_each_space([&](Cone& cone, Space space) { return cone.reach(space, enough); });
}

double ConeProduct::complementarity_after(StepLengths lengths) const {
  double sum = 0;
  for (const auto& cone : cones_) sum += cone->complementarity_after(lengths.primal, lengths.dual);
  return sum;
}

bool ConeProduct::move(StepLengths& lengths) {
  constexpr int most_tries = 25;
  StepLengths inside;
  for (int tries = 0; inside.primal == 0 || inside.dual == 0; ++tries) {
    if (tries == most_tries) return false;
    inside = least_in_each_space(
        [&](Cone& cone, Space space) { return inside[space] != 0 || cone.try_step(space, lengths[space]) ? 1 : 0; });
    for (const Space space : {Space::primal, Space::dual}) lengths[space] *= inside[space] != 0 ? 1 : 0.75;
  }
  for_each([&](Cone& cone) {
    for (const Space space : {Space::primal, Space::dual}) cone.move(space, lengths[space]);
  });
  return true;
}

}  // namespace orthant::sdp
