// All blocks together. Many small ones are shared among the threads; a large one gets them all.
#pragma once

#include "conic/sdp/schur_system.hpp"
#include "core/function_ref.hpp"

namespace orthant::sdp {

/// The natural sizes of a program, which make its tests independent of its units.
struct Sizes {
  Vector matrices;      ///< The Frobenius norm of each F_i, or 1 for a zero one.
  double constant = 0;  ///< That of F_0.
  double dual = 0;      ///< The 2-norm of c over `matrices`, which is about the least that Y can be.

  Sizes(const std::vector<BlockData>& blocks, ConstVectorView c);
  /// The 2-norm of traces over `matrices`.
  [[nodiscard]] double norm_of_traces(ConstVectorView traces) const;
};

struct StepLengths {
  double primal = 0;
  double dual = 0;

  double& operator[](Space space) { return space == Space::primal ? primal : dual; }
};

class ConeProduct {
 public:
  ConeProduct(const std::vector<BlockData>& blocks, ConstVectorView c, const Sizes& sizes);

  [[nodiscard]] const Cones& cones() const { return cones_; }
  /// The sum of the orders.
  [[nodiscard]] double degree() const { return degree_; }

  void for_each(FunctionRef<void(Cone&)> body);
  BlockSummary evaluate(ConstVectorView x);
  void add_traces(Cone::Operand operand, VectorView traces) const;
  [[nodiscard]] StepLengths reach(double enough);
  [[nodiscard]] double complementarity_after(StepLengths lengths) const;
  /// Shortens the lengths until they stay inside, and moves. False if no length does.
  [[nodiscard]] bool move(StepLengths& lengths);

 private:
  void run(Index tasks, bool is_shared, FunctionRef<void(Index)> body) const;
  /// The least of body(cone, space) over the cones, for each space.
  StepLengths least_in_each_space(FunctionRef<double(Cone&, Space)> body);

  Cones cones_;
  double degree_ = 0;
  double work_ = 0;
  double largest_work_ = 0;
  Vector results_;
};

}  // namespace orthant::sdp
