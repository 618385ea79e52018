#include <tiffio.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "instances/error.hpp"
#include "instances/read/artwork/images/row_packer.hpp"

namespace snug {
namespace {

constexpr int kMostPages = 10'000;
constexpr int kMostChannels = 64;

/// libtiff over bytes in memory, with its complaints kept.
class File {
 public:
  explicit File(std::string_view bytes) : bytes_(bytes) {
    TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, kMostHeldBytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options, complain, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options, warn, this);
    tiff = TIFFClientOpenExt(
        "TIFF", "rm", this, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, seek,
        [](thandle_t) { return 0; }, [](thandle_t self) -> toff_t { return static_cast<File*>(self)->bytes_.size(); },
        nullptr, nullptr, options);
    TIFFOpenOptionsFree(options);
    if (tiff == nullptr) fail();
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { TIFFClose(tiff); }

  [[noreturn]] void fail() const { refuse("the TIFF file is damaged or cut short: {}", error_.data()); }

  template <class Value>
  [[nodiscard]] Value tag(ttag_t name, Value otherwise) const {
    TIFFGetField(tiff, name, &otherwise);
    return otherwise;
  }
  [[nodiscard]] int small(ttag_t name, int otherwise) const { return tag<std::uint16_t>(name, otherwise); }
  [[nodiscard]] Count large(ttag_t name, Count otherwise) const { return tag<std::uint32_t>(name, otherwise); }

  TIFF* tiff = nullptr;
  bool lost_data = false;

 private:
  static int complain(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format, va_list values) {
    auto& error = static_cast<File*>(self)->error_;
    std::vsnprintf(error.data(), error.size(), format, values);
    return 1;
  }

  /// The JPEG and fax decoders only warn of rows that they could not read.
  static int warn(TIFF* tiff, void* self, const char* module, const char* format, va_list values) {
    const std::string_view source = module != nullptr ? module : "";
    if (source != "JPEGLib" && !source.starts_with("Fax")) return 1;
    static_cast<File*>(self)->lost_data = true;
    return complain(tiff, self, module, format, values);
  }

  static tmsize_t read(thandle_t self, void* out, tmsize_t size) {
    File& file = *static_cast<File*>(self);
    if (file.at_ >= file.bytes_.size()) return 0;
    const std::size_t count = file.bytes_.copy(static_cast<char*>(out), size, file.at_);
    file.at_ += count;
    return static_cast<tmsize_t>(count);
  }

  static toff_t seek(thandle_t self, toff_t offset, int from) {
    File& file = *static_cast<File*>(self);
    return file.at_ = offset + (from == SEEK_CUR ? file.at_ : from == SEEK_END ? file.bytes_.size() : 0);
  }

  std::string_view bytes_;
  toff_t at_ = 0;
  std::array<char, 200> error_{};
};

std::string palette_of(const File& file, int bits) {
  std::array<std::uint16_t*, 3> map{};
  if (bits > 8 || TIFFGetField(file.tiff, TIFFTAG_COLORMAP, map.data(), &map[1], &map[2]) == 0) {
    refuse("its palette is missing or has more than 256 colours");
  }
  // Some old programs wrote 8-bit values into the 16-bit table.
  const bool deep =
      std::ranges::any_of(map, [&](auto* row) { return *std::max_element(row, row + (1 << bits)) > 255; });
  std::string palette;
  for (int index = 0; index < 1 << bits; ++index) {
    for (const std::uint16_t* row : map) palette += static_cast<char>(deep ? row[index] >> 8 : row[index]);
  }
  return palette;
}

void read_colours(const File& file, Image& image) {
  const int model = file.small(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
  if (model == PHOTOMETRIC_MINISWHITE || model == PHOTOMETRIC_MINISBLACK) {
    image.colours = Colours::Grey;
    image.inverted = model == PHOTOMETRIC_MINISWHITE;
  } else if (model == PHOTOMETRIC_PALETTE) {
    image.palette = palette_of(file, image.bits);
  } else if (model == PHOTOMETRIC_SEPARATED && file.small(TIFFTAG_INKSET, INKSET_CMYK) == INKSET_CMYK) {
    image.colours = Colours::Cmyk;
  } else if (model == PHOTOMETRIC_CIELAB && image.bits >= 8) {
    image.colours = Colours::Lab;
  } else if (model == PHOTOMETRIC_YCBCR && file.small(TIFFTAG_COMPRESSION, 0) == COMPRESSION_JPEG) {
    TIFFSetField(file.tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  } else if (model != PHOTOMETRIC_RGB) {
    refuse("its colour model ({}) cannot be printed; save it as grey, RGB, CMYK or Lab", model);
  }
  std::uint32_t size = 0;
  const char* profile = nullptr;
  if (TIFFGetField(file.tiff, TIFFTAG_ICCPROFILE, &size, &profile) != 0) image.profile.assign(profile, size);
}

Alpha alpha_of(const File& file, const Image& image, int stride) {
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(file.tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
  if (count == 0 || stride - count != image.channels() || kinds[0] == EXTRASAMPLE_UNSPECIFIED) return Alpha::None;
  return kinds[0] == EXTRASAMPLE_ASSOCALPHA ? Alpha::Premultiplied : Alpha::Straight;
}

/// PDF wants the high byte first, and Lab's a and b without a sign.
void reorder(const Image& image, int stride, PixelRow row) {
  if (image.bits == 16 && std::endian::native == std::endian::little) {
    for (std::size_t i = 0; i + 1 < row.size(); i += 2) std::swap(row[i], row[i + 1]);
  }
  if (image.colours != Colours::Lab) return;
  for (Count x = 0; x < image.width; ++x) {
    for (const int channel : {1, 2}) row[(x * stride + channel) * image.bits / 8] ^= 0x80;
  }
}

/// Reads strips or tiles, of all channels or of one each, a band of whole rows at a time.
void unpack(File& file, const Image& image, int stride, RowPacker* packer) {
  const bool tiled = TIFFIsTiled(file.tiff) != 0;
  const int planes = file.small(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_SEPARATE ? stride : 1;
  const Count block_width = tiled ? file.large(TIFFTAG_TILEWIDTH, 0) : image.width;
  const Count band_height =
      std::min(file.large(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, image.height), image.height);
  const auto bytes_of = [&](Count pixels, int channels) { return (pixels * channels * image.bits + 7) / 8; };
  const Count row_size = bytes_of(image.width, stride);
  const Count block_row = bytes_of(block_width, stride / planes);
  if (block_width == 0 || band_height == 0) file.fail();
  if (Wide{std::max(row_size, block_row)} * band_height > kMostHeldBytes ||
      Wide{std::max(row_size, block_row)} * image.height > kMostUnpackedBytes) {
    refuse("the image is too large to unpack");
  }
  // Left unfilled, so that a header's false claim costs no memory.
  const auto block = std::make_unique_for_overwrite<unsigned char[]>(block_row * band_height);
  const auto band = std::make_unique_for_overwrite<unsigned char[]>(packer != nullptr ? row_size * band_height : 0);
  const int sample = image.bits / 8;
  for (Count top = 0; top < image.height; top += band_height) {
    const Count rows = std::min(band_height, image.height - top);
    for (Count left = 0; left < image.width; left += block_width) {
      for (int plane = 0; plane < planes; ++plane) {
        const tmsize_t wanted = block_row * rows;
        const tmsize_t got =
            tiled ? TIFFReadEncodedTile(file.tiff, TIFFComputeTile(file.tiff, left, top, 0, plane), block.get(), wanted)
                  : TIFFReadEncodedStrip(file.tiff, TIFFComputeStrip(file.tiff, top, plane), block.get(), wanted);
        if (got != wanted || file.lost_data) file.fail();
        const Count pixels = std::min(block_width, image.width - left);
        for (Count y = 0; packer != nullptr && y < rows; ++y) {
          const unsigned char* from = &block[y * block_row];
          unsigned char* to = &band[y * row_size + left * stride * image.bits / 8];
          if (planes == 1) std::memcpy(to, from, bytes_of(pixels, stride));
          for (Count x = 0; planes > 1 && x < pixels; ++x) {
            std::memcpy(to + (x * stride + plane) * sample, from + x * sample, sample);
          }
        }
      }
    }
    for (Count y = 0; packer != nullptr && y < rows; ++y) {
      const PixelRow row(&band[y * row_size], row_size);
      reorder(image, stride, row);
      packer->add(row);
    }
  }
}

Image read_page(File& file, ReadDepth depth) {
  Image image{.width = file.large(TIFFTAG_IMAGEWIDTH, 0),
              .height = file.large(TIFFTAG_IMAGELENGTH, 0),
              .orientation = file.small(TIFFTAG_ORIENTATION, 1),
              .bits = file.small(TIFFTAG_BITSPERSAMPLE, 1)};
  if (image.width == 0 || image.height == 0) file.fail();
  if (const int unit = file.small(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH); unit != RESUNIT_NONE) {
    image.dpi = Resolution::stated(file.tag(TIFFTAG_XRESOLUTION, 0.0F), file.tag(TIFFTAG_YRESOLUTION, 0.0F),
                                   unit == RESUNIT_CENTIMETER);
  }
  const int stride = file.small(TIFFTAG_SAMPLESPERPIXEL, 1);
  const int format = file.small(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  const bool usual = image.bits == 8 || image.bits == 16 || (stride == 1 && image.bits > 0 && 8 % image.bits == 0);
  if (!usual || (format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_VOID)) {
    refuse("its kind of samples ({} bits) cannot be printed; save it with 8 or 16 bits a channel", image.bits);
  }
  read_colours(file, image);
  if (stride < image.channels() || stride > kMostChannels) refuse("{} channels do not suit its colours", stride);
  const Alpha alpha = alpha_of(file, image, stride);
  if (stride > image.channels() + (alpha == Alpha::None ? 0 : 1)) {
    image.notes.emplace_back("its extra channels are not printed; save it as a PDF if they are spot colours");
  }
  if (depth == ReadDepth::Check) unpack(file, image, stride, nullptr);
  if (depth == ReadDepth::Samples) {
    RowPacker packer(image, stride, alpha);
    unpack(file, image, stride, &packer);
  }
  return image;
}

}  // namespace

std::vector<Image> read_tiff(std::string_view bytes, ReadDepth depth, std::optional<int> index) {
  File file(bytes);
  std::vector<Image> images;
  int page = 0;
  for (int directory = 0;; ++directory) {
    if (directory == kMostPages) refuse("the TIFF file has more than {} pages", kMostPages);
    // Thumbnails and masks are no pages.
    if ((file.large(TIFFTAG_SUBFILETYPE, 0) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
      if (index.value_or(page) == page) {
        images.push_back(at_place(fmt::format("page {}", page + 1), [&] { return read_page(file, depth); }));
      }
      if (index == page++) break;
    }
    if (TIFFLastDirectory(file.tiff) != 0) break;
    if (TIFFReadDirectory(file.tiff) == 0) file.fail();
  }
  if (page == 0) refuse("the TIFF file holds only a preview");
  return images;
}

}  // namespace snug
