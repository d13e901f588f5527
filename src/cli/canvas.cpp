#include "cli/canvas.hpp"

#include <algorithm>
#include <cmath>

#include "core/scalar.hpp"
#include "io/utf8.hpp"

namespace orthant::cli {
namespace {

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

/// Calls visit(share, text) at multiples of 1, 2 or 5 times a power of ten.
void for_each_tick(const Axis& axis, const auto& visit) {
  const double span = axis.highest - axis.lowest;
  const bool is_logarithmic = axis.scale == Axis::Scale::logarithmic;
  const double least_step = std::max(span / 9, axis.scale == Axis::Scale::linear ? 0.0 : 1.0);
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  const double step = power * (least_step <= power       ? 1
                               : least_step <= 2 * power ? 2
                               : least_step <= 5 * power ? 5
                                                         : 10);
  for (int k = 0; k < 12 && axis.scale != Axis::Scale::unmarked; ++k) {
    const double tick = (std::ceil(axis.lowest / step) + k) * step + 0.0;
    if (tick <= axis.highest)
      visit((tick - axis.lowest) / span, is_logarithmic ? fmt::format("1e{}", tick) : fmt::format("{:.7g}", tick));
  }
}

}  // namespace

Figure::Figure(const std::string& path, double width, double height) : file_(path) {
  file_.print(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" )"
              R"(font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>)"
              "\n",
              width, height);
}

void Figure::commit() {
  file_.print("</svg>\n");
  file_.commit();
}

Canvas::Canvas(Figure& figure, double offset, std::string_view title, double width, double height)
    : file_(figure.file()), width_(width), height_(height) {
  file_.print("<g transform=\"translate({} {})\">\n", offset + left, top);
  label(0, -18, "start", title);
}

void Canvas::upright_label(double x, double y, std::string_view text) {
  file_.print(
      "<text transform=\"translate({:.1f} {:.1f}) rotate(-90)\" text-anchor=\"end\" font-size=\"10\">{}</text>\n", x, y,
      escaped(text));
}

void Canvas::label(double x, double y, const char* anchor, std::string_view text, const char* ink) {
  file_.print("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n", x, y, anchor, ink,
              escaped(text));
}

void Canvas::finish(std::string_view caption, double below) {
  label(0, height_ + below, "start", caption);
  file_.print("<rect width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#444\"/>\n</g>\n", width_, height_);
}

Axis::Axis(ConstVectorView values, Scale kind) : scale(kind), lowest(infinity), highest(-infinity) {
  for (const double value : values) {
    const double place = scale == Scale::logarithmic ? std::log10(value) : value;
    if (!std::isfinite(place)) continue;
    lowest = std::min(lowest, place);
    highest = std::max(highest, place);
  }
  if (lowest > highest) lowest = highest = 0;
  if (scale == Scale::whole_numbers) {
    lowest = 0;
    highest = 1.03 * std::max(highest, 1.0);
  } else if (scale == Scale::logarithmic && highest - lowest < 2) {
    lowest = std::floor(lowest);
    highest = std::max(std::ceil(highest), lowest + 1);
  } else {
    const double room = highest > lowest ? 0.03 * (highest - lowest) : std::max(std::abs(highest), 1.0);
    lowest -= room;
    highest += room;
  }
}

double Axis::share_of(double value) const {
  return std::clamp(((scale == Scale::logarithmic ? std::log10(value) : value) - lowest) / (highest - lowest), 0.0,
                    1.0);
}

Chart::Chart(Figure& figure, int panel, std::string_view title, Axis x, Axis y)
    : Canvas(figure, panel * whole_width, title, width, height), x_(x), y_(y) {
  for_each_tick(y_, [&](double share, const std::string& text) {
    file().print("<path d=\"M0 {:.1f}h{}\" stroke=\"#ddd\"/>\n", height * (1 - share), width);
    label(-8, height * (1 - share) + 4, "end", text);
  });
  for_each_tick(x_, [&](double share, const std::string& text) {
    file().print("<path d=\"M{:.1f} {}v4\" stroke=\"#444\"/>\n", width * share, height);
    label(width * share, height + 18, "middle", text);
  });
}

void Chart::curve(ConstVectorView x, ConstVectorView y, const char* ink, double thickness) {
  constexpr Index most_points = 4000;
  file().print(R"(<polyline fill="none" stroke="{}" stroke-width="{}" points=")", ink, thickness);
  for (Index k = 0; k < x.size(); ++k) {
    const bool is_kept = k % (1 + x.size() / most_points) == 0 || k + 1 == x.size();
    if (is_kept && std::isfinite(y[k])) file().print("{:.1f},{:.1f} ", x_of(x[k]), y_of(y[k]));
  }
  file().print("\"/>\n");
}

void Chart::dot(double x, double y, const char* ink, double radius) {
  if (std::isfinite(y))
    file().print("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill=\"{}\"/>\n", x_of(x), y_of(y), radius, ink);
}

void Chart::mark(double x) {
  file().print("<path d=\"M{:.1f} 0v{}\" stroke=\"#444\" stroke-dasharray=\"4 4\"/>\n", x_of(x), height);
}

}  // namespace orthant::cli
