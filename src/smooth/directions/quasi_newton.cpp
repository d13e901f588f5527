// BFGS and DFP: a dense estimate H of the inverse Hessian, corrected after each step s so that H y = s, where y is the
// change in the gradient. H starts as the multiple of the identity that fits the first step.
#include "core/kernels.hpp"
#include "orthant/dense/blas.hpp"
#include "smooth/direction.hpp"

namespace orthant::smooth {
namespace {

class DenseQuasiNewton final : public Direction {
 public:
  DenseQuasiNewton(bool is_bfgs, Index size) : is_bfgs_(is_bfgs), H_(size, size), s_(size), y_(size), image_(size) {}

  bool propose(const Iterate& point, VectorView d) override {
    has_learnt_ ? blas::hemv(-1.0, H_, point.gradient, 0.0, d, Triangle::lower)
                : kernels::axpby(-1, point.gradient, 0, d);
    return has_learnt_;
  }

  void learn(const Iterate& from, const Iterate& to) override {
    kernels::subtract(to.x, from.x, s_);
    kernels::subtract(to.gradient, from.gradient, y_);
    const double bend = kernels::dot(s_, y_);
    const double y_norm = kernels::norm2(y_);
    if (!(bend > epsilon * kernels::norm2(s_) * y_norm)) return;  // H would lose its definiteness
    if (!std::exchange(has_learnt_, true)) {
      kernels::fill(H_.values(), 0);
      for (Index i = 0; i < H_.rows(); ++i) H_(i, i) = bend / y_norm / y_norm;
    }
    blas::hemv(1.0, H_, y_, 0.0, image_, Triangle::lower);
    const double weighted = kernels::dot(y_, image_);
    if (is_bfgs_) {
      blas::her2(-1 / bend, s_, image_, H_, Triangle::lower);
      blas::her((1 + weighted / bend) / bend, s_, H_, Triangle::lower);
    } else {
      blas::her(-1 / weighted, image_, H_, Triangle::lower);
      blas::her(1 / bend, s_, H_, Triangle::lower);
    }
  }

  bool forget() override { return std::exchange(has_learnt_, false); }
  /// DFP is slow to correct an H that is too small, unless the searches are accurate.
  [[nodiscard]] double curvature() const override { return is_bfgs_ ? 0.9 : 0.1; }

 private:
  bool is_bfgs_;
  bool has_learnt_ = false;
  Matrix H_;
  Vector s_;
  Vector y_;
  Vector image_;
};

}  // namespace

DirectionPointer make_dense_quasi_newton(MinimizeMethod method, Index size) {
  return std::make_unique<DenseQuasiNewton>(method == MinimizeMethod::bfgs, size);
}

}  // namespace orthant::smooth
