#include "instances/read/artwork/images/exif.hpp"

#include <algorithm>

namespace snug {
namespace {

enum ExifTag : std::uint16_t {
  kInteropIndex = 0x1,
  kOrientation = 0x112,
  kXResolution = 0x11A,
  kYResolution = 0x11B,
  kResolutionUnit = 0x128,
  kWhitePoint = 0x13E,
  kChromaticities = 0x13F,
  kPhotoDirectory = 0x8769,
  kColourSpace = 0xA001,
  kInteropDirectory = 0xA005,
  kGamma = 0xA500
};

/// One table of tags within an EXIF block.
class ExifDirectory {
 public:
  explicit ExifDirectory(std::string_view block) : block_(block), start_(whole(2, 2) == 42 ? whole(4, 4) : 0) {}

  [[nodiscard]] ExifDirectory below(ExifTag tag) const {
    ExifDirectory other = *this;
    other.start_ = static_cast<std::size_t>(number(tag).value_or(0));
    return other;
  }

  /// Only fractions are read beyond the first.
  [[nodiscard]] std::optional<double> number(ExifTag tag, std::size_t index = 0) const {
    constexpr std::size_t kShort = 3;
    constexpr std::size_t kRational = 5;
    const auto at = find(tag);
    if (!at) return std::nullopt;
    const std::size_t type = whole(*at + 2, 2);
    const std::size_t value = whole(*at + 8, type == kShort ? 2 : 4);
    if (type != kRational) return static_cast<double>(value);
    return static_cast<double>(whole(value + 8 * index, 4)) / std::max<double>(whole(value + 8 * index + 4, 4), 1);
  }

  [[nodiscard]] Vec2 point(ExifTag tag, std::size_t index) const {
    return {number(tag, 2 * index).value_or(0), number(tag, 2 * index + 1).value_or(0)};
  }

  [[nodiscard]] bool says(ExifTag tag, std::string_view short_text) const {
    const auto at = find(tag);
    return at && block_.substr(*at + 8).starts_with(short_text);
  }

 private:
  [[nodiscard]] std::size_t whole(std::size_t at, std::size_t size) const {
    const bool little = block_.starts_with("II");
    std::size_t value = 0;
    if (at + size > block_.size()) return value;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | static_cast<unsigned char>(block_[at + (little ? size - 1 - i : i)]);
    }
    return value;
  }

  [[nodiscard]] std::optional<std::size_t> find(ExifTag tag) const {
    for (std::size_t i = 0; start_ > 0 && i < whole(start_, 2); ++i) {
      const std::size_t at = start_ + 2 + 12 * i;
      if (at + 12 <= block_.size() && whole(at, 2) == tag) return at;
    }
    return std::nullopt;
  }

  std::string_view block_;
  std::size_t start_;  // 0: there is none
};

/// Cameras mark Adobe RGB as "uncalibrated" with the index R03. Some write the colour space 2 instead.
void read_exif_colours(const ExifDirectory& main, Exif& exif) {
  const ExifDirectory photo = main.below(kPhotoDirectory);
  const std::optional<double> space = photo.number(kColourSpace);
  exif.uncalibrated = space && space != 1;
  if (space == 1) {
    exif.colours = ColourTags();
  } else if (space == 2 || photo.below(kInteropDirectory).says(kInteropIndex, "R03")) {
    exif.colours = kAdobeRgb;
  } else if (main.number(kChromaticities) || photo.number(kGamma)) {
    ColourTags& tags = exif.colours.emplace();
    if (main.number(kChromaticities)) {
      tags.primaries = {main.number(kWhitePoint) ? main.point(kWhitePoint, 0) : tags.primaries.white,
                        main.point(kChromaticities, 0), main.point(kChromaticities, 1), main.point(kChromaticities, 2)};
    }
    if (const auto gamma = photo.number(kGamma)) tags.curve = ToneCurve::power(*gamma);
  }
}

}  // namespace

Exif read_exif(std::string_view block) {
  const ExifDirectory main(block);
  Exif exif;
  // Phones and scanners write the invalid orientation 0.
  const double orientation = main.number(kOrientation).value_or(1);
  if (orientation >= 1 && orientation <= 8) exif.orientation = static_cast<int>(orientation);
  if (const double unit = main.number(kResolutionUnit).value_or(2); unit == 2 || unit == 3) {
    exif.dpi =
        Resolution::stated(main.number(kXResolution).value_or(0), main.number(kYResolution).value_or(0), unit == 3);
  }
  read_exif_colours(main, exif);
  return exif;
}

void take_colours(const Exif& exif, Image& image) {
  image.tags = exif.colours;
  if (!exif.colours && exif.uncalibrated && image.colours == Colours::Rgb) {
    image.lost_tags = "EXIF says that it is not sRGB, but not what it is";
  }
}

}  // namespace snug
