#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

/// Makes files such as customers send. Upright, each shows four squares in its corners, on white.
namespace snug::sample {

using Rgb = std::array<int, 3>;

constexpr Rgb kWhite{255, 255, 255};
constexpr Rgb kYellow{255, 255, 0};
/// From the lower left corner, counter-clockwise.
constexpr std::array<Rgb, 4> kCorners{{{255, 0, 0}, {0, 255, 0}, {0, 0, 0}, {0, 0, 255}}};
/// The squares' side, in millimetres. At 254 dpi it is 40 pixels.
constexpr double kMark = 4;

struct Pixels {
  int width = 240, height = 160;  // upright
  double dpi = 254;               // 0: none
  int orientation = 1;
  std::string profile;
};

struct Jpeg {
  Pixels pixels;
  double exif_dpi = 0;
  bool cmyk = false, progressive = false, arithmetic = false;
};

/// With alpha or a colour key, what should be white is clear black or magenta.
struct Png {
  Pixels pixels;
  int bits = 8;
  bool palette = false, alpha = false, keyed = false, interlaced = false;
};

struct Tiff {
  enum Model : std::uint8_t { Rgb, Cmyk, Palette, Lab, Bilevel };

  Pixels pixels;
  Model model = Rgb;
  int bits = 8;
  bool alpha = false, tiled = false, planar = false, jpeg = false, thumbnail = false;
};

std::string jpeg_file(const Jpeg& spec);
std::string png_file(const Png& spec);
std::string tiff_file(const std::vector<Tiff>& pages);

struct Page {
  std::string entries, contents;
};

/// In millimetres. The bleed is yellow, and what lies beyond it is black.
struct Marked {
  double width = 30, height = 20, bleed = 0;
  double rotate = 0, user_unit = 1, origin = 0;
  std::string more;  // drawn last, in upright millimetres
};

/// Its resources are the spot colours `/Gold` and `/Cut`, the state `/Half`, and `resources`.
Page marked_page(const Marked& spec, const std::string& resources = "");

/// `objects` are numbered from 3. `tree` holds what the pages inherit.
std::string pdf_file(const std::vector<Page>& pages, const std::vector<std::string>& objects = {},
                     const std::string& catalogue = "", const std::string& tree = "");
std::string stream_object(const std::string& entries, const std::string& data);

}  // namespace snug::sample
