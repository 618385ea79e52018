#pragma once

#include "instances/read/drawings/svg/svg_document.hpp"

namespace snug {

/// The scale of an SVG file.
struct SvgPage {
  Sketch sketch;                   // empty, in the job's unit
  Affine transform;                // from the root's coordinates to the sketch's
  Vec2 viewport;                   // in the root's coordinates
  std::optional<Extent> extent;    // in the sketch's; nothing if the file gives no size
  std::vector<std::string> notes;  // on what had to be assumed
  bool by_dpi = false;             // `--dpi` gave the scale
};

SvgPage page_of(const SvgDocument& document, const ReadOptions& options);

/// By the traces that it leaves in either of its ways to write SVG.
bool is_from_illustrator(const SvgDocument& document);

}  // namespace snug
