#pragma once

#include "instances/read/artwork/images/image.hpp"

namespace snug {

struct Exif {
  int orientation = 1;
  std::optional<Resolution> dpi;
  std::optional<ColourTags> colours;
  bool uncalibrated = false;  // it says that the colours are not sRGB
};

/// Of the main image, never of its thumbnail. What cannot be read is left at its default.
Exif read_exif(std::string_view block);

/// Gives the image the colours that EXIF states, or says why they cannot be kept.
void take_colours(const Exif& exif, Image& image);

}  // namespace snug
