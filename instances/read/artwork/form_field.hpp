#pragma once

#include <optional>

#include "instances/job/curves/extent.hpp"
#include "instances/read/artwork/qpdf.hpp"

namespace snug {

class FieldFont;

/// A form field at one place of a page. It draws itself, as libqpdf's drawing is lost when a page is copied, and
/// knows neither alignment nor several lines.
class FormField {
 public:
  FormField(QPDF& pdf, const PdfObject& widget);

  /// The widget's own entry, or else that of the nearest field above it.
  static PdfObject attribute(const PdfObject& widget, const std::string& key);

  [[nodiscard]] bool holds_text() const { return type_ == "/Tx" || type_ == "/Ch"; }
  /// A check box or a radio button.
  [[nodiscard]] bool is_switch() const;
  [[nodiscard]] std::string name() const;
  /// A form with its background, border and value. Nothing if the value has letters that cannot be set.
  [[nodiscard]] std::optional<PdfObject> drawn() const;

 private:
  struct Style;

  [[nodiscard]] bool has_flag(int bit) const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] Style style() const;
  [[nodiscard]] std::string shown_text() const;
  [[nodiscard]] std::string frame() const;
  [[nodiscard]] std::string tick() const;
  [[nodiscard]] std::string highlights(double leading) const;
  [[nodiscard]] std::string typeset(const std::string& text, const FieldFont& font, const Style& style) const;

  QPDF& pdf_;
  PdfObject widget_, looks_;
  std::string type_;
  int quarter_turns_ = 0;
  Vec2 size_;  // along its text, and across
  double border_ = 0;
};

}  // namespace snug
