// A diagonal block: linear inequalities.
#include "conic/sdp/cone.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"

namespace orthant::sdp {
namespace {

class DiagonalCone final : public Cone {
 public:
  DiagonalCone(const BlockData& data, double slack, double dual)
      : Cone(data),
        n_(data.order),
        s_(n_, slack),
        y_(n_, 1, dual),
        r_(n_),
        ds_(n_),
        dy_(n_),
        second_order_(n_),
        right_side_(n_),
        by_row_(static_cast<std::size_t>(n_)) {
    for (const Piece& piece : data.pieces) {
      for (const Term& term : data.terms_of(piece)) row(term).push_back({piece.variable, 2 * term.half});
    }
  }

  BlockSummary evaluate(ConstVectorView x) override {
    BlockSummary summary{.complementarity = kernels::dot(s_, y())};
    kernels::fill(r_, 0);
    add_combination(x, r_);
    for (const Term& term : data_.constant) {
      r_[term.row] -= 2 * term.half;
      summary.dual_objective += 2 * term.half * y()[term.row];
    }
    kernels::axpy(-1, s_, r_);
    summary.squared_residual = kernels::dot(r_, r_);
    summary.squared_slack = kernels::dot(s_, s_);
    return summary;
  }

  [[nodiscard]] double worst_residual(ConstVectorView rows) override {
    double worst = 0;
    for (Index p = 0; p < n_; ++p) worst = max_or_nan(std::abs(r_[p]) / (rows[p] + s_[p]), worst);
    return worst;
  }

  [[nodiscard]] const Matrix& dual() const override { return y_; }

  void add_traces(Operand operand, VectorView traces) const override {
    const ConstVectorView v = operand == Operand::dual ? y() : (operand == Operand::dual_step ? dy_ : right_side_);
    for (const Piece& piece : data_.pieces) {
      for (const Term& term : data_.terms_of(piece)) traces[piece.variable] += 2 * term.half * v[term.row];
    }
  }

  void add_schur_column(std::size_t index, double* column, SchurScratch& /*scratch*/) const override {
    const Piece& piece = data_.pieces[index];
    for (const Term& term : data_.terms_of(piece)) {
      const double factor = 2 * term.half * y()[term.row] / s_[term.row];
      for (const auto [variable, value] : by_row_[static_cast<std::size_t>(term.row)]) {
        if (variable >= piece.variable) column[variable] += factor * value;
      }
    }
  }

  [[nodiscard]] double schur_work() const override {
    double work = 0;
    for (const auto& entries : by_row_) work += static_cast<double>(entries.size() * entries.size());
    return work;
  }

  void form_right_side(std::optional<double> target) override {
    for (Index p = 0; p < n_; ++p) {
      second_order_[p] = target ? dy_[p] * ds_[p] : 0;
      right_side_[p] = (target.value_or(0) - y()[p] * r_[p] - second_order_[p]) / s_[p];
    }
  }

  void find_steps(ConstVectorView dx, double target) override {
    kernels::copy(r_, ds_);
    add_combination(dx, ds_);
    for (Index p = 0; p < n_; ++p) dy_[p] = (target - y()[p] * ds_[p] - second_order_[p]) / s_[p] - y()[p];
  }

  void amend_steps(ConstVectorView addition) override {
    kernels::fill(right_side_, 0);
    add_combination(addition, right_side_);
    for (Index p = 0; p < n_; ++p) {
      ds_[p] += right_side_[p];
      dy_[p] -= y()[p] * right_side_[p] / s_[p];
    }
  }

  [[nodiscard]] double reach(Space space, double /*enough*/) override {
    double steepest = 0;
    for (Index p = 0; p < n_; ++p)
      steepest = max_or_nan(space == Space::primal ? -ds_[p] / s_[p] : -dy_[p] / y()[p], steepest);
    return 1 / std::abs(steepest);
  }

  [[nodiscard]] double complementarity_after(double primal_length, double dual_length) const override {
    double sum = 0;
    for (Index p = 0; p < n_; ++p) sum += (s_[p] + primal_length * ds_[p]) * (y()[p] + dual_length * dy_[p]);
    return sum;
  }

  [[nodiscard]] bool try_step(Space space, double length) override { return length < reach(space, length); }

  void move(Space space, double length) override {
    space == Space::primal ? kernels::axpy(length, ds_, s_) : kernels::axpy(length, dy_, y_.values());
  }

 private:
  struct RowEntry {
    Index variable;
    double value;
  };

  [[nodiscard]] ConstVectorView y() const { return y_.values(); }
  std::vector<RowEntry>& row(const Term& term) { return by_row_[static_cast<std::size_t>(term.row)]; }

  void add_combination(ConstVectorView x, VectorView to) const {
    for (const Piece& piece : data_.pieces) {
      for (const Term& term : data_.terms_of(piece)) to[term.row] += 2 * term.half * x[piece.variable];
    }
  }

  Index n_;
  Vector s_;
  Matrix y_;
  Vector r_;
  Vector ds_;
  Vector dy_;
  Vector second_order_;
  Vector right_side_;
  std::vector<std::vector<RowEntry>> by_row_;
};

}  // namespace

std::unique_ptr<Cone> make_diagonal_cone(const BlockData& data, double slack, double dual) {
  return std::make_unique<DiagonalCone>(data, slack, dual);
}

}  // namespace orthant::sdp
