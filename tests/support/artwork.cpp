#include "support/artwork.hpp"

#include <fmt/format.h>
#include <png.h>
#include <tiffio.h>

#include <bit>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>

// jpeglib.h needs FILE.
#include <jpeglib.h>

#include "support/scratch.hpp"

namespace snug::sample {
namespace {

using Bytes = std::vector<unsigned char>;

constexpr int kBackground = 4;
constexpr std::array<Rgb, 5> kPalette{kCorners[0], kCorners[1], kCorners[2], kCorners[3], kWhite};
constexpr std::array<Rgb, 5> kLab{{{138, 81, 70}, {224, -79, 81}, {0, 0, 0}, {75, 68, -112}, {255, 0, 0}}};

int stored_width(const Pixels& pixels) { return pixels.orientation >= 5 ? pixels.height : pixels.width; }
int stored_height(const Pixels& pixels) { return pixels.orientation >= 5 ? pixels.width : pixels.height; }

/// The index into the palette of a stored pixel.
int shade_at(const Pixels& pixels, int x, int y) {
  const int turn = pixels.orientation;
  if (turn >= 5) std::swap(x, y);
  if (turn == 2 || turn == 3 || turn == 6 || turn == 7) x = pixels.width - 1 - x;
  if (turn == 3 || turn == 4 || turn == 7 || turn == 8) y = pixels.height - 1 - y;
  const bool left = x < 40;
  const bool top = y < 40;
  if ((!left && x < pixels.width - 40) || (!top && y < pixels.height - 40)) return kBackground;
  return top ? (left ? 3 : 2) : (left ? 0 : 1);
}

std::vector<int> rgb_of(int shade) { return {kPalette[shade].begin(), kPalette[shade].end()}; }

std::vector<int> cmyk_of(int shade) {
  if (kPalette[shade] == Rgb{}) return {0, 0, 0, 255};
  return {255 - kPalette[shade][0], 255 - kPalette[shade][1], 255 - kPalette[shade][2], 0};
}

std::vector<int> rgba_of(int shade) {
  std::vector<int> samples = shade == kBackground ? std::vector<int>(3) : rgb_of(shade);
  samples.push_back(shade == kBackground ? 0 : 255);
  return samples;
}

/// A 16-bit sample gets a low byte that is unlike its high one, so that a wrong byte order shows.
Bytes row_of(const Pixels& pixels, int y, int bits, bool little,
             const std::function<std::vector<int>(int)>& samples_of) {
  std::array<Bytes, 5> shades;
  for (int shade = 0; shade < 5; ++shade) {
    for (const int sample : samples_of(shade)) {
      if (bits == 16 && little) shades[shade].push_back(128);
      shades[shade].push_back(sample);
      if (bits == 16 && !little) shades[shade].push_back(128);
    }
  }
  Bytes row(bits < 8 ? (stored_width(pixels) * bits + 7) / 8 : 0);
  for (int x = 0; x < stored_width(pixels); ++x) {
    const Bytes& pixel = shades[shade_at(pixels, x, y)];
    if (bits >= 8) row.insert(row.end(), pixel.begin(), pixel.end());
    if (bits < 8) row[x * bits / 8] |= pixel[0] << (8 - bits - x * bits % 8);
  }
  return row;
}

std::string exif_block(int orientation, double dpi) {
  std::string block("Exif\0\0MM", 8);
  const auto put = [&](std::initializer_list<int> words) {
    for (const int word : words) block += {static_cast<char>(word >> 8), static_cast<char>(word)};
  };
  put({42, 0, 8, 3, 0x112, 3, 0, 1, orientation, 0, 0x11A, 5, 0, 1, 0, 50, 0x11B, 5, 0, 1, 0, 50, 0, 0});
  put({0, static_cast<int>(dpi * 10), 0, 10});
  return block;
}

void write_tiff_page(TIFF* tiff, const Tiff& spec) {
  constexpr std::array kModels{PHOTOMETRIC_RGB, PHOTOMETRIC_SEPARATED, PHOTOMETRIC_PALETTE, PHOTOMETRIC_CIELAB,
                               PHOTOMETRIC_MINISWHITE};
  const auto samples_of = [&](int shade) -> std::vector<int> {
    if (spec.model == Tiff::Rgb) return spec.alpha ? rgba_of(shade) : rgb_of(shade);
    if (spec.model == Tiff::Lab) return {kLab[shade].begin(), kLab[shade].end()};
    if (spec.model == Tiff::Cmyk) return cmyk_of(shade);
    return {spec.model == Tiff::Palette ? shade : shade != kBackground ? 1 : 0};
  };
  const int channels = static_cast<int>(samples_of(0).size());
  const int width = stored_width(spec.pixels);
  const int height = stored_height(spec.pixels);
  const std::map<int, int> tags{{TIFFTAG_SUBFILETYPE, spec.thumbnail ? FILETYPE_REDUCEDIMAGE : 0},
                                {TIFFTAG_IMAGEWIDTH, width},
                                {TIFFTAG_IMAGELENGTH, height},
                                {TIFFTAG_BITSPERSAMPLE, spec.bits},
                                {TIFFTAG_COMPRESSION, spec.jpeg ? COMPRESSION_JPEG : COMPRESSION_LZW},
                                {TIFFTAG_PHOTOMETRIC, spec.jpeg ? PHOTOMETRIC_YCBCR : kModels[spec.model]},
                                {TIFFTAG_ORIENTATION, spec.pixels.orientation},
                                {TIFFTAG_SAMPLESPERPIXEL, channels},
                                {TIFFTAG_PLANARCONFIG, spec.planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG}};
  for (const auto& [tag, value] : tags) TIFFSetField(tiff, tag, value);
  if (spec.jpeg) TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  for (const int tag : {TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION}) {
    if (spec.pixels.dpi > 0) TIFFSetField(tiff, tag, spec.pixels.dpi);
  }
  const std::uint16_t extra = EXTRASAMPLE_ASSOCALPHA;
  if (spec.alpha) TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &extra);
  std::array<std::array<std::uint16_t, 256>, 3> map{};
  for (int i = 0; i < 15; ++i) map[i % 3][i / 3] = kPalette[i / 3][i % 3] * 257;
  if (spec.model == Tiff::Palette) TIFFSetField(tiff, TIFFTAG_COLORMAP, map[0].data(), map[1].data(), map[2].data());
  constexpr int kBlock = 64;
  if (spec.tiled) TIFFSetField(tiff, TIFFTAG_TILEWIDTH, kBlock);
  TIFFSetField(tiff, spec.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, kBlock);
  const int block_width = spec.tiled ? kBlock : width;
  const int pixel_bits = (spec.planar ? 1 : channels) * spec.bits;
  for (int plane = 0, number = 0; plane < (spec.planar ? channels : 1); ++plane) {
    const auto own = [&](int shade) { return spec.planar ? std::vector{samples_of(shade)[plane]} : samples_of(shade); };
    for (int top = 0; top < height; top += kBlock) {
      for (int left = 0; left < width; left += block_width) {
        Bytes block;
        for (int y = top; y < top + kBlock && (spec.tiled || y < height); ++y) {
          Bytes row = row_of(spec.pixels, y, spec.bits, std::endian::native == std::endian::little, own);
          row.resize(((left + block_width) * pixel_bits + 7) / 8);
          block.insert(block.end(), row.begin() + left * pixel_bits / 8, row.end());
        }
        (spec.tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, number++, block.data(), std::ssize(block));
      }
    }
  }
  TIFFWriteDirectory(tiff);
}

}  // namespace

std::string jpeg_file(const Jpeg& spec) {
  jpeg_compress_struct encoder{};
  jpeg_error_mgr errors{};
  encoder.err = jpeg_std_error(&errors);
  jpeg_create_compress(&encoder);
  unsigned char* data = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&encoder, &data, &size);
  encoder.image_width = stored_width(spec.pixels);
  encoder.image_height = stored_height(spec.pixels);
  encoder.input_components = spec.cmyk ? 4 : 3;
  encoder.in_color_space = spec.cmyk ? JCS_CMYK : JCS_RGB;
  jpeg_set_defaults(&encoder);
  if (spec.cmyk) jpeg_set_colorspace(&encoder, JCS_YCCK);
  if (spec.progressive) jpeg_simple_progression(&encoder);
  encoder.arith_code = spec.arithmetic ? TRUE : FALSE;
  encoder.density_unit = spec.pixels.dpi > 0 ? 1 : 0;
  encoder.X_density = encoder.Y_density = std::max(1, static_cast<int>(spec.pixels.dpi));
  jpeg_start_compress(&encoder, TRUE);
  const std::string exif = exif_block(spec.pixels.orientation, spec.exif_dpi);
  jpeg_write_marker(&encoder, JPEG_APP0 + 1, reinterpret_cast<const JOCTET*>(exif.data()), exif.size());
  if (const std::string& profile = spec.pixels.profile; !profile.empty()) {
    jpeg_write_icc_profile(&encoder, reinterpret_cast<const JOCTET*>(profile.data()), profile.size());
  }
  for (int y = 0; y < stored_height(spec.pixels); ++y) {
    Bytes row = row_of(spec.pixels, y, 8, false, spec.cmyk ? cmyk_of : rgb_of);
    // As Photoshop stores it.
    for (unsigned char& sample : row) sample = spec.cmyk ? 255 - sample : sample;
    unsigned char* start = row.data();
    jpeg_write_scanlines(&encoder, &start, 1);
  }
  jpeg_finish_compress(&encoder);
  jpeg_destroy_compress(&encoder);
  std::string file(reinterpret_cast<char*>(data), size);
  std::free(data);
  return file;
}

std::string png_file(const Png& spec) {
  std::string file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto write = [](png_structp self, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(self))->append(reinterpret_cast<char*>(data), size);
  };
  png_set_write_fn(png, &file, write, [](png_structp) {});
  const int type = spec.palette ? PNG_COLOR_TYPE_PALETTE : spec.alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB;
  png_set_IHDR(png, info, spec.pixels.width, spec.pixels.height, spec.bits, type, spec.interlaced ? 1 : 0, 0, 0);
  const auto per_metre = static_cast<png_uint_32>(std::lround(spec.pixels.dpi / 0.0254));
  if (per_metre > 0) png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
  std::vector<png_color> palette;
  palette.reserve(kPalette.size());
  for (const Rgb& rgb : kPalette) palette.push_back({png_byte(rgb[0]), png_byte(rgb[1]), png_byte(rgb[2])});
  if (spec.keyed) palette.back().green = 0;
  if (spec.palette) png_set_PLTE(png, info, palette.data(), 5);
  const Bytes opacity{255, 255, 255, 255, 0};
  if (spec.keyed) png_set_tRNS(png, info, opacity.data(), 5, nullptr);
  png_write_info(png, info);
  const auto samples_of = [&](int shade) {
    return spec.palette ? std::vector{shade} : spec.alpha ? rgba_of(shade) : rgb_of(shade);
  };
  for (int pass = png_set_interlace_handling(png); pass > 0; --pass) {
    for (int y = 0; y < spec.pixels.height; ++y)
      png_write_row(png, row_of(spec.pixels, y, spec.bits, false, samples_of).data());
  }
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return file;
}

std::string tiff_file(const std::vector<Tiff>& pages) {
  const Scratch scratch;
  TIFF* tiff = TIFFOpen(scratch.path("a.tif").c_str(), "wb");
  for (const Tiff& page : pages) write_tiff_page(tiff, page);
  TIFFClose(tiff);
  return scratch.read("a.tif");
}

Page marked_page(const Marked& spec, const std::string& resources) {
  const double scale = 72 / 25.4 / spec.user_unit;
  const int turns = (static_cast<int>(spec.rotate) + 720) / 90 % 4;
  const double wide = (turns % 2 == 0 ? spec.width : spec.height) * scale;
  const double high = (turns % 2 == 0 ? spec.height : spec.width) * scale;
  const auto box = [&](double beyond) {
    const double low = spec.origin - beyond * scale;
    return fmt::format("[{0:.4f} {0:.4f} {1:.4f} {2:.4f}]", low, spec.origin + wide + beyond * scale,
                       spec.origin + high + beyond * scale);
  };
  // A viewer turns the page clockwise, so the picture is drawn turned the other way.
  constexpr std::array kTurns{"1 0 0 1", "0 1 -1 0", "-1 0 0 -1", "0 -1 1 0"};
  std::string contents = fmt::format("{} {:.4f} {:.4f} cm {:.7f} 0 0 {:.7f} 0 0 cm\n", kTurns[turns],
                                     spec.origin + (turns == 1 || turns == 2 ? wide : 0),
                                     spec.origin + (turns >= 2 ? high : 0), scale, scale);
  for (const auto& [colour, beyond] : {std::pair{"0 g", spec.bleed + 5}, {"1 1 0 rg", spec.bleed}, {"1 g", 0}}) {
    contents +=
        fmt::format("{0} {1} {1} {2} {3} re f\n", colour, -beyond, spec.width + 2 * beyond, spec.height + 2 * beyond);
  }
  for (int corner = 0; corner < 4; ++corner) {
    const auto [red, green, blue] = kCorners[corner];
    contents += fmt::format("{} {} {} rg {} {} {} {} re f\n", red / 255, green / 255, blue / 255,
                            corner == 1 || corner == 2 ? spec.width - kMark : 0, corner >= 2 ? spec.height - kMark : 0,
                            kMark, kMark);
  }
  const auto spot = [](const char* name, const char* cmyk) {
    return fmt::format("[/Separation/{}/DeviceCMYK<</FunctionType 2/Domain[0 1]/C0[0 0 0 0]/C1[{}]/N 1>>]", name, cmyk);
  };
  return {fmt::format("/MediaBox{} /BleedBox{} /TrimBox{} /Rotate {} /UserUnit {} "
                      "/Resources<</ColorSpace<</Gold{} /Cut{}>> /ExtGState<</Half<</ca 0.5>>>> {}>>",
                      box(spec.bleed + 5), box(spec.bleed), box(0), spec.rotate, spec.user_unit,
                      spot("Gold", "0 0 1 0"), spot("CutContour", "0 1 0 0"), resources),
          contents + spec.more};
}

std::string stream_object(const std::string& entries, const std::string& data) {
  return fmt::format("<<{} /Length {}>>\nstream\n{}\nendstream", entries, data.size(), data);
}

std::string pdf_file(const std::vector<Page>& pages, const std::vector<std::string>& objects,
                     const std::string& catalogue, const std::string& tree) {
  std::vector<std::string> all{fmt::format("<</Type/Catalog /Pages 2 0 R {}>>", catalogue), ""};
  all.insert(all.end(), objects.begin(), objects.end());
  std::string kids;
  for (const Page& page : pages) {
    if (!page.contents.empty()) all.push_back(stream_object("", page.contents));
    const std::string contents = page.contents.empty() ? "" : fmt::format("/Contents {} 0 R", all.size());
    all.push_back(fmt::format("<</Type/Page /Parent 2 0 R {} {}>>", contents, page.entries));
    kids += fmt::format("{} 0 R ", all.size());
  }
  all[1] = fmt::format("<</Type/Pages /Kids[{}] /Count {} {}>>", kids, pages.size(), tree);
  std::string file = "%PDF-1.6\n";
  std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", all.size() + 1);
  for (std::size_t i = 0; i < all.size(); ++i) {
    table += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, all[i]);
  }
  return fmt::format("{}{}trailer\n<</Size {} /Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file, table, all.size() + 1,
                     file.size());
}

}  // namespace snug::sample
