#include "instances/read/artwork/artwork.hpp"

#include <gmock/gmock.h>

#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/random.hpp"
#include "instances/read/artwork/seat.hpp"
#include "support/artwork.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using namespace sample;
using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string sizes_of(const std::string& file) {
  std::vector<std::string> sizes;
  for (const ArtworkPage& page : measure_artwork(file)) {
    sizes.push_back(page.size ? fmt::format("{}x{}", page.size->width.text(), page.size->height.text()) : "none");
  }
  return joined(sizes, " ");
}

Item item_of(const std::string& file, const SizeRequest& request = {}) {
  return artwork_item({"a", 1}, measure_artwork(file).front(), Unit::Millimetre, request);
}

ArtworkSize size(int width, int height) { return {Decimal::whole(width), Decimal::whole(height)}; }

void expect_refusal(const std::string& file, const std::string& words) {
  EXPECT_THAT([&] { measure_artwork(file); }, ThrowsMessage<InputError>(HasSubstr(words)));
}

std::vector<std::string> one_of_each() {
  return {pdf_file({marked_page({.more = "/Cut CS 1 SCN 2 2 m 20 2 l 20 9 9 9 9 15 c s"})}), jpeg_file({}),
          jpeg_file({.progressive = true}), png_file({.alpha = true}), tiff_file({{}, {.tiled = true}})};
}

TEST(Artwork, IsKnownByContent) {
  EXPECT_EQ(artwork_kind(jpeg_file({})), ArtworkKind::Jpeg);
  EXPECT_EQ(artwork_kind(png_file({})), ArtworkKind::Png);
  EXPECT_EQ(artwork_kind(tiff_file({{}})), ArtworkKind::Tiff);
  EXPECT_EQ(sizes_of("mail header\n" + pdf_file({marked_page({})})), "30x20");
  EXPECT_EQ(artwork_kind("id,width,height\n%PDF-1.4 manual,10,10\n"), std::nullopt);
}

TEST(Artwork, PagesHaveTheirTrimmedUprightSizes) {
  EXPECT_EQ(sizes_of(pdf_file({{"", "q Q"},
                               {"/Rotate -90", "q Q"},
                               {"/Rotate 450.0 /MediaBox[0 0 144 72]", "q Q"},
                               {"/MediaBox[172 136 100 100] /UserUnit 10", "q Q"},
                               {"/MediaBox[0 0 72 72] /CropBox[-50 36 500 500]", "q Q"},
                               {"/TrimBox 3 0 R", ""},
                               {"/TrimBox[0 0 0 0]", "q Q"}},
                              {"[10 10 82 46]"}, "", "/MediaBox[0 0 595.276 841.89]")),
            "210x297 297x210 25.4x50.8 254x127 25.4x12.7 25.4x12.7 210x297");
  EXPECT_EQ(measure_artwork(pdf_file({marked_page({.bleed = 3, .rotate = 90, .user_unit = 2})})).front().bleed,
            Decimal::whole(3));
  expect_refusal(pdf_file({marked_page({}), {"", "q Q"}}), "page 2: the page has no size");
}

TEST(Artwork, ImagesHaveTheSizesThatTheyState) {
  EXPECT_EQ(sizes_of(jpeg_file({{.orientation = 6}})), "24x16");
  EXPECT_EQ(sizes_of(jpeg_file({{.orientation = 0}})), "24x16");
  EXPECT_EQ(sizes_of(jpeg_file({{.dpi = 72}, 127})), "48x32");
  EXPECT_EQ(sizes_of(jpeg_file({{.dpi = 127}, 72})), "48x32");
  EXPECT_EQ(sizes_of(jpeg_file({{.dpi = 0}})), "none");
  EXPECT_EQ(sizes_of(png_file({{.width = 6000, .height = 3, .dpi = 150}})), "1016x0.51");
  EXPECT_EQ(sizes_of(png_file({{.dpi = 0}})), "none");
  EXPECT_EQ(sizes_of(tiff_file({{}, {.thumbnail = true}, {{.dpi = 127, .orientation = 8}}, {{.dpi = 0}}})),
            "24x16 48x32 none");
  EXPECT_THAT(measure_artwork(jpeg_file({{.dpi = 72}})).front().notes, Contains(HasSubstr("only a default")));
}

TEST(Artwork, AnImageWithoutResolutionNeedsOneOrASize) {
  const std::string file = png_file({{.dpi = 0}});
  EXPECT_THAT([&] { item_of(file); }, ThrowsMessage<InputError>(HasSubstr("--dpi")));
  EXPECT_EQ(item_of(file, {.dpi = 127}).width, Decimal::whole(48));
  EXPECT_EQ(item_of(file, {size(200, 300)}).width, Decimal::whole(300));
}

TEST(Artwork, APageMustSuitItsItem) {
  const auto seat = [](const std::string& file, int width, int height, int bleed) {
    return seat_of({{.bleed = Decimal::whole(bleed)}}, item_of(file, {size(width, height)}), measure_artwork(file));
  };
  const std::string pdf = pdf_file({marked_page({})});
  EXPECT_THAT([&] { seat(pdf, 60, 40, 0); }, ThrowsMessage<InputError>(HasSubstr("never scaled")));
  EXPECT_DOUBLE_EQ(seat(pdf, 26, 16, 2).bleed, 2);
  EXPECT_DOUBLE_EQ(seat(png_file({}), 20, 12, 2).bleed, 2);
  EXPECT_THAT(seat(png_file({}), 48, 32, 0).scaled_to_dpi, testing::Optional(testing::DoubleEq(127)));
  EXPECT_THAT([&] { seat(png_file({}), 50, 50, 0); }, ThrowsMessage<InputError>(HasSubstr("distorted")));
}

TEST(Artwork, AFileThatIsCutShortIsRefused) {
  for (const std::string& file : one_of_each()) {
    for (int tenths = 1; tenths < 10; ++tenths) {
      EXPECT_THROW(measure_artwork(file.substr(0, file.size() * tenths / 10)), InputError)
          << file.substr(0, 4) << tenths;
    }
  }
}

TEST(Artwork, ChangedBytesGiveASizeOrARefusal) {
  Random random(1);
  int refused = 0;
  for (const std::string& file : one_of_each()) {
    for (int trial = 0; trial < 150; ++trial) {
      std::string changed = file;
      for (int i = 0; i < 3; ++i) changed[random.below(size_of(file))] = static_cast<char>(random.below(256));
      try {
        EXPECT_FALSE(measure_artwork(changed).empty());
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, 150);
}

TEST(Artwork, ADamagedPdfIsRefusedUnlessNothingIsLost) {
  const std::string file = pdf_file({marked_page({})});
  EXPECT_THAT(measure_artwork(replaced(file, "startxref\n", "startxref\n1")).front().notes,
              Contains(HasSubstr("repaired")));
  expect_refusal(replaced(file, "3 0 obj", "#######"), "lost");
  expect_refusal(
      pdf_file({marked_page({}, "/XObject<</A 3 0 R>>")}, {stream_object("/Filter/FlateDecode", "not deflated")}),
      "cannot be unpacked");
}

TEST(Artwork, AnEndlessChainOfObjectsIsRefused) {
  std::vector<std::string> chain(2000);
  for (int link = 0; link < size_of(chain); ++link) chain[link] = fmt::format("[{} 0 R]", link + 4);
  expect_refusal(pdf_file({marked_page({}, "/Properties 3 0 R")}, chain), "nested too deeply");
}

TEST(Artwork, ALockedPdfIsRefused) {
  const Scratch scratch;
  scratch.write("a.pdf", pdf_file({marked_page({})}));
  const auto encrypted = [&](const std::string& how) {
    return scratch.run("qpdf --encrypt " + how + " -- a.pdf -").out;
  };
  expect_refusal(encrypted("secret owner 256"), "password");
  expect_refusal(encrypted("'' owner 256 --print=none"), "against printing");
  EXPECT_EQ(sizes_of(encrypted("'' owner 256")), "30x20");
}

}  // namespace
}  // namespace snug
