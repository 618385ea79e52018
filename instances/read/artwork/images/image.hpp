#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/curves/path.hpp"
#include "instances/numbers.hpp"
#include "instances/read/artwork/images/colour_tags.hpp"

namespace snug {

/// The most that one image or one PDF may unpack to.
constexpr Count kMostUnpackedBytes = Count{1} << 33;
/// The most of that to be held at once.
constexpr Count kMostHeldBytes = Count{1} << 31;

/// In dots per inch.
struct Resolution {
  double x = 0, y = 0;

  /// Nothing for the 0 and 1 that programs write when they know none.
  static std::optional<Resolution> stated(double x, double y, bool per_centimetre);
  [[nodiscard]] bool is_screen_default() const { return x == y && (x == 72 || x == 96); }
};

enum class Colours : std::uint8_t { Grey, Rgb, Cmyk, Lab };

/// An image with its samples in a form that PDF takes as it is.
struct Image {
  Count width = 0, height = 0;  // as stored
  int orientation = 1;          // as EXIF and TIFF count them
  std::optional<Resolution> dpi;
  Colours colours = Colours::Rgb;
  int bits = 8;
  bool inverted = false;
  std::string palette, profile;
  std::optional<ColourTags> tags;  // `read_images` makes the profile of them, if there is none
  std::string lost_tags;           // why some of what the file says of its colours cannot be kept
  bool jpeg = false;               // `samples` is a JPEG file; otherwise it is deflated rows behind PNG's filter bytes
  bool stored_rgb = false;         // a JPEG whose channels are not luma and chroma
  std::string samples, alpha;
  std::vector<std::string> notes;

  [[nodiscard]] int colour_channels() const { return colours == Colours::Grey ? 1 : colours == Colours::Cmyk ? 4 : 3; }
  /// Samples per pixel, without alpha.
  [[nodiscard]] int channels() const { return palette.empty() ? colour_channels() : 1; }
  /// What sets the unit square upright.
  [[nodiscard]] Affine upright() const;
};

/// How far a file is read: `Check` unpacks it to find damage, but keeps no samples.
enum class ReadDepth : std::uint8_t { Header, Check, Samples };

/// The pages of a JPEG, PNG or TIFF file: all, or only the one at `index`.
std::vector<Image> read_images(std::string_view bytes, ReadDepth depth, std::optional<int> index = {});

Image read_jpeg(std::string_view bytes, ReadDepth depth);
Image read_png(std::string_view bytes, ReadDepth depth);
std::vector<Image> read_tiff(std::string_view bytes, ReadDepth depth, std::optional<int> index);

}  // namespace snug
