#include <png.h>

#include <cstring>

#include "instances/error.hpp"
#include "instances/read/artwork/images/exif.hpp"
#include "instances/read/artwork/images/row_packer.hpp"

namespace snug {
namespace {

class PngDecoder {
 public:
  explicit PngDecoder(std::string_view bytes)
      : png(png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, [](png_structp, png_const_charp) {})),
        info(png_create_info_struct(png)),
        rest_(bytes) {
    if (info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png, this, read);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }

  png_structp png;
  png_infop info;

 private:
  /// libpng expects a long jump here, so an exception loses nothing.
  [[noreturn]] static void fail(png_structp /*png*/, png_const_charp message) {
    refuse("the PNG file is damaged: {}", message);
  }

  static void read(png_structp png, png_bytep out, std::size_t size) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (size > rest.size()) refuse("the PNG file is cut short");
    std::memcpy(out, rest.data(), size);
    rest.remove_prefix(size);
  }

  std::string_view rest_;
};

/// The data of all chunks of one type, joined.
std::string chunks(std::string_view bytes, std::string_view type) {
  std::string data;
  for (std::size_t at = 8; at + 12 <= bytes.size();) {
    const std::size_t size = png_get_uint_32(reinterpret_cast<png_const_bytep>(bytes.data() + at));
    if (bytes.substr(at + 4, 4) == type) data += bytes.substr(at + 8, size);
    at += size + 12;
  }
  return data;
}

/// The chunks count in the order that the standard gives them, and EXIF only after them.
void read_colour_chunks(std::string_view bytes, const Exif& exif, Image& image) {
  const auto number = [](const std::string& data, std::size_t index) {
    return png_get_uint_32(reinterpret_cast<png_const_bytep>(data.data() + 4 * index)) / 100'000.0;
  };
  const std::string codes = chunks(bytes, "cICP");
  const std::string gamma = chunks(bytes, "gAMA");
  const std::string places = chunks(bytes, "cHRM");
  if (codes.size() == 4) {
    const bool full_range = codes[3] == 1;
    if (full_range) image.tags = coded_colours(static_cast<png_byte>(codes[0]), static_cast<png_byte>(codes[1]));
    if (!image.tags) image.lost_tags = "cICP names colours for video or HDR";
  } else if (!chunks(bytes, "sRGB").empty()) {
    image.tags = ColourTags();
  } else if (gamma.size() == 4 || places.size() == 32) {
    ColourTags& tags = image.tags.emplace();
    if (gamma.size() == 4) tags.curve = ToneCurve::power(1 / std::max(number(gamma, 0), 1e-5));
    const auto place = [&](std::size_t index) {
      return Vec2{number(places, 2 * index), number(places, 2 * index + 1)};
    };
    if (places.size() == 32) tags.primaries = {place(0), place(1), place(2), place(3)};
  } else {
    take_colours(exif, image);
  }
}

Image described(const PngDecoder& decoder, std::string_view bytes) {
  const Exif exif = read_exif(chunks(bytes, "eXIf"));
  Image image{.width = png_get_image_width(decoder.png, decoder.info),
              .height = png_get_image_height(decoder.png, decoder.info),
              .orientation = exif.orientation};
  png_uint_32 x = 0;
  png_uint_32 y = 0;
  int unit = PNG_RESOLUTION_UNKNOWN;
  png_get_pHYs(decoder.png, decoder.info, &x, &y, &unit);
  if (unit == PNG_RESOLUTION_METER) image.dpi = Resolution::stated(x / 100.0, y / 100.0, true);
  if (!image.dpi) image.dpi = exif.dpi;
  const int type = png_get_color_type(decoder.png, decoder.info);
  image.colours = (type & PNG_COLOR_MASK_COLOR) != 0 ? Colours::Rgb : Colours::Grey;
  image.bits = png_get_bit_depth(decoder.png, decoder.info);
  if (type == PNG_COLOR_TYPE_PALETTE) image.palette = chunks(bytes, "PLTE");
  read_colour_chunks(bytes, exif, image);
  png_charp name = nullptr;
  int compression = 0;
  png_bytep profile = nullptr;
  png_uint_32 size = 0;
  if (png_get_iCCP(decoder.png, decoder.info, &name, &compression, &profile, &size) != 0) {
    image.profile.assign(reinterpret_cast<const char*>(profile), size);
  } else if (!chunks(bytes, "iCCP").empty()) {
    image.lost_tags = "its profile is damaged, or does not suit its colours";
  }
  return image;
}

}  // namespace

Image read_png(std::string_view bytes, ReadDepth depth) {
  const PngDecoder decoder(bytes);
  png_read_info(decoder.png, decoder.info);
  if (png_get_valid(decoder.png, decoder.info, PNG_INFO_tRNS) != 0) png_set_expand(decoder.png);
  const int passes = png_set_interlace_handling(decoder.png);
  png_read_update_info(decoder.png, decoder.info);
  Image image = described(decoder, bytes);
  const int stride = png_get_channels(decoder.png, decoder.info);
  const bool alpha = stride > image.channels();
  const auto row_size = static_cast<Count>(png_get_rowbytes(decoder.png, decoder.info));
  if (row_size * image.height > (passes > 1 ? kMostHeldBytes : kMostUnpackedBytes)) {
    refuse("the PNG image is too large to unpack");
  }
  if (depth == ReadDepth::Header) return image;
  if (depth == ReadDepth::Samples && !alpha && passes == 1) {
    image.samples = chunks(bytes, "IDAT");
    return image;
  }
  std::optional<RowPacker> packer;
  if (depth == ReadDepth::Samples) packer.emplace(image, stride, alpha ? Alpha::Straight : Alpha::None);
  const bool whole = packer && passes > 1;
  std::vector<unsigned char> rows(whole ? row_size * image.height : row_size);
  for (int pass = 1; pass <= passes; ++pass) {
    for (Count y = 0; y < image.height; ++y) {
      const PixelRow row = PixelRow(rows).subspan(whole ? y * row_size : 0, row_size);
      png_read_row(decoder.png, row.data(), nullptr);
      if (packer && pass == passes) packer->add(row);
    }
  }
  png_read_end(decoder.png, nullptr);
  return image;
}

}  // namespace snug
