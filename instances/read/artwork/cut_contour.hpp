#pragma once

#include <memory>
#include <optional>

#include "instances/job/curves/extent.hpp"
#include "instances/job/shape.hpp"

namespace snug {

class PdfSource;
struct PdfPage;

/// The line that a page draws around its part in the spot colour `CutContour`, in the page's upright millimetres.
struct CutContour {
  std::optional<Shape> shape;  // nothing: the part is the rectangle `extent`
  Extent extent;
  Extent on_page;  // all of its ink, in the page's own coordinates
  double line_width = 0;
  bool printed = true;  // false: its layer is switched off
};

/// Null unless the page's cut lines make one part. It adds to the page's notes what became of them.
std::shared_ptr<const CutContour> find_cut_contour(const PdfSource& source, PdfPage& page);

}  // namespace snug
