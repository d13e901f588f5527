// Nonlinear conjugate gradients: d = -g + beta d. With y the change in the gradient, beta is
//   Fletcher and Reeves:   g.g / g_old.g_old
//   Polak and Ribiere:     g.y / g_old.g_old, but not below 0
//   Hager and Zhang:       (g.y - 2 (y.y) (g.d) / d.y) / d.y, but not far below 0
#include "core/kernels.hpp"
#include "smooth/direction.hpp"

namespace orthant::smooth {
namespace {

class Conjugate final : public Direction {
 public:
  explicit Conjugate(MinimizeMethod method) : method_(method) {}

  bool propose(const Iterate& point, VectorView d) override {
    kernels::axpby(-1, point.gradient, change_.empty() ? 0 : beta(point.gradient, d), d);
    return false;
  }

  void learn(const Iterate& from, const Iterate& to) override {
    if (change_.empty()) change_ = Vector::uninitialized(to.x.size());
    old_square_ = kernels::dot(from.gradient, from.gradient);
    kernels::subtract(to.gradient, from.gradient, change_);
  }

  bool forget() override { return !std::exchange(change_, Vector()).empty(); }
  [[nodiscard]] double curvature() const override { return 0.1; }

 private:
  [[nodiscard]] double beta(ConstVectorView g, ConstVectorView d) const {
    const double along_change = kernels::dot(g, change_);
    if (method_ == MinimizeMethod::polak_ribiere) return std::max(along_change / old_square_, 0.0);
    if (method_ == MinimizeMethod::fletcher_reeves) {
      // Powell's restart: successive gradients that are far from orthogonal would jam it.
      const double square = kernels::dot(g, g);
      return std::abs(square - along_change) > 0.2 * square ? 0 : square / old_square_;
    }
    const double bend = kernels::dot(d, change_);
    const double least = 0.4 * (kernels::dot(g, d) - bend) / kernels::dot(d, d);
    return std::fmax((along_change - 2 * kernels::dot(change_, change_) * (kernels::dot(g, d) / bend)) / bend, least);
  }

  MinimizeMethod method_;
  Vector change_;
  double old_square_ = 0;
};

}  // namespace

DirectionPointer make_conjugate(MinimizeMethod method) { return std::make_unique<Conjugate>(method); }

}  // namespace orthant::smooth
