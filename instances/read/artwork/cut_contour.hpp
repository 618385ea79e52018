#pragma once

#include "instances/job/linework.hpp"
#include "instances/read/artwork/artwork.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// The part that a page's cut lines make, in the page's upright millimetres.
struct CutContour {
  std::optional<Shape> shape;  // nothing: the part is the rectangle `extent`
  Extent extent;
  Linework linework;
  bool whole_page = false;  // no one line runs around all others
};

/// Null if the page has no such lines. It adds to `notes` what became of them.
std::shared_ptr<const CutContour> find_cut_contour(const ArtworkPage& page, const ReadOptions& options,
                                                   std::vector<std::string>& notes);

}  // namespace snug
