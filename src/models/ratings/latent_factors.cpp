#include "models/ratings/latent_factors.hpp"

#include "core/checkpoint.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "core/short_vectors.hpp"
#include "dense/entries.hpp"
#include "models/penalized/growing_cholesky.hpp"
#include "sparse/csr.hpp"

namespace orthant::models {
namespace {

/// The users or the items.
struct Side {
  CsrView ratings;
  Matrix values;  // for each a column of its factors, and then its bias
  Matrix steps;   // the gradient over the curvatures, with the sign of descent
};

struct Evaluation {
  double objective = 0;
  double decrement = 0;  // the gradient times those steps

  Evaluation operator+(const Evaluation& b) const { return {objective + b.objective, decrement + b.decrement}; }
};

class LatentSolver {
 public:
  LatentSolver(const SparseMatrix& ratings, Index components, const RecommenderOptions& options)
      : options_(options),
        k_(components),
        free_(components + (options.bias_lambda < infinity ? 1 : 0)),
        by_items_(transpose(ratings)),
        users_{ratings, Matrix(k_ + 1, ratings.rows()), Matrix(k_ + 1, ratings.rows())},
        items_{by_items_, Matrix(k_ + 1, ratings.cols()), Matrix(k_ + 1, ratings.cols())},
        random_(static_cast<std::uint64_t>(options.seed)) {
    const auto count = static_cast<double>(ratings.nonzeros());
    mean_ = std::reduce(ratings.values().begin(), ratings.values().end()) / count;
    for (const double rating : ratings.values()) deviation_ += (rating - mean_) * (rating - mean_) / count;
    deviation_ = std::sqrt(deviation_);
    double company = 0;
    for (const Side* side : {&users_, &items_}) {
      for (Index i = 0; i < side->ratings.rows; ++i) company += std::pow(side->ratings.length(i), 2) / count;
    }
    lambda_ = options.lambda.value_or(deviation_ > 0 ? 2 * deviation_ * std::sqrt(company) / 3 : 1);
    for (Side* side : {&users_, &items_}) {
      for (Index i = 0; i < side->values.cols(); ++i) {
        for (Index c = 0; c < k_ && side->ratings.length(i) > 0; ++c)
          side->values(c, i) = random_.uniform(-1, 1) * std::sqrt(deviation_ / static_cast<double>(4 * k_));
      }
    }
  }

  RecommenderReport run(RecommenderModel& model, IterationLoop& loop) {
    Ending ending{Status::converged};
    for (now_ = evaluate(); !(measure() <= loop.tolerance()); loop.record(measure(), {}, now_.objective)) {
      if (const auto limit = std::isfinite(now_.objective) ? loop.limit_reached() : Status::non_finite) {
        ending = {*limit, limit == Status::non_finite ? "the factors have blown up; lower the step" : ""};
        break;
      }
      if (options_.method == RecommenderMethod::gradient) {
        step_by_gradient();
        continue;
      }
      // Each update of a row or by a rating leaves a whole model, so a sweep may end anywhere.
      const std::optional<Status> interruption = loop.interruptibly([&] { sweep(loop.iterations()); });
      now_ = evaluate();
      if (interruption) {
        ending = {*interruption};
        break;
      }
    }
    model.mean = mean_;
    model.user_factors = copy_of(users_.values.block(0, 0, k_, users_.values.cols()));
    model.item_factors = copy_of(items_.values.block(0, 0, k_, items_.values.cols()));
    model.user_biases = biases_of(users_);
    model.item_biases = biases_of(items_);
    RecommenderReport report;
    report.objective = now_.objective;
    report.gradient_norm = measure();
    report.lambda = lambda_;
    conclude(report, ending, loop);
    return report;
  }

 private:
  [[nodiscard]] double ridge(Index c) const { return c < k_ ? lambda_ : options_.bias_lambda; }
  [[nodiscard]] double measure() const {
    const double floor = 1e-20 * (deviation_ * deviation_ + mean_ * mean_) * static_cast<double>(by_items_.nonzeros());
    return now_.decrement == 0 ? 0 : std::sqrt(now_.decrement / (2 * now_.objective + floor));
  }
  [[nodiscard]] double error_of(double rating, const double* own, const double* other) const {
    return rating - mean_ - own[k_] - other[k_] - brief::dot(own, other, k_);
  }

  [[nodiscard]] Vector biases_of(const Side& side) const {
    Vector biases(side.values.cols());
    for (Index i = 0; i < biases.size(); ++i) biases[i] = side.values(k_, i);
    return biases;
  }

  Evaluation evaluate() { return evaluate_side(users_, items_) + evaluate_side(items_, users_); }

  /// Each side counts half of the squared errors.
  Evaluation evaluate_side(Side& side, const Side& other) const {
    return reduce_rows(side.ratings, [&](Index begin, Index end) {
      Evaluation total;
      Vector curvatures(k_ + 1);
      for (Index i = begin; i < end; ++i) {
        const double* own = &side.values(0, i);
        double* steps = &side.steps(0, i);
        std::fill_n(steps, k_ + 1, 0.0);
        std::fill_n(curvatures.begin(), k_, 0.0);
        curvatures[k_] = static_cast<double>(side.ratings.length(i));
        side.ratings.for_row(i, [&](Index j, double rating) {
          const double* partner = &other.values(0, j);
          const double error = error_of(rating, own, partner);
          total.objective += error * error / 4;
          for (Index c = 0; c < k_; ++c) {
            steps[c] += error * partner[c];
            curvatures[c] += partner[c] * partner[c];
          }
          if (free_ > k_) steps[k_] += error;
        });
        for (Index c = 0; c < free_ && side.ratings.length(i) > 0; ++c) {
          const double slope = steps[c] - ridge(c) * own[c];
          steps[c] = slope / (curvatures[c] + ridge(c));
          total = total + Evaluation{ridge(c) * own[c] * own[c] / 2, slope * steps[c]};
        }
      }
      return total;
    });
  }

  void sweep(Index done) {
    if (options_.method == RecommenderMethod::sgd)
      return run_epoch(options_.step_size.value_or(0.02) / (1 + std::pow(static_cast<double>(done) / 100, 4)));
    solve_side(users_, items_);
    solve_side(items_, users_);
  }

  void solve_side(Side& side, const Side& other) const {
    const CsrView& X = side.ratings;
    const int parts = X.parts();
    const auto edge = [&](int part) { return X.first_row(part, parts); };
    const Index row_work = free_ * free_ * (free_ + X.nonzeros() / X.rows);
    parallel_strides(parts, edge, stride_for(row_work), [&](int /*part*/, Index begin, Index end) {
      Matrix G(k_ + 1, k_ + 1);
      Vector pull(k_ + 1);
      Vector partner(k_ + 1, 1);
      GrowingCholesky factor;
      for (Index i = begin; i < end; ++i) {
        if (side.ratings.length(i) == 0) continue;
        std::fill_n(G.data(), G.values().size(), 0.0);
        std::fill(pull.begin(), pull.end(), 0.0);
        side.ratings.for_row(i, [&](Index j, double rating) {
          std::copy_n(&other.values(0, j), k_, partner.begin());
          brief::axpy(rating - mean_ - other.values(k_, j), partner.data(), pull.data(), free_);
          for (Index c = 0; c < free_; ++c) brief::axpy(partner[c], partner.data(), &G(0, c), c + 1);
        });
        factor.clear();
        for (Index c = 0; c < free_; ++c) {
          for (double shift = 0; !factor.append(c, &G(0, c), G(c, c) + ridge(c) + shift) && shift < G(c, c);)
            shift = std::max(100 * shift, 1e-12 * G(c, c));
        }
        factor.solve(pull);
        std::copy_n(pull.begin(), free_, &side.values(0, i));
      }
    });
  }

  // Counts of ratings differ a thousandfold, so each entry's step is divided by its curvature. Armijo's rule.
  void step_by_gradient() {
    const std::array<Side, 2> before{users_, items_};
    const Evaluation start = now_;
    for (length_ = std::min(1.5 * length_, 2.0);; length_ /= 2) {
      for (std::size_t k = 0; k < 2; ++k) {
        Matrix& values = (k == 0 ? users_ : items_).values = before[k].values;
        kernels::axpy(length_, before[k].steps.values(), values.values());
      }
      now_ = evaluate();
      if (now_.objective <= start.objective - 0.1 * length_ * start.decrement || length_ < 1e-12) return;
    }
  }

  // Each rating carries its share of the ridge. The factors' step is in the units of the ratings.
  void run_epoch(double step) {
    const CsrView& X = users_.ratings;
    if (order_.empty()) {
      order_.reserve(static_cast<std::size_t>(X.nonzeros()));
      for (Index i = 0; i < X.rows; ++i)
        X.for_row(i, [&](Index j, double rating) {
          order_.push_back({static_cast<ColumnIndex>(i), static_cast<ColumnIndex>(j), rating});
        });
    }
    random_.shuffle(order_);
    const double factor_step = step / deviation_;
    for (Index pass = 0; const auto& [i, j, rating] : order_) {
      checkpoint_at(++pass);
      double* p = &users_.values(0, i);
      double* q = &items_.values(0, j);
      const double error = error_of(rating, p, q);
      const double user_share = 1 / static_cast<double>(X.length(i));
      const double item_share = 1 / static_cast<double>(items_.ratings.length(j));
      const double user_decay = 1 / (1 + factor_step * lambda_ * user_share);
      const double item_decay = 1 / (1 + factor_step * lambda_ * item_share);
      for (Index c = 0; c < k_; ++c)
        q[c] = item_decay *
               (q[c] + factor_step * error * std::exchange(p[c], user_decay * (p[c] + factor_step * error * q[c])));
      if (free_ == k_) continue;
      p[k_] = (p[k_] + step * error) / (1 + step * options_.bias_lambda * user_share);
      q[k_] = (q[k_] + step * error) / (1 + step * options_.bias_lambda * item_share);
    }
  }

  struct Rating {
    ColumnIndex user;
    ColumnIndex item;
    double value;
  };

  const RecommenderOptions& options_;
  Index k_;
  Index free_;  // the entries of a column that are fitted
  SparseMatrix by_items_;
  Side users_;
  Side items_;
  Random random_;
  double mean_ = 0;
  double deviation_ = 0;
  double lambda_ = 0;
  double length_ = 0.5;
  Evaluation now_;
  std::vector<Rating> order_;
};

}  // namespace

RecommenderReport fit_latent_factors(RecommenderModel& model, Index components, const RecommenderOptions& options,
                                     IterationLoop& loop) {
  return LatentSolver(model.ratings, components, options).run(model, loop);
}

}  // namespace orthant::models
