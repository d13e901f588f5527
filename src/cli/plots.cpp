#include "cli/plots.hpp"

#include <algorithm>
#include <cmath>

#include "io/output_file.hpp"
#include "sparse/csr.hpp"

namespace orthant::cli {
namespace {

constexpr double left = 70;
constexpr double top = 44;
constexpr std::string_view ink = "#1f5fa8";

/// The length of the well-formed UTF-8 sequence that starts `text` and that XML allows, or 0.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t k) { return k < text.size() ? static_cast<unsigned char>(text[k]) : 0U; };
  if (byte(0) < 0x80) return byte(0) >= ' ' ? 1 : 0;
  const std::size_t length = byte(0) >= 0xF0 ? 4 : (byte(0) >= 0xE0 ? 3 : 2);
  unsigned code = byte(0) & (0x7FU >> length);
  for (std::size_t k = 1; k < length; ++k) code = (byte(k) & 0xC0U) == 0x80 ? (code << 6U) | (byte(k) & 0x3FU) : 0;
  const bool allowed = length == 2   ? byte(0) >= 0xC2 && code >= 0x80
                       : length == 3 ? (code >= 0x800 && code < 0xD800) || (code >= 0xE000 && code < 0xFFFE)
                                     : byte(0) < 0xF5 && code >= 0x10000 && code < 0x110000;
  return allowed ? length : 0;
}

std::string escaped(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const bool is_markup = text.front() == '<' || text.front() == '>' || text.front() == '&';
    safe +=
        is_markup ? fmt::format("&#{};", int{text.front()}) : std::string(length > 0 ? text.substr(0, length) : "?");
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

/// A titled picture with a framed area of `width` by `height`, whose corner is the origin.
class Canvas {
 public:
  Canvas(const std::string& path, std::string_view title, double width, double height)
      : file_(path), width_(width), height_(height) {
    file_.print(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" )"
                R"(font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>)"
                "\n<g transform=\"translate({2} {3})\">\n",
                std::max(width, 560.0) + left + 30, height + top + 50, left, top);
    label(0, -18, "start", title);
  }

  OutputFile& file() { return file_; }

  void label(double x, double y, const char* anchor, std::string_view text) {
    file_.print("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor, escaped(text));
  }

  void finish(std::string_view caption) {
    label(0, height_ + 38, "start", caption);
    file_.print("<rect width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#444\"/>\n</g></svg>\n", width_, height_);
    file_.commit();
  }

 private:
  OutputFile file_;
  double width_;
  double height_;
};

/// 1, 2 or 5 times a power of ten, to cut `span` into at most `most` steps.
Index round_step(Index span, Index most) {
  for (Index power = 1;; power *= 10) {
    for (const Index step : {power, 2 * power, 5 * power}) {
      if (span <= step * most) return step;
    }
  }
}

}  // namespace

void plot_history(const std::string& path, const std::string& title, const char* measure_name,
                  std::span<const double> history) {
  constexpr double width = 600;
  constexpr double height = 360;
  constexpr Index most_points = 4000;
  const auto exponent = [](double measure) {
    return std::isnan(measure) ? 0 : std::log10(std::clamp(measure, 1e-20, 1e20));
  };
  const auto [least, greatest] = std::minmax_element(history.begin(), history.end(),
                                                     [&](double a, double b) { return exponent(a) < exponent(b); });
  const auto lowest = static_cast<Index>(std::floor(exponent(*least)));
  const Index highest = std::max(static_cast<Index>(std::ceil(exponent(*greatest))), lowest + 1);
  const Index count = std::ssize(history);
  const auto x_of = [&](Index iteration) {
    return width * static_cast<double>(iteration) / static_cast<double>(count);
  };
  const auto y_of = [&](double power) {
    return height * (static_cast<double>(highest) - power) / static_cast<double>(highest - lowest);
  };

  Canvas canvas(path, title, width, height);
  for (Index power = highest; power >= lowest; power -= round_step(highest - lowest, 10)) {
    const double y = y_of(static_cast<double>(power));
    canvas.file().print("<path d=\"M0 {:.1f}h{}\" stroke=\"#ddd\"/>\n", y, width);
    canvas.label(-8, y + 4, "end", fmt::format("1e{}", power));
  }
  for (Index iteration = 0; iteration <= count; iteration += round_step(count, 8)) {
    canvas.label(x_of(iteration), height + 18, "middle", std::to_string(iteration));
  }
  canvas.file().print(R"(<polyline fill="none" stroke="{}" stroke-width="1.8" points=")", ink);
  for (Index k = 0; k < count; k += 1 + count / most_points) {
    canvas.file().print("{:.1f},{:.1f} ", x_of(k + 1), y_of(exponent(history[static_cast<std::size_t>(k)])));
  }
  const double last = y_of(exponent(history.back()));
  canvas.file().print("{0},{1:.1f}\"/>\n<circle cx=\"{0}\" cy=\"{1:.1f}\" r=\"3.5\" fill=\"{2}\"/>\n", width, last,
                      ink);
  canvas.finish(fmt::format("{} against the iteration", measure_name));
}

void plot_pattern(const std::string& path, const std::string& title, const SparseMatrix& A) {
  constexpr double side = 560;
  constexpr Index most_cells = 280;
  const Index longer = std::max<Index>({A.rows(), A.cols(), 1});
  const Index span = (longer + most_cells - 1) / most_cells;
  Matrix counts((A.rows() + span - 1) / span, (A.cols() + span - 1) / span);
  const CsrView view(A);
  for (Index i = 0; i < view.rows; ++i)
    view.for_row(i, [&](Index j, double /*value*/) { ++counts(i / span, j / span); });

  const double cell = side / static_cast<double>(std::max<Index>({counts.rows(), counts.cols(), 1}));
  const double fullest = counts.empty() ? 0 : *std::max_element(counts.values().begin(), counts.values().end());
  Canvas canvas(path, title, cell * static_cast<double>(counts.cols()), cell * static_cast<double>(counts.rows()));
  canvas.file().print("<g transform=\"scale({})\" fill=\"{}\" shape-rendering=\"crispEdges\">\n", cell, ink);
  for (Index j = 0; j < counts.cols(); ++j) {
    for (Index i = 0; i < counts.rows(); ++i) {
      if (counts(i, j) == 0) continue;
      const double opacity = 0.3 + 0.7 * std::log1p(counts(i, j)) / std::log1p(fullest);
      canvas.file().print("<rect x=\"{}\" y=\"{}\" width=\"1\" height=\"1\" opacity=\"{:.2f}\"/>\n", j, i, opacity);
    }
  }
  canvas.file().print("</g>\n");
  canvas.finish(fmt::format("{} x {}, {} entries", A.rows(), A.cols(), A.nonzeros()));
}

}  // namespace orthant::cli
