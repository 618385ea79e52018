#pragma once

#include "engine/output/formats.hpp"
#include "engine/output/pdf/syntax.hpp"
#include "engine/output/pdf/typesetter.hpp"

namespace snug {

enum class Align : std::uint8_t { Left, Centre, Right };

struct TextStyle {
  double size = 3;
  Weight weight = Weight::Regular;
  Align align = Align::Left;
  bool sideways = false;  // it reads upwards
};

/// What is drawn on one page, in millimetres from its lower left corner.
class Canvas {
 public:
  explicit Canvas(Typesetter& type) : type_(&type) {}

  void add(std::string_view operators) { operators_.append(operators).append("\n"); }
  void transform(const Affine& by);
  /// These three build a path, and `paint` it with an operator such as `S` or `f`.
  void path(const Path& path, std::string_view paint);
  void box(const Extent& box, std::string_view paint);
  void line(Vec2 from, Vec2 to);
  /// In the fill colour, with `at` on its baseline.
  void text(const std::string& text, Vec2 at, const TextStyle& style);
  /// Lists a resource of a kind such as `/XObject`.
  void use(const std::string& kind, const std::string& name, const PdfObject& resource);
  [[nodiscard]] Typesetter& type() const { return *type_; }

 private:
  friend class PdfDocument;

  Typesetter* type_;
  std::string operators_;
  PdfObject resources_ = PdfObject::newDictionary();
  bool has_text_ = false;
};

/// A PDF that is being made.
class PdfDocument {
 public:
  PdfDocument();

  [[nodiscard]] QPDF& pdf() { return pdf_; }
  [[nodiscard]] Typesetter& type() { return type_; }
  /// `label` is what a viewer calls the page. With `user_unit`, a page of any size stays within 14,400 units.
  void add_page(Canvas canvas, Vec2 size, const std::string& label, bool user_unit = true);
  /// What is drawn on the canvas, to be used many times. It is clipped to `box`.
  PdfObject form_of(Canvas canvas, const Extent& box);
  void need_version(const std::string& version) { version_ = std::max(version_, version); }
  /// The same drawing gives the same bytes. Documents that objects were copied from must still be open.
  Output finish(const std::string& title);

 private:
  QPDF pdf_;
  Typesetter type_;
  PdfObject fonts_, labels_;
  std::string version_ = "1.6";
};

}  // namespace snug
