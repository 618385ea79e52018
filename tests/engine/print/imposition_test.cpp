#include <filesystem>

#include "engine/output/result_file.hpp"
#include "instances/error.hpp"
#include "instances/job/curves/path.hpp"
#include "instances/job/words.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using namespace sample;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr double kTolerance = 0.2;

Vec2 point(Decimal x, Decimal y) { return {x.to_double(), y.to_double()}; }

/// Where the contract puts a point of an item whose outline has these corners.
Vec2 placed_point(const std::vector<Vec2>& corners, const PlacedItem& placed, Vec2 own) {
  const Affine turn = Affine::rotation(placed.rotation);
  Extent box;
  for (const Vec2 corner : corners) box.add(turn(corner));
  return turn(own) - box.low + point(placed.x, placed.y);
}

void expect_corner_marks(const Rendering& page, const Job& job, const PlacedItem& placed) {
  const Item& item = job.items[placed.item];
  const Vec2 size = point(item.width, item.height);
  const std::vector<Vec2> corners{{}, {size.x, 0}, size, {0, size.y}};
  for (int corner = 0; corner < 4; ++corner) {
    const Vec2 inwards{corners[corner].x > 0 ? -kMark : kMark, corners[corner].y > 0 ? -kMark : kMark};
    const Extent expected = extent_between(placed_point(corners, placed, corners[corner]),
                                           placed_point(corners, placed, corners[corner] + inwards));
    const Extent found = page.find(kCorners[corner], expected.grown(1.5));
    EXPECT_TRUE(expected.grown(kTolerance).holds(found) && found.holds(expected.grown(-kTolerance)))
        << fmt::format("{} turned by {}, corner {}: at {} {} to {} {}, not {} {}", item.id, placed.rotation, corner,
                       found.low.x, found.low.y, found.high.x, found.high.y, expected.low.x, expected.low.y);
  }
  EXPECT_EQ(page.at(placed_point(corners, placed, size * 0.5)), kWhite) << item.id;
}

class Imposition : public Printing {
 protected:
  /// One page of 30 × 20 mm from each file, side by side, 40 mm apart from (5, 5).
  Result row_of(const std::vector<std::string>& files, const std::string& more = "") {
    std::vector<std::string> items;
    std::vector<std::string> placements;
    for (int i = 0; i < size_of(files); ++i) {
      write(fmt::format("{}.pdf", i), files[i]);
      items.push_back(fmt::format(R"({{"id": "p{0}", "file": "{0}.pdf", "width": 30, "height": 20}})", i));
      placements.push_back(fmt::format(R"({{"item": "p{}", "x": {}, "y": 5}})", i, 5 + 40 * i));
    }
    return layout(
        fmt::format(R"({} "media": [{{"id": "m", "kind": "sheet", "width": {}, "height": 30}}], "items": [{}])", more,
                    40 * files.size(), joined(items, ",")),
        fmt::format(R"({{"media": "m", "placements": [{}]}})", joined(placements, ",")));
  }
};

TEST_F(Imposition, PutsEveryKindOfArtworkWhereTheResultSays) {
  std::filesystem::create_directory(path("artwork"));
  const auto add = [&](const std::string& name, const std::string& file) {
    write("artwork/" + replaced(name, ".", "_x2."), file);
  };
  const std::string spot = "/Gold cs 1 scn /Half gs 6 6 3 8 re f";
  add("pages.pdf",
      pdf_file({marked_page({.bleed = 3, .more = spot}), marked_page({.bleed = 2, .rotate = 90, .origin = 100}),
                marked_page({.bleed = 3, .rotate = 180, .origin = -31.5}),
                marked_page({.bleed = 3, .rotate = -90, .user_unit = 10}),
                marked_page({.bleed = 5, .rotate = 450, .user_unit = 2.5, .origin = 17})}));
  add("cmyk.jpg", jpeg_file({.exif_dpi = 254, .cmyk = true}));
  add("arithmetic.jpg", jpeg_file({.arithmetic = true}));
  for (int turn = 1; turn <= 8; ++turn)
    add(fmt::format("exif{}.jpg", turn), jpeg_file({.pixels = {.orientation = turn}, .progressive = turn == 2}));
  add("deep.png", png_file({.bits = 16}));
  add("alpha.png", png_file({.bits = 16, .alpha = true, .interlaced = true}));
  add("palette.png", png_file({.bits = 4, .palette = true}));
  add("keyed.png", png_file({.palette = true, .keyed = true}));
  add("scans.tif", tiff_file({{.pixels = {.orientation = 6}, .bits = 16},
                              {.thumbnail = true},
                              {.model = Tiff::Cmyk, .planar = true},
                              {.alpha = true, .tiled = true},
                              {.model = Tiff::Palette, .bits = 4, .tiled = true},
                              {.model = Tiff::Lab},
                              {.jpeg = true}}));
  const Outcome outcome =
      run("snug pack artwork/ --roll 200x150 --gap 1.37 --bleed 2 --margin 1 --effort 5 --threads 1 -o out.pdf -o "
          "r.json && qpdf --check out.pdf");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("bleed is missing"), HasSubstr(" has 0 of 2 mm"), HasSubstr(" and 15 more")));
  EXPECT_THAT(source(), AllOf(HasSubstr("/Gold"), HasSubstr("/ca 0.5"), HasSubstr("/DeviceCMYK")));
  EXPECT_EQ(occurrences(source(), "/Subtype /Form"), 5);

  const Result result = read_result(Json::parse(read("r.json")));
  EXPECT_EQ(result.job.items.size(), 25);
  std::set<int> rotations;
  int with_bleed = 0;
  for (int index = 0; index < size_of(result.plan.nests); ++index) {
    const Rendering page = rendered(index + 1);
    EXPECT_NEAR(page.size().y, result.plan.nests[index].length.to_double(), 0.11);
    for (const PlacedItem& placed : result.plan.nests[index].placements) {
      expect_corner_marks(page, result.job, placed);
      rotations.insert(placed.rotation);
      if (!result.job.items[placed.item].id.starts_with("pages")) continue;
      ++with_bleed;
      EXPECT_EQ(page.at(point(placed.x, placed.y) - Vec2{1.8, 1.8}), kYellow);
      EXPECT_EQ(page.at(point(placed.x, placed.y) + Vec2{-2.3, 8}), kWhite);
    }
  }
  EXPECT_GT(with_bleed, 0);
  EXPECT_EQ(rotations.size(), 2);
}

TEST_F(Imposition, EmbedsAnImageOnceAndUnchanged) {
  std::string profile(200, '\0');
  const std::string jpeg = jpeg_file({{.profile = profile.replace(16, 4, "RGB ")}});
  write("a.jpg", jpeg);
  write("copy.jpg", jpeg);
  write("job.json", R"({"items": [{"id": "a", "file": "a.jpg", "width": 24, "height": 16, "quantity": 499},
                                  {"id": "b", "file": "copy.jpg", "width": 48, "height": 32}]})");
  const Outcome outcome = run("snug pack job.json --sheet A4 --effort 2 --threads 1 -o out.pdf");
  EXPECT_THAT(outcome.err, HasSubstr("b (127 dpi)"));
  EXPECT_EQ(occurrences(read("out.pdf"), jpeg), 1);
  EXPECT_LT(read("out.pdf").size(), jpeg.size() + 8000);
  EXPECT_THAT(source(), HasSubstr("/ICCBased"));
}

TEST_F(Imposition, KeepsBilevelImagesAndBlankAndEncryptedPages) {
  write("plain.pdf", pdf_file({marked_page({})}));
  const Result result =
      row_of({run("qpdf --encrypt '' owner 256 -- plain.pdf -").out, pdf_file({{"/MediaBox[0 0 85.04 56.69]", ""}}),
              tiff_file({{.pixels = {.width = 300, .height = 200}, .model = Tiff::Bilevel, .bits = 1}})});
  EXPECT_EQ(print(result), "");
  const Rendering page = rendered();
  expect_corner_marks(page, result.job, result.plan.nests[0].placements[0]);
  EXPECT_EQ(page.at({87, 7}), Rgb{});
  EXPECT_EQ(page.at({100, 15}), kWhite);
}

TEST_F(Imposition, PrintsOnlyTheLayersAndAnnotationsThatPrint) {
  const std::string drawing = "0 g /OC/A BDC 5 8 3 3 re f EMC /OC/B BDC 10 8 3 3 re f EMC /OC/C BDC 15 8 3 3 re f EMC";
  const std::string layers = pdf_file({marked_page({.more = drawing}, "/Properties<</A 3 0 R/B 4 0 R/C 5 0 R>>")},
                                      {"<</Type/OCG/Name(on)>>", "<</Type/OCG/Name(off)>>",
                                       "<</Type/OCG/Name(guides)/Usage<</Print<</PrintState/OFF>>>>>>"},
                                      "/OCProperties<</OCGs[3 0 R 4 0 R 5 0 R]/D<</OFF[4 0 R]>>>>");
  Page annotated = marked_page({});
  annotated.entries +=
      "/Annots[<</Subtype/Stamp/F 4/Rect[15 20 25 30]/AP<</N 3 0 R>>>> <</Subtype/Stamp/Rect[45 20 55 30]/AP<</N 3 0 "
      "R>>>>]";
  print(row_of({layers, pdf_file({annotated}, {stream_object("/Subtype/Form/BBox[0 0 1 1]", "0 g 0 0 1 1 re f")})}));
  const Rendering page = rendered(1, 100);
  EXPECT_EQ(page.at({11.5, 14.5}), Rgb{});
  EXPECT_EQ(page.at({16.5, 14.5}), kWhite);
  EXPECT_EQ(page.at({21.5, 14.5}), kWhite);
  EXPECT_EQ(page.at({52, 14}), Rgb{});
  EXPECT_EQ(page.at({62.5, 14}), kWhite);
}

TEST_F(Imposition, KeepsGroupsAndAnAgreedOutputIntentAndInventsNone) {
  const auto file = [](const std::string& condition, const std::string& entries) {
    Page page = marked_page({});
    page.entries += entries;
    return pdf_file(
        {page}, {},
        fmt::format("/OutputIntents[<</Type/OutputIntent/S/GTS_PDFX/OutputConditionIdentifier({})>>]", condition));
  };
  EXPECT_EQ(print(row_of({file("FOGRA39", ""), file("FOGRA39", "/Group<</S/Transparency/CS/DeviceCMYK>>")})), "");
  EXPECT_THAT(source(), AllOf(HasSubstr("(FOGRA39)"), HasSubstr("/CS /DeviceCMYK")));
  EXPECT_EQ(occurrences(source(), "/Group"), 1);
  EXPECT_THAT(print(row_of({file("FOGRA39", ""), file("SWOP", "")})), HasSubstr("FOGRA39 in 0.pdf, SWOP in 1.pdf"));
  EXPECT_THAT(source(), Not(HasSubstr("/OutputIntents")));
}

TEST_F(Imposition, SaysWhenBleedIsCutOffAndGivesTheSameBytesAgain) {
  const Result result = row_of({pdf_file({marked_page({.bleed = 3})})});
  EXPECT_THAT(print(result, {.labels = true}), HasSubstr("no --bleed was given: p0 has 3 mm"));
  EXPECT_EQ(result_output(result, OutputKind::Pdf, {.labels = true}).bytes, read("out.pdf"));
}

TEST_F(Imposition, ClipsAShapeToItsOutlineAndBleedAtAnyAngle) {
  const std::string green = "0 1 0 rg -5 -5 40 30 re f 1 0 0 rg 2 2 2 2 re f ";
  write("own.pdf",
        pdf_file({marked_page(
            {.bleed = 3, .rotate = 90, .more = green + "/Cut CS 1 SCN 0.1 w 1 1 m 29 1 l 1 19 l s 6 5 5 5 re S"})}));
  write("none.pdf", pdf_file({marked_page({.bleed = 3, .more = green})}));
  const std::string shape =
      R"("outline": [[1, 1], [29, 1], [1, 19]], "holes": [[[6, 5], [11, 5], [11, 10], [6, 10]]], "angles": [37, 200])";
  const Result result = layout(
      fmt::format(R"("bleed": 1, "media": [{{"id": "m", "kind": "sheet", "width": 90, "height": 45}}],
      "items": [{{"id": "own", "file": "own.pdf", {0}}}, {{"id": "none", "file": "none.pdf", {0}}}])",
                  shape),
      R"({"media": "m", "placements": [{"item": "own", "x": 5, "y": 5, "rotation": 37}, {"item": "none", "x": 50, "y": 5, "rotation": 200}]})");
  EXPECT_EQ(print(result, {.cut_lines = true}), "");
  EXPECT_EQ(occurrences(source(), " S\n") + occurrences(source(), "\nS\n"),
            2);  // the file's own line, and one for the other item
  const Rendering page = rendered();
  for (const PlacedItem& placed : result.plan.nests[0].placements) {
    const auto at = [&](Vec2 own) { return placed_point({{1, 1}, {29, 1}, {1, 19}}, placed, own); };
    const Extent mark = page.find(kCorners[0], Extent{at({3, 3}), at({3, 3})}.grown(1.6));
    EXPECT_LT(norm(mark.centre() - at({3, 3})), kTolerance);
    for (const Vec2 inked : {Vec2{15, 0.2}, {15.4, 10.7}, {6.8, 7.5}}) EXPECT_EQ(page.at(at(inked)), kCorners[1]);
    for (const Vec2 bare : {Vec2{15, -0.2}, {15.7, 11.1}, {8.5, 7.5}, {0.1, 0.1}, {25, 15}})
      EXPECT_EQ(page.at(at(bare)), kWhite);
    EXPECT_NE(page.find({255, 0, 255}, Extent{at({15, 1}), at({15, 1})}.grown(1)).size().x, -Extent::kFar);
  }
}

TEST_F(Imposition, MakesLongNestsInThreeWays) {
  write("a.pdf", pdf_file({marked_page({})}));
  const Result result = layout(
      R"("media": [{"id": "m", "kind": "roll", "width": 40}], "items": [{"id": "a", "file": "a.pdf", "width": 30, "height": 20, "quantity": 2}])",
      R"({"media": "m", "length": 5100, "placements": [{"item": "a", "x": 5, "y": 5040}, {"item": "a", "x": 5, "y": 5070}]})");
  const auto marks_from = [&](int page, double dpi) {
    return Rendering(run(fmt::format("pdftoppm -r {0} -f {1} -l {1} -H 600 out.pdf", dpi, page)).out, 254);
  };
  // The top 60 mm of the nest.
  const PlacedItem upper{0, Decimal::whole(5), Decimal::whole(30)};
  EXPECT_EQ(print(result, {.long_pages = LongPages::Plain}), "");
  expect_corner_marks(marks_from(1, 254), result.job, upper);
  EXPECT_THAT(print(result), HasSubstr("UserUnit"));
  EXPECT_THAT(source(), AllOf(HasSubstr("/UserUnit 2"), HasSubstr("7228.346")));
  // Older versions of poppler take no notice of a UserUnit.
  expect_corner_marks(marks_from(1, marks_from(1, 254).size().x < 30 ? 508 : 254), result.job, upper);
  EXPECT_EQ(print(result, {.long_pages = LongPages::Split}), "");
  expect_corner_marks(rendered(2), result.job, {0, Decimal::whole(5), Decimal::whole(5)});
  const Result banner = layout(
      R"("media": [{"id": "m", "kind": "roll", "width": 40}], "items": [{"id": "a", "width": 30, "height": 11000}])",
      R"({"media": "m", "length": 11000, "placements": [{"item": "a", "x": 0, "y": 0}]})");
  EXPECT_THAT(print(banner, {.long_pages = LongPages::Split}), HasSubstr("through an item"));
  EXPECT_EQ(run("qpdf --show-npages out.pdf").out, "3\n");
}

TEST_F(Imposition, RefusesArtworkThatHasChanged) {
  const Result result = row_of({pdf_file({marked_page({})})});
  write("0.pdf", pdf_file({marked_page({.width = 31})}));
  EXPECT_THAT([&] { print(result); }, testing::ThrowsMessage<InputError>(HasSubstr("0.pdf: the page is 31 × 20 mm")));
  std::filesystem::remove(path("0.pdf"));
  EXPECT_THAT([&] { print(result); }, testing::ThrowsMessage<InputError>(HasSubstr("0.pdf: cannot be read")));
}

}  // namespace
}  // namespace snug
