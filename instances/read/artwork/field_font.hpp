#pragma once

#include <optional>

#include "instances/read/artwork/qpdf.hpp"

namespace snug {

/// The font in which a form field's text is set. Its texts are in WinAnsiEncoding.
class FieldFont {
 public:
  /// `wanted` if it is sure to have the letters of `text`, and otherwise one of PDF's standard fonts.
  FieldFont(const PdfObject& wanted, std::string_view text);

  /// Nothing if the encoding lacks one of the letters.
  static std::optional<std::string> encoded(const std::string& utf8);

  [[nodiscard]] const PdfObject& object() const { return font_; }
  /// At size 1. It is an estimate for a font that lists no widths, unless that is Helvetica or Courier.
  [[nodiscard]] double width_of(std::string_view text) const;
  /// The lines of `text`, broken between words so that they are within `width` at size 1.
  [[nodiscard]] std::vector<std::string> wrapped(std::string_view text, double width) const;

 private:
  PdfObject font_;
  std::vector<double> widths_;  // by code
};

}  // namespace snug
