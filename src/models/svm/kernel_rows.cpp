#include "models/svm/kernel_rows.hpp"

#include "core/simd.hpp"
#include "models/svm/kernel_panel.hpp"

namespace orthant::models {
namespace {

constexpr Index width = KernelPanel::width;

/// A panel that is filled again and again, at the cost of its samples' entries.
class PanelLoader {
 public:
  PanelLoader(const Kernel& kernel, const KernelRows& source)
      : source_(source), panel_{.kernel = kernel, .slots = ColumnVector(source.rows().cols(), -1), .values = {}} {}

  const KernelPanel& load(ConstIndexView samples) {
    const CsrView X(source_.rows());
    for (const Index j : used_) panel_.slots[j] = -1;
    used_.clear();
    for (const Index i : samples) {
      X.for_row(i, [&](Index j, double /*entry*/) {
        if (panel_.slots[j] >= 0) return;
        panel_.slots[j] = static_cast<ColumnIndex>(used_.size());
        used_.push_back(j);
      });
    }
    if (panel_.values.cols() < std::ssize(used_)) panel_.values = Matrix::uninitialized(width, std::ssize(used_));
    std::fill_n(panel_.values.data(), width * std::ssize(used_), 0.0);
    for (Index k = 0; k < samples.size(); ++k) {
      X.for_row(samples[k], [&](Index j, double entry) { panel_.values(k, panel_.slots[j]) = entry; });
      panel_.squared_norms[k] = source_.squared_norm(samples[k]);
    }
    return panel_;
  }

 private:
  const KernelRows& source_;
  KernelPanel panel_;
  std::vector<Index> used_;
};

}  // namespace

Vector kernel_centres(const Model& model, const DesignMatrix& X) {
  if (!model.means.empty()) return model.means;
  return model.kernel.kind == KernelKind::polynomial || X.rows() == 0
             ? Vector(X.cols())
             : far_centres(X.moments(Vector(X.rows(), 1), true), static_cast<double>(X.rows()));
}

double KernelRows::diagonal(Index i) const {
  if (kernel_.kind == KernelKind::linear) return squared_norm(i);
  return kernel_.kind == KernelKind::gaussian
             ? 1
             : std::pow(kernel_.gamma * squared_norm(i) + kernel_.offset, static_cast<double>(kernel_.degree));
}

void KernelRows::add_sums(const KernelRows& others, ConstVectorView weights, VectorView sums) const {
  std::vector<Index> samples;
  std::vector<double> factors;
  for (Index k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    samples.push_back(k);
    factors.push_back(weights[k]);
  }
  const CsrView X(rows());
  const Index count = std::ssize(samples);
  const Index row_work = count * (2 + mean_row_length(X) / 8);
  const int parts = parts_for(X.rows, row_work);
  const auto edge = [&](int part) { return part_begin(X.rows, part, parts); };
  parallel_strides(parts, edge, stride_for(row_work), [&](int /*part*/, Index begin, Index end) {
    PanelLoader loader(kernel_, others);
    alignas(64) std::array<double, width> values{};
    for (Index first = 0; first < count; first += width) {
      const Index used = std::min(width, count - first);
      const KernelPanel& panel = loader.load(ConstIndexView(samples).segment(first, used));
      for (Index i = begin; i < end; ++i) {
        panel.evaluate(X, i, squared_norm(i), values.data());
        sums[i] += simd::dot(values.data(), factors.data() + first, used);
      }
    }
  });
}

void KernelRows::fill_block(ConstIndexView samples, MatrixView K) const {
  const CsrView X(rows());
  const Index count = samples.size();
  parallel_for((count + width - 1) / width, width * count, [&](Index begin, Index end) {
    PanelLoader loader(kernel_, *this);
    alignas(64) std::array<double, width> values{};
    for (Index first = begin * width; first < std::min(end * width, count); first += width) {
      const Index used = std::min(width, count - first);
      const KernelPanel& panel = loader.load(samples.segment(first, used));
      for (Index k = 0; k < count; ++k) {
        panel.evaluate(X, samples[k], squared_norm(samples[k]), values.data());
        std::copy_n(values.data(), used, &K(first, k));
      }
    }
  });
}

}  // namespace orthant::models
