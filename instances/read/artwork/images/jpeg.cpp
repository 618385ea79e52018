#include <array>
#include <cstdio>
#include <cstdlib>

// jpeglib.h needs FILE.
#include <jpeglib.h>

// jerror.h needs jpeglib.h.
#include <jerror.h>

#include "instances/error.hpp"
#include "instances/read/artwork/images/exif.hpp"
#include "instances/read/artwork/images/row_packer.hpp"

namespace snug {
namespace {

using namespace std::string_view_literals;

constexpr int kMostScans = 500;

/// libjpeg holds nothing on its stack, so an exception may pass through it just as a long jump would.
[[noreturn]] void fail(j_common_ptr decoder) {
  if (decoder->err->msg_code == JWRN_JPEG_EOF) refuse("the JPEG file is cut short");
  if (decoder->err->msg_code == JERR_NO_BACKING_STORE) refuse("the JPEG image is too large to unpack");
  std::array<char, JMSG_LENGTH_MAX> message{};
  decoder->err->format_message(decoder, message.data());
  refuse("the JPEG file is damaged or of a kind that cannot be printed: {}", message.data());
}

/// libjpeg only warns of lost data, and fills the rest of the picture with grey.
void warn(j_common_ptr decoder, int level) {
  const int code = decoder->err->msg_code;
  const bool lost = code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
                    code == JWRN_MUST_RESYNC || code == JWRN_ARITH_BAD_CODE;
  const bool stray_data = code == JWRN_EXTRANEOUS_DATA && decoder->err->msg_parm.i[0] > 64 &&
                          reinterpret_cast<j_decompress_ptr>(decoder)->input_scan_number > 0;
  if (level < 0 && (lost || stray_data)) fail(decoder);
}

void watch(j_common_ptr decoder) {
  if (reinterpret_cast<j_decompress_ptr>(decoder)->input_scan_number > kMostScans) {
    refuse("the JPEG file has more than {} scans", kMostScans);
  }
}

struct JpegDecoder : jpeg_decompress_struct {
  explicit JpegDecoder(std::string_view bytes) : jpeg_decompress_struct() {
    err = jpeg_std_error(&errors);
    errors.error_exit = fail;
    errors.emit_message = warn;
    jpeg_create_decompress(this);
    progress = &monitor;
    mem->max_memory_to_use = kMostHeldBytes;
    jpeg_mem_src(this, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    for (const int segment : {1, 2, 13}) jpeg_save_markers(this, JPEG_APP0 + segment, 0xFFFF);
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(this); }

  /// What follows `start` in the first marker that begins with it.
  [[nodiscard]] std::string_view block(std::string_view start) const {
    for (auto* saved = marker_list; saved != nullptr; saved = saved->next) {
      const std::string_view data(reinterpret_cast<const char*>(saved->data), saved->data_length);
      if (data.starts_with(start)) return data.substr(start.size());
    }
    return {};
  }

  jpeg_error_mgr errors{};
  jpeg_progress_mgr monitor{watch};
};

/// Photoshop's resource 0x03ED holds dots per inch as two fixed-point numbers.
std::optional<Resolution> photoshop_resolution(std::string_view resources) {
  constexpr std::string_view kHeader = "8BIM\x03\xED\0\0\0\0\0\x10"sv;
  const std::size_t at = resources.find(kHeader);
  if (at == std::string_view::npos || resources.size() < at + kHeader.size() + 16) return std::nullopt;
  const auto fixed = [&](std::size_t offset) {
    double value = 0;
    for (const unsigned char byte : resources.substr(at + kHeader.size() + offset, 4)) value = value * 256 + byte;
    return value / 65536;
  };
  return Resolution::stated(fixed(0), fixed(8), false);
}

/// Programs update one header and leave a default in another, so a value that is no default goes first.
void choose_resolution(const JpegDecoder& decoder, const Exif& exif, Image& image) {
  std::optional<Resolution> jfif;
  if (decoder.saw_JFIF_marker != 0 && (decoder.density_unit == 1 || decoder.density_unit == 2)) {
    jfif = Resolution::stated(decoder.X_density, decoder.Y_density, decoder.density_unit == 2);
  }
  // JFIF holds whole numbers only.
  if (jfif && exif.dpi && std::abs(jfif->x - exif.dpi->x) < (decoder.density_unit == 2 ? 2.54 : 1)) jfif = exif.dpi;
  for (const auto& dpi : {jfif, exif.dpi, photoshop_resolution(decoder.block("Photoshop 3.0\0"sv))}) {
    if (dpi && (!image.dpi || (image.dpi->is_screen_default() && !dpi->is_screen_default()))) image.dpi = dpi;
  }
  if (jfif && exif.dpi && image.dpi && jfif->x != exif.dpi->x) {
    image.notes.push_back(
        fmt::format("it states {:g} dpi in JFIF and {:g} in EXIF; {:g} is used", jfif->x, exif.dpi->x, image.dpi->x));
  }
}

void unpack(JpegDecoder& decoder, Image& image, bool keep) {
  if (!keep) decoder.scale_denom = 8;
  jpeg_start_decompress(&decoder);
  std::optional<RowPacker> packer;
  if (keep) packer.emplace(image, image.channels(), Alpha::None);
  std::vector<unsigned char> row(std::size_t{decoder.output_width} * decoder.output_components);
  while (decoder.output_scanline < decoder.output_height) {
    unsigned char* start = row.data();
    jpeg_read_scanlines(&decoder, &start, 1);
    if (packer) packer->add(row);
  }
}

}  // namespace

Image read_jpeg(std::string_view bytes, ReadDepth depth) {
  JpegDecoder decoder(bytes);
  jpeg_read_header(&decoder, TRUE);
  const int channels = decoder.num_components;
  if (channels != 1 && channels != 3 && channels != 4)
    refuse("a JPEG image of {} channels cannot be printed", channels);
  const Exif exif = read_exif(decoder.block("Exif\0\0"sv));
  Image image{.width = decoder.image_width, .height = decoder.image_height, .orientation = exif.orientation};
  choose_resolution(decoder, exif, image);
  image.colours = channels == 1 ? Colours::Grey : channels == 3 ? Colours::Rgb : Colours::Cmyk;
  image.inverted = channels == 4 && decoder.saw_Adobe_marker != 0;
  if (channels == 4 && !image.inverted) {
    image.notes.emplace_back("it is a CMYK JPEG without Adobe's marker; check that it does not print as a negative");
  }
  take_colours(exif, image);
  JOCTET* profile = nullptr;
  unsigned int profile_size = 0;
  if (jpeg_read_icc_profile(&decoder, &profile, &profile_size) != 0) {
    image.profile.assign(reinterpret_cast<const char*>(profile), profile_size);
    std::free(profile);
  } else if (!decoder.block("ICC_PROFILE\0"sv).empty()) {
    image.lost_tags = "its profile is damaged";
  }
  // PDF knows no arithmetic coding.
  image.jpeg = decoder.arith_code == 0;
  image.stored_rgb = decoder.jpeg_color_space == JCS_RGB;
  if (depth == ReadDepth::Samples && image.jpeg) {
    image.samples = bytes;
  } else if (depth != ReadDepth::Header) {
    unpack(decoder, image, depth == ReadDepth::Samples);
  }
  return image;
}

}  // namespace snug
