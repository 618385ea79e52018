#include "instances/read/artwork/images/image.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "instances/read/artwork/artwork.hpp"
#include "instances/read/signatures.hpp"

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

/// A profile of the file's own goes before its other tags.
void keep_colour_tags(Image& image) {
  if (!image.profile.empty()) return;
  const bool grey = image.colours == Colours::Grey;
  if (image.tags && grey && std::abs(image.tags->curve.light(0.5) - ToneCurve().light(0.5)) < 0.01) {
    // A profile would change no tone, but make a RIP mix the greys from four inks.
    image.notes.emplace_back("its colour tags are those of ordinary grey, and are left out so that it prints in black");
  } else if (image.tags && (grey || image.colours == Colours::Rgb)) {
    image.profile = icc_profile(*image.tags, grey);
    if (image.profile.empty()) image.lost_tags = "they describe no colours";
  }
  if (!image.lost_tags.empty()) {
    image.notes.push_back("its colour tags are not kept (" + image.lost_tags + "); save it with an ICC profile");
  }
}

}  // namespace

Affine Image::upright() const {
  static constexpr std::array<Affine, 8> kOrientations{{{1, 0, 0, 1, 0, 0},
                                                        {-1, 0, 0, 1, 1, 0},
                                                        {-1, 0, 0, -1, 1, 1},
                                                        {1, 0, 0, -1, 0, 1},
                                                        {0, -1, -1, 0, 1, 1},
                                                        {0, -1, 1, 0, 0, 1},
                                                        {0, 1, 1, 0, 0, 0},
                                                        {0, 1, -1, 0, 1, 0}}};
  return kOrientations[std::clamp(orientation, 1, 8) - 1];
}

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
  for (Image& image : images) {
    check_profile(image);
    keep_colour_tags(image);
  }
  return images;
}

}  // namespace snug
