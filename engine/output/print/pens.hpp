#pragma once

#include <set>

#include "engine/output/drawing/shown_marks.hpp"
#include "engine/output/pdf/document.hpp"

namespace snug {

/// Draws the marks of items into a document, each in its colour, ink and layer. Lengths are in millimetres.
class PdfPens {
 public:
  PdfPens(PdfDocument& document, const Job& job, const OutputOptions& options)
      : document_(document), job_(job), options_(options) {}

  /// All of the drawing of an item without artwork, but for what `draw_cut_lines` takes over.
  void draw(Canvas& canvas, int item, const Affine& from_item);
  /// The lines that `--cut-lines` asks for. The item's artwork strokes those of `stroked_inks` by itself.
  void draw_cut_lines(Canvas& canvas, int item, const Affine& from_item, const std::set<std::string>& stroked_inks);
  /// Adds the layers to those that the document has, and says what the user should know.
  std::vector<std::string> finish();

 private:
  const ShownMarks& shown(int item);
  PdfObject form_of(int item);
  void draw_mark(Canvas& canvas, const Mark& mark, const Pen& pen);
  void choose_ink(Canvas& canvas, const std::string& ink);
  [[nodiscard]] bool becomes_cut_line(const Mark& mark, const Pen& pen) const;

  PdfDocument& document_;
  const Job& job_;
  MarkChooser chooser_{job_};
  const OutputOptions& options_;
  std::map<int, ShownMarks> shown_;
  std::map<int, PdfObject> forms_;
  std::map<std::string, PdfObject> layers_;
  std::map<std::string, std::string> ink_names_;  // among the resources
  std::set<std::string> flattened_, doubled_inks_;
};

}  // namespace snug
