#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "instances/job/curves/path.hpp"

namespace snug {

/// Reads the numbers of an SVG attribute, which may be as close as in `1-2.5.5`.
class NumberScanner {
 public:
  explicit NumberScanner(std::string_view text) : text_(text) {}

  /// What is left, after any blanks and commas.
  std::string_view rest();
  void skip(std::size_t letters) { text_.remove_prefix(letters); }
  std::optional<double> next();
  /// These refuse anything else.
  double number();
  Vec2 point();
  bool flag();

 private:
  std::string_view text_;
};

/// SVG's path data, as in the attribute `d` and in Shape::path.
Path parse_path_data(std::string_view text);
std::string path_data(const Path& path, int places = 9);
/// Without an exponent, and without zeros at the end.
std::string rounded_text(double number, int places);

}  // namespace snug
