#include "instances/read/artwork/images/image.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "instances/read/artwork/artwork.hpp"

namespace snug {
namespace {

/// The profile is of no use unless it is for the image's kind of colour.
void check_profile(Image& image) {
  constexpr std::array<std::string_view, 4> kSpaces{"GRAY", "RGB ", "CMYK", "Lab "};
  if (image.colours == Colours::Lab) image.profile.clear();
  if (image.profile.empty()) return;
  if (image.profile.size() >= 128 && image.profile.substr(16, 4) == kSpaces[static_cast<int>(image.colours)]) return;
  image.profile.clear();
  image.notes.emplace_back("its colour profile does not suit its colours, and is left out");
}

}  // namespace

std::optional<Resolution> Resolution::stated(double x, double y, bool per_centimetre) {
  if (std::isnan(x + y) || std::min(x, y) <= 1 || std::max(x, y) >= 1e6) return std::nullopt;
  // PNG counts whole dots per metre, so that 300 dpi comes back as 299.9994.
  const auto dpi = [&](double dots) {
    const double exact = per_centimetre ? dots * 2.54 : dots;
    return per_centimetre && std::abs(exact - std::round(exact)) < 0.0254 ? std::round(exact) : exact;
  };
  return Resolution{dpi(x), dpi(y)};
}

std::vector<Image> read_images(std::string_view bytes, ReadDepth depth, std::optional<int> index) {
  std::vector<Image> images;
  const auto kind = artwork_kind(bytes);
  if (kind == ArtworkKind::Tiff) {
    images = read_tiff(bytes, depth, index);
  } else if (index.value_or(0) == 0) {
    images.push_back(kind == ArtworkKind::Png ? read_png(bytes, depth) : read_jpeg(bytes, depth));
  }
  for (Image& image : images) check_profile(image);
  return images;
}

Exif read_exif(std::string_view block) {
  const bool little = block.starts_with("II");
  const auto number = [&](std::size_t at, std::size_t size) {
    std::size_t value = 0;
    if (at + size > block.size()) return value;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | static_cast<unsigned char>(block[at + (little ? size - 1 - i : i)]);
    }
    return value;
  };
  constexpr std::size_t kShort = 3;
  constexpr std::size_t kRational = 5;
  std::map<std::size_t, double> tags{{0x128, 2}};
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; number(2, 2) == 42 && i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    const std::size_t type = number(entry + 2, 2);
    const std::size_t value = number(entry + 8, type == kShort ? 2 : 4);
    tags[number(entry, 2)] = type == kRational
                                 ? static_cast<double>(number(value, 4)) / std::max<double>(number(value + 4, 4), 1)
                                 : static_cast<double>(value);
  }
  Exif exif;
  // Phones and scanners write the invalid orientation 0.
  if (tags[0x112] >= 1 && tags[0x112] <= 8) exif.orientation = static_cast<int>(tags[0x112]);
  if (tags[0x128] == 2 || tags[0x128] == 3) exif.dpi = Resolution::stated(tags[0x11A], tags[0x11B], tags[0x128] == 3);
  return exif;
}

}  // namespace snug
