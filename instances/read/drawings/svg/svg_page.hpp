#pragma once

#include <pugixml.hpp>

#include "instances/read/drawings/parts/sketch.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// The scale of an SVG file.
struct SvgPage {
  Sketch sketch;                   // empty, in the job's unit
  Affine transform;                // from the root's coordinates to the sketch's
  Vec2 viewport;                   // in the root's coordinates
  std::optional<Extent> extent;    // in the sketch's; nothing if the file gives no size
  std::vector<std::string> notes;  // on what had to be assumed
};

/// `text` is the whole file, whose comments may name the program that wrote it.
SvgPage page_of(pugi::xml_node root, std::string_view text, const ReadOptions& options);

}  // namespace snug
