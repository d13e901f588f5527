#include "conic/qp/presolve.hpp"

namespace orthant::qp {
namespace {

/// Bounds that differ by this share of the terms behind them count as equal.
constexpr double rounding = 64 * epsilon;

}  // namespace

Presolve::Presolve(const Program& program, bool thorough)
    : program_(program),
      columns_(transpose(program.A)),
      lower_(program.lower),
      upper_(program.upper),
      shifted_(program.m()),
      cost_(program.c),
      constant_(program.constant),
      settled_(program.n()),
      is_removed_(lower_.size()),
      is_waiting_(lower_.size()) {
  const Index n = program.n();
  for (Index k = 0; k < lower_.size(); ++k) {
    if (k < n && program.is_equality(k)) fix(k, lower_[k]);
    if (k >= n && program.is_free(k)) remove_row(k - n);
    revisit(k);
  }
  // The limit keeps the time linear, however often a long row comes up again.
  const CsrView rows(program.A);
  const CsrView columns(columns_);
  Index work_left = thorough ? 20 * (rows.nonzeros() + lower_.size()) : 0;
  for (std::size_t next = 0; next < waiting_.size() && work_left > 0; ++next) {
    const Index k = waiting_[next];
    is_waiting_[k] = false;
    if (is_removed_[k]) continue;
    k < n ? examine_variable(k) : examine_row(k - n);
    work_left -= 1 + (k < n ? columns.length(k) : rows.length(k - n));
  }
  columns_ = {};
  waiting_ = {};
}

void Presolve::revisit(Index k) {
  if (!is_removed_[k] && !std::exchange(is_waiting_[k], true)) waiting_.push_back(k);
}

void Presolve::remove_row(Index i) {
  is_removed_[program_.n() + i] = true;
  CsrView(program_.A).for_row(i, [&](Index j, double /*entry*/) { revisit(j); });
}

void Presolve::fix(Index j, double value) {
  const Index n = program_.n();
  const CsrView Q(program_.Q);
  is_removed_[j] = true;
  settled_[j] = value;
  steps_.push_back({.kind = Step::Kind::variable, .index = j});
  constant_ += value * (cost_[j] + Q.at(j, j) * value / 2);
  Q.for_row(j, [&](Index other, double entry) {
    cost_[other] += entry * value;
    revisit(other);
  });
  CsrView(columns_).for_row(j, [&](Index i, double entry) {
    lower_[n + i] -= entry * value;
    upper_[n + i] -= entry * value;
    shifted_[i] += std::abs(entry * value);
    revisit(n + i);
  });
}

// A variable that no row keeps from going where its cost pushes it goes there.
void Presolve::examine_variable(Index j) {
  if (lower_[j] == upper_[j]) {
    fix(j, lower_[j]);
    return;
  }
  double curvature = 0;
  bool is_coupled = false;
  CsrView(program_.Q).for_row(j, [&](Index other, double entry) {
    if (other == j) curvature = entry;
    is_coupled = is_coupled || (other != j && entry != 0 && !is_removed_[other]);
  });
  if (is_coupled) return;
  bool may_fall = true;
  bool may_rise = true;
  const CsrView column(columns_);
  for (Index p = column.offsets[j]; p < column.offsets[j + 1] && (may_fall || may_rise); ++p) {
    const Index k = program_.n() + column.columns[p];
    if (is_removed_[k] || column.values[p] == 0) continue;
    if (lower_[k] > -infinity) (column.values[p] > 0 ? may_fall : may_rise) = false;
    if (upper_[k] < infinity) (column.values[p] > 0 ? may_rise : may_fall) = false;
  }
  double best = cost_[j] > 0 ? -infinity : infinity;
  if (curvature > 0) best = -cost_[j] / curvature;
  if (curvature <= 0 && cost_[j] == 0) best = may_fall == may_rise ? 0 : (may_fall ? -infinity : infinity);
  best = std::clamp(best, lower_[j], upper_[j]);
  const bool is_settled = (may_fall || best == upper_[j]) && (may_rise || best == lower_[j]);
  if (is_settled && std::isfinite(best)) fix(j, best);
}

void Presolve::examine_row(Index i) {
  const Index k = program_.n() + i;
  Index count = 0;
  double least = 0;
  double most = 0;
  double least_size = shifted_[i];
  double most_size = shifted_[i];
  CsrView(program_.A).for_row(i, [&](Index j, double entry) {
    if (is_removed_[j] || entry == 0) return;
    const double low = entry * (entry > 0 ? lower_[j] : upper_[j]);
    const double high = entry * (entry > 0 ? upper_[j] : lower_[j]);
    ++count;
    least += low;
    most += high;
    least_size += std::abs(low);
    most_size += std::abs(high);
  });
  const double least_error = std::isfinite(least_size) ? rounding * least_size : 0;
  const double most_error = std::isfinite(most_size) ? rounding * most_size : 0;
  if (least - least_error > upper_[k] || most + most_error < lower_[k]) return;
  if (least + least_error >= lower_[k] && most - most_error <= upper_[k]) {
    remove_row(i);
  } else if (std::isfinite(least) && least + least_error >= upper_[k]) {
    force(i, false);
  } else if (std::isfinite(most) && most - most_error <= lower_[k]) {
    force(i, true);
  } else if (count == 1) {
    absorb_singleton(i);
  }
}

void Presolve::absorb_singleton(Index i) {
  const Index k = program_.n() + i;
  CsrView(program_.A).for_row(i, [&](Index j, double entry) {
    if (is_removed_[j] || entry == 0) return;
    const double low = (entry > 0 ? lower_[k] : upper_[k]) / entry;
    const double high = (entry > 0 ? upper_[k] : lower_[k]) / entry;
    if (low == infinity || high == -infinity) return;
    steps_.push_back({.kind = Step::Kind::singleton_row,
                      .index = i,
                      .column = j,
                      .sets_lower = low > lower_[j],
                      .sets_upper = high < upper_[j]});
    lower_[j] = std::clamp(low, lower_[j], upper_[j]);
    upper_[j] = std::clamp(high, lower_[j], upper_[j]);
    remove_row(i);
    if (lower_[j] == upper_[j]) fix(j, lower_[j]);
    CsrView(columns_).for_row(j, [&](Index row, double /*entry*/) { revisit(program_.n() + row); });
  });
}

void Presolve::force(Index i, bool at_lower) {
  const std::size_t position = steps_.size();
  steps_.push_back({.kind = Step::Kind::forcing_row, .index = i, .sets_lower = at_lower});
  remove_row(i);
  CsrView(program_.A).for_row(i, [&](Index j, double entry) {
    if (!is_removed_[j] && entry != 0) fix(j, (entry > 0) == at_lower ? upper_[j] : lower_[j]);
  });
  steps_[position].forced = steps_.size() - position - 1;
}

Program Presolve::reduced(bool keep_shape) {
  const Index n = program_.n();
  std::vector<Index> kept;
  IndexVector place(n, -1);
  Index columns = 0;
  for (Index k = 0; k < lower_.size(); ++k) {
    if (is_removed_[k] && !keep_shape) continue;
    if (k < n) place[k] = columns++;
    kept.push_back(k);
  }
  origins_ = IndexVector(ConstIndexView(kept));
  const auto part_of = [&](const SparseMatrix& matrix, Index first, Index rows, Index offset) {
    const CsrView view(matrix);
    return SparseMatrix(build_by_rows(rows, columns, mean_row_length(view), [&](Index i, const auto& emit) {
      const Index k = origins_[first + i];
      view.for_row(k - offset, [&](Index j, double entry) {
        const bool counts = !is_removed_[k] && !is_removed_[j] && entry != 0;
        if (counts || keep_shape) emit(place[j], counts ? entry : 0);
      });
    }));
  };
  Program left{.Q = part_of(program_.Q, 0, columns, 0),
               .c = Vector(columns),
               .constant = constant_,
               .A = part_of(program_.A, columns, origins_.size() - columns, n),
               .lower = Vector(origins_.size()),
               .upper = Vector(origins_.size())};
  // What stays only for its shape is a free variable without a cost, or the row 0 = 0.
  for (Index p = 0; p < origins_.size(); ++p) {
    const Index k = origins_[p];
    if (k < n && !is_removed_[k]) left.c[p] = cost_[k];
    left.lower[p] = is_removed_[k] ? (k < n ? -infinity : 0) : lower_[k];
    left.upper[p] = is_removed_[k] ? (k < n ? infinity : 0) : upper_[k];
  }
  return left;
}

// The smallest multiplier of the row with which each forced variable presses against the bound that it is on.
double Presolve::forcing_multiplier(std::size_t position, ConstVectorView multipliers) const {
  const Step& step = steps_[position];
  double y = 0;
  for (std::size_t forced = 1; forced <= step.forced; ++forced) {
    const Index j = steps_[position + forced].index;
    const double needed = multipliers[j] / CsrView(program_.A).at(step.index, j);
    y = step.sets_lower ? std::max(y, needed) : std::min(y, needed);
  }
  return y;
}

void Presolve::complete_multipliers(Vector gradient, VectorView multipliers) const {
  if (steps_.empty()) return;
  const Index n = program_.n();
  const CsrView A(program_.A);
  const auto subtract_row = [&](Index i, double y, VectorView from) {
    if (y != 0) A.for_row(i, [&](Index j, double entry) { from[j] -= y * entry; });
  };
  for (Index i = 0; i < A.rows; ++i) subtract_row(i, multipliers[n + i], gradient);
  for (std::size_t position = steps_.size(); position-- > 0;) {
    const Step& step = steps_[position];
    if (step.kind == Step::Kind::variable) {
      multipliers[step.index] = gradient[step.index];
      continue;
    }
    double& y = multipliers[n + step.index];
    if (step.kind == Step::Kind::forcing_row) {
      y = forcing_multiplier(position, multipliers);
      subtract_row(step.index, y, multipliers);
    } else if (multipliers[step.column] > 0 ? step.sets_lower : step.sets_upper) {
      y = std::exchange(multipliers[step.column], 0) / A.at(step.index, step.column);
    }
    subtract_row(step.index, y, gradient);
  }
}

}  // namespace orthant::qp
