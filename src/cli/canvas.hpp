// Drawing into an SVG file.
#pragma once

#include <array>

#include "io/output_file.hpp"
#include "orthant/core/vector.hpp"

namespace orthant::cli {

/// Told apart with every common colour blindness. The first is for pictures that need only one.
inline constexpr std::array inks{"#1f5fa8", "#d55e00", "#009e73", "#cc79a7",
                                 "#e69f00", "#56b4e9", "#333333", "#8a6d00"};

/// An SVG file with room for panels side by side.
class Figure {
 public:
  Figure(const std::string& path, double width, double height);

  OutputFile& file() { return file_; }
  void commit();

 private:
  OutputFile file_;
};

/// A titled panel with a framed area of `width` by `height`, whose corner is the origin.
class Canvas {
 public:
  /// Around that area.
  static constexpr double left = 70;
  static constexpr double top = 44;
  static constexpr double bottom = 50;

  Canvas(Figure& figure, double offset, std::string_view title, double width, double height);

  OutputFile& file() { return file_; }
  void label(double x, double y, const char* anchor, std::string_view text, const char* ink = "black");
  /// Reading upwards, and ending at this point.
  void upright_label(double x, double y, std::string_view text);
  void finish(std::string_view caption, double below = 38);

 private:
  OutputFile& file_;
  double width_;
  double height_;
};

/// The range of values along one side of a chart.
struct Axis {
  enum class Scale { linear, whole_numbers, logarithmic, unmarked };

  /// It covers the values that it can show.
  Axis(ConstVectorView values, Scale kind);

  /// From 0 to 1.
  [[nodiscard]] double share_of(double value) const;

  Scale scale;
  double lowest = 0;  ///< On a logarithmic axis these are exponents.
  double highest = 1;
};

/// A canvas with two labelled axes.
class Chart : public Canvas {
 public:
  static constexpr double width = 600;
  static constexpr double height = 360;

  static constexpr double whole_width = left + width + 30;
  static constexpr double whole_height = top + height + bottom;

  Chart(Figure& figure, int panel, std::string_view title, Axis x, Axis y);

  /// Through the finite points.
  void curve(ConstVectorView x, ConstVectorView y, const char* ink, double thickness = 1.8);
  void dot(double x, double y, const char* ink, double radius = 3.5);
  /// A dashed line from top to bottom.
  void mark(double x);

  [[nodiscard]] double x_of(double value) const { return width * x_.share_of(value); }
  [[nodiscard]] double y_of(double value) const { return height * (1 - y_.share_of(value)); }

 private:
  Axis x_;
  Axis y_;
};

}  // namespace orthant::cli
