#include <png.h>

#include "engine/output/result_file.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/job_file.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

class ImageContours : public Printing {
 protected:
  /// A red image of 40 × 30 mm at `--dpi 254`, with this opacity at each place.
  void write_image(const std::function<int(Vec2)>& opacity, const std::string& name = "a.png") {
    png_image image{.version = PNG_IMAGE_VERSION, .width = 400, .height = 300, .format = PNG_FORMAT_RGBA};
    std::vector<png_byte> pixels;
    for (int y = 299; y >= 0; --y) {
      for (int x = 0; x < 400; ++x)
        pixels.insert(pixels.end(), {255, 0, 0, static_cast<png_byte>(opacity({x * 0.1 + 0.05, y * 0.1 + 0.05}))});
    }
    ASSERT_NE(png_image_write_to_file(&image, path(name).c_str(), 0, pixels.data(), 0, nullptr), 0);
  }

  Item traced(const std::string& words) {
    const Outcome outcome = run("snug convert --dpi 254 " + words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    notes_ = outcome.err;
    return read_job(Json::parse(outcome.out)).items.at(0);
  }

  std::string notes_;
};

TEST_F(ImageContours, ARingWithAShadowAndASpeckGetsOneRoundLine) {
  const Vec2 centre{14, 18};
  write_image([&](Vec2 at) {
    const double radius = norm(at - centre);
    return (radius > 4 && radius < 10) || norm(at - Vec2{38.05, 2.05}) < 0.05 ? 255 : radius < 16 ? 80 : 0;
  });
  for (const double offset : {3.0, 0.0, -1.0}) {
    const Item item = traced(fmt::format("a.png --contour={}", offset));
    const Path line = contours_of(item);
    ASSERT_EQ(line.size(), 1);
    EXPECT_LT(line[0].curves.size(), 70);
    for (const Vec2 point : points_along(line[0], 0.005)) ASSERT_NEAR(norm(point - centre), 10 + offset, 0.1);
  }
  EXPECT_THAT(notes_, testing::AllOf(HasSubstr("holes are not cut"), HasSubstr("1 speck")));
}

TEST_F(ImageContours, SeparatePartsHangTogether) {
  write_image([](Vec2 at) { return norm(at - Vec2{5, 5}) < 4 || norm(at - Vec2{34, 24}) < 3 ? 255 : 0; });
  const Polyline line = points_along(contours_of(traced("a.png --contour 1")).at(0), 0.01);
  for (const Vec2 point : {Vec2{0.2, 5}, Vec2{37.8, 24}, Vec2{20, 15}, Vec2{20.5, 14.2}})
    EXPECT_TRUE(encloses(line, point));
  EXPECT_THAT(notes_, HasSubstr("joins its 2 separate parts"));
}

TEST_F(ImageContours, ThePrintLiesWithinItsLineAfterSavingAndInAnotherUnit) {
  write_image([](Vec2 at) { return at.x < 25 && at.y < 12 ? 255 : 0; });
  const Outcome outcome =
      run("snug convert a.png --dpi 254 --contour 2 --sheet 60x50 --margin 5 --unit mm -o j.json && snug pack j.json "
          "--unit in --no-rotate --centre --effort 20 -o r.json && snug render r.json -o out.pdf");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Extent ink = rendered().find(sample::kCorners[0], {{}, {60, 50}});
  EXPECT_LE(norm(ink.low - Vec2{17.5, 19}), 0.25);
  EXPECT_LE(norm(ink.high - Vec2{42.5, 31}), 0.25);
}

TEST_F(ImageContours, ATiffIsTracedUprightAndAnOpaqueImageNotAtAll) {
  write("a.tif", sample::tiff_file({{.pixels = {.orientation = 6}, .bits = 16, .alpha = true}}));
  const Item item = traced("a.tif --contour 1");
  EXPECT_NEAR(item.width.to_double(), 26, 0.15);
  EXPECT_NEAR(item.height.to_double(), 18, 0.15);
  write_image([](Vec2) { return 255; });
  EXPECT_EQ(traced("a.png --contour 1").shape, nullptr);
  EXPECT_THAT(notes_, HasSubstr("no transparency"));
  write_image([](Vec2) { return 0; });
  EXPECT_THAT(run("snug convert a.png --dpi 254 --contour 1").err, HasSubstr("a.png: the image is wholly transparent"));
}

TEST_F(ImageContours, WhatTheLineCutsOffIsNamed) {
  const auto with_wing = [&](double half_height, int opacity) {
    write_image([=](Vec2 at) {
      return at.x < 20 ? 255 : at.x < 35 && std::abs(at.y - 15) < half_height ? opacity : 0;
    });
  };
  with_wing(5, 100);
  traced("a.png --contour 2");
  EXPECT_THAT(notes_, HasSubstr("cuts off faint or thin parts, which reach 13 mm beyond it"));
  with_wing(0.5, 255);
  traced("a.png --contour=-1");
  EXPECT_THAT(notes_, HasSubstr("cuts off faint or thin parts, which reach 15."));
  with_wing(5, 255);
  for (const std::string offset : {"-1", "0", "2"}) {
    traced("a.png --contour=" + offset);
    EXPECT_THAT(notes_, testing::Not(HasSubstr("cuts off"))) << offset;
  }
}

TEST_F(ImageContours, ABackThatTheLineCutsIntoGetsAWarning) {
  write_image([](Vec2 at) { return at.x < 10 || at.y < 10 ? 255 : 0; });
  write_image([](Vec2 at) { return at.x > 30 || at.y < 10 ? 255 : 0; }, "mirrored.png");
  write_image([](Vec2) { return 0; }, "blank.png");
  const auto printed = [&](const std::string& back, int offset) {
    write("list.csv", "file,back\na.png," + back + "\n");
    const Outcome outcome =
        run(fmt::format("snug pack list.csv --dpi 254 --contour={} --sheet 60x60 --bleed 1 --no-rotate --centre "
                        "--make-bleed --effort 20 "
                        "-o r.json && snug render r.json -o out.pdf",
                        offset));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  };
  EXPECT_THAT(printed("a.png", 3), HasSubstr("their outline: the back of a by up to 17 mm"));
  EXPECT_THAT(printed("blank.png", 3), testing::Not(HasSubstr("Warning")));
  EXPECT_THAT(printed("mirrored.png", -3), testing::Not(HasSubstr("Warning")));
  EXPECT_THAT(printed("mirrored.png", 3), testing::Not(HasSubstr("Warning")));
  // Bleed that is made must not fill the white rim of the finished item.
  const Extent ink = rendered(2).find(sample::kCorners[0], {{}, {60, 60}});
  EXPECT_LE(norm(ink.low - Vec2{10, 15}), 0.3);
  EXPECT_LE(norm(ink.high - Vec2{50, 45}), 0.3);
}

TEST_F(ImageContours, AJobFileWithSizesSaysThatItIsNotTraced) {
  write("j.json", R"({"items": [{"id": "a", "width": 40, "height": 30, "file": "a.png"}]})");
  EXPECT_EQ(traced("j.json --contour 2").shape, nullptr);
  EXPECT_THAT(notes_, HasSubstr("j.json: --contour traces no item that has a size here"));
}

TEST_F(ImageContours, BleedIsMirroredAtEachEdgeAndCorner) {
  write("a.pdf", sample::pdf_file({sample::marked_page({.width = 24, .height = 16})}));
  write("a.png", sample::png_file({}));
  for (const std::string file : {"a.pdf", "a.png"}) {
    const Outcome outcome = run("snug pack " + file +
                                " --sheet 38x30 --margin 1 --bleed 6 --no-rotate --make-bleed -o r.json && snug render "
                                "r.json -o out.pdf");
    EXPECT_THAT(outcome.err, testing::Not(HasSubstr("Warning")));
    const Rendering page = rendered();
    const std::array<Vec2, 4> corners{{{7, 7}, {31, 7}, {31, 23}, {7, 23}}};
    for (int corner = 0; corner < 4; ++corner) {
      const Extent square = Extent{corners[corner], corners[corner]}.grown(sample::kMark);
      const Extent found = page.find(sample::kCorners[corner], square.grown(1.5));
      EXPECT_TRUE(square.grown(0.3).holds(found) && found.holds(square.grown(-0.4))) << file << corner;
      for (const Vec2 way : {Vec2{2, 2}, Vec2{-2, 2}, Vec2{2, -2}, Vec2{-2, -2}, Vec2{}})
        EXPECT_EQ(page.at(corners[corner] + way), sample::kCorners[corner]);
    }
  }
}

}  // namespace
}  // namespace snug
