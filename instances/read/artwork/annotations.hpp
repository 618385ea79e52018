#pragma once

#include "instances/read/artwork/qpdf.hpp"

namespace snug {

/// What a comment, a stamp or a form field looks like on paper.
struct Appearance {
  PdfObject form = PdfObject::newNull();  // null: nothing is drawn
  std::string fault;                      // a note on what it should show, and does not
};

/// The annotation's own picture, or one that is drawn in `pdf` for a field whose picture is missing or out of date.
Appearance appearance_of(QPDF& pdf, const PdfObject& annotation);

/// Whether it is a form field that holds a value.
bool is_filled_field(const PdfObject& annotation);

}  // namespace snug
