#pragma once

#include <optional>
#include <string>

#include "instances/job/curves/extent.hpp"

namespace snug {

/// The CIE chromaticities of white and of the three channels. The defaults are those of sRGB.
struct Primaries {
  Vec2 white{0.3127, 0.3290}, red{0.64, 0.33}, green{0.30, 0.60}, blue{0.15, 0.06};
};

/// How a sample becomes light: a straight piece up to `knee`, and then a power. The defaults are those of sRGB.
struct ToneCurve {
  double gamma = 2.4, offset = 0.055, knee = 0.04045, slope = 12.92;

  static constexpr ToneCurve power(double exponent) { return {exponent, 0, 0, 1}; }
  [[nodiscard]] double light(double sample) const;
};

/// What an image says of its colours by other means than an ICC profile.
struct ColourTags {
  Primaries primaries;
  ToneCurve curve;
};

constexpr ColourTags kAdobeRgb{{.green = {0.21, 0.71}}, ToneCurve::power(563.0 / 256)};

/// By the code points of ITU-T H.273. Nothing for those that no profile for print can stand for, such as HDR.
std::optional<ColourTags> coded_colours(int primaries, int transfer);

/// An ICC profile that says the same as the tags. Empty if they describe no colours.
std::string icc_profile(const ColourTags& tags, bool grey);

}  // namespace snug
