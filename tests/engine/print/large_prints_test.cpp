#include "engine/output/result_file.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/job_file.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

class LargePrints : public Printing {
 protected:
  /// No two stretches of a slanted stripe look alike.
  LargePrints() {
    const auto striped = [](const std::string& lines) {
      return sample::marked_page({.width = 90, .height = 50, .more = "3 w " + lines});
    };
    write("wall.pdf", sample::pdf_file({striped("1 0 0 RG 0 9 m 90 44 l S 0 0 1 RG 20 50 m 55 0 l S"),
                                        striped("0 1 0 RG 0 40 m 90 8 l S 0 0 1 RG 30 0 m 70 50 l S")}));
  }

  Job job_from_words(const std::string& words) {
    const Outcome outcome = run("snug convert " + words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_job(Json::parse(outcome.out));
  }

  std::string panels(const std::string& words) {
    const Job job = job_from_words(words);
    return fmt::format("{} of {}x{}", job.items.size(), job.items[0].width.text(), job.items[0].height.text());
  }

  /// Places that differ, other than within 0.2 mm of where the original's colour changes.
  static int misses(const Rendering& original, const Extent& window, const std::function<sample::Rgb(Vec2)>& printed) {
    int count = 0;
    for (int row = 0; row < window.size().y * 2 - 1; ++row) {
      for (int column = 0; column < window.size().x * 2 - 1; ++column) {
        const Vec2 at = window.low + Vec2{0.25 + column * 0.5, 0.25 + row * 0.5};
        const std::array<Vec2, 5> near{{{}, {0.2, 0}, {-0.2, 0}, {0, 0.2}, {0, -0.2}}};
        const Vec2 on_page = at + Vec2{5, 5};  // its MediaBox is so much larger
        const auto is_alike = [&](Vec2 by) { return original.at(on_page + by) == original.at(on_page); };
        count += std::ranges::all_of(near, is_alike) && printed(at) != original.at(on_page) ? 1 : 0;
      }
    }
    return count;
  }
};

TEST_F(LargePrints, PanelsJoinIntoTheOriginalOnBothSides) {
  write("out.pdf", read("wall.pdf"));
  const std::array originals{rendered(1), rendered(2)};
  for (const auto& [media, count] : {std::pair("--roll 44", 3), std::pair("--sheet 45x40", 6)}) {
    // The job goes through a file and a change of unit, and the result through another file.
    const Outcome outcome = run(
        fmt::format("snug convert wall.pdf --duplex long-edge {} --tile 6 --gap 2 --bleed 1 -o j.json && snug convert "
                    "j.json --unit "
                    "cm -o k.json && snug pack k.json --unit mm --effort 50 -o r.json && snug render r.json -o out.pdf",
                    media));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const Result result = read_result(Json::parse(read("r.json")));
    double area = 0;
    Extent covered;
    for (int nest = 0; nest < size_of(result.plan.nests); ++nest) {
      const Rendering front = rendered(2 * nest + 1);
      const Rendering back = rendered(2 * nest + 2);
      const Vec2 sheet{result.job.media[0].width.to_double(), result.plan.nests[nest].length.to_double()};
      const bool sideways = result.job.media[0].roll;
      for (const PlacedItem& placed : result.plan.nests[nest].placements) {
        const Item& item = result.job.items[placed.item];
        EXPECT_EQ(placed.rotation, result.plan.nests[0].placements[0].rotation);
        const Vec2 corner{item.panel->x.to_double(), item.panel->y.to_double()};
        const Extent window{corner, corner + Vec2{item.width.to_double(), item.height.to_double()}};
        const Affine to_sheet = placing(item, placed) * Affine::translation(corner * -1);
        EXPECT_EQ(misses(originals[0], window, [&](Vec2 at) { return front.at(to_sheet(at)); }), 0) << item.id;
        const auto on_back = [&](Vec2 at) {
          const Vec2 spot = to_sheet({90 - at.x, at.y});
          return back.at(sideways ? Vec2{sheet.x - spot.x, spot.y} : Vec2{spot.x, sheet.y - spot.y});
        };
        EXPECT_EQ(misses(originals[1], {{90 - window.high.x, corner.y}, {90 - corner.x, window.high.y}}, on_back), 0);
        covered.add(window);
        area += item.area().to_double();
      }
    }
    EXPECT_LE(size_of(result.job.items), count);
    EXPECT_EQ(covered.size(), (Vec2{90, 50}));
    EXPECT_GE(area, (90 + 2 * 6) * 50);
  }
}

TEST_F(LargePrints, PanelsRunTheCheaperWayAndCrossOnlyIfTheyMust) {
  EXPECT_EQ(panels("--item 4000x2000 --roll 1600 --tile 20"), "3 of 1346.7x2000");
  EXPECT_EQ(panels("--item 3300x3100 --roll 1600 --tile 20"), "2 of 3300x1560");
  EXPECT_EQ(panels("--item 3300x3100 --roll 1600 --tile 20 --no-rotate"), "3 of 1113.4x3100");
  EXPECT_EQ(panels("--item 3180x2000 --roll 1600 --tile 20"), "2 of 1600x2000");
  EXPECT_EQ(panels("--item 1900x1300 --sheet 700x1000 --tile 20"), "4 of 960x660");
  EXPECT_EQ(panels("--item 4000x1500 --roll 1600 --tile 20"), "1 of 4000x1500");
  EXPECT_EQ(job_from_words("--item 1700x1700 --roll 1600x1600 --tile 20").rules.at(0).kind, RuleKind::SameTurn);
}

TEST_F(LargePrints, RefusalsSayWhatToDo) {
  write("shape.json", R"({"items": [{"id": "a", "outline": [[0, 0], [90, 0], [0, 90]]}]})");
  EXPECT_THAT(run("snug pack --item 90x50 --roll 40").out, HasSubstr("--tile OVERLAP"));
  EXPECT_THAT(run("snug fit --item 90x50 --sheet 40x40").out, testing::EndsWith("(40 × 40 mm).\n"));
  EXPECT_THAT(run("snug pack --item 90x50 --roll 40 --tile 40").err, HasSubstr("with an overlap of 40 mm"));
  EXPECT_THAT(run("snug pack shape.json --roll 40 --tile 5").err, HasSubstr("only a plain rectangle"));
}

TEST_F(LargePrints, TheTicketHasAnAssemblyMap) {
  ASSERT_EQ(run("snug pack wall.pdf --duplex long-edge --roll 44 --tile 6 --effort 50 --report out.pdf").status, 0);
  EXPECT_THAT(text(),
              testing::AllOf(HasSubstr("Assembly of wall"), HasSubstr("overlap by about 6 mm"), HasSubstr("28 to 62")));
}

TEST_F(LargePrints, ArtworkIsEnlargedOnlyWhenTheListSaysSo) {
  write("small.pdf", sample::pdf_file({sample::marked_page({.bleed = 1})}));
  write("list.csv", "file,scale,width,height,rotate\nsmall.pdf,1:3,90,60,no\n");
  ASSERT_EQ(run("snug pack list.csv --sheet 96x66 --bleed 3 -o r.json && snug render r.json -o out.pdf").status, 0);
  const Rendering page = rendered();
  const Extent mark = page.find(sample::kCorners[1], {{50, 0}, {96, 30}});
  EXPECT_LE(norm(mark.low - Vec2{81, 3}) + norm(mark.high - Vec2{93, 15}), 0.3);
  EXPECT_EQ(page.at({0.5, 30}), sample::kYellow);
  write("list.csv", "file,width,height\nsmall.pdf,90,60\n");
  EXPECT_THAT(run("snug pack list.csv --roll 99 -o out.pdf").err, HasSubstr("never scaled"));
  write("list.csv", "file,scale\nsmall.pdf,10\n");
  EXPECT_THAT(run("snug convert list.csv").err, HasSubstr("row 2: column \"scale\": \"10\" is no scale"));
}

TEST_F(LargePrints, AScaleThatASpreadsheetMayHaveChangedIsRefused) {
  const auto list_with = [&](const std::string& scale) { write("list.csv", "file;page;scale\nwall.pdf;1;" + scale); };
  for (const auto& [scale, width] : {std::pair("01:10:00", "900"), std::pair("02:01:00", "45"),
                                     std::pair("1:100", "9000"), std::pair("1:2,5", "225"), std::pair("2:3", "135")}) {
    list_with(scale);
    EXPECT_EQ(job_from_words("list.csv").items.at(0).width.text(), width);
  }
  for (const char* scale : {"2:40", "03:05:00", "1:1,000", "1:1.000"}) {
    list_with(scale);
    EXPECT_THAT(run("snug convert list.csv").err, HasSubstr("is no scale")) << scale;
  }
}

TEST_F(LargePrints, CutLinesGrowWithTheirArtwork) {
  write("cut.pdf", sample::pdf_file({sample::marked_page({.more = "/Cut CS 1 SCN 2 2 m 22 2 l 2 18 l h S"})}));
  write("list.csv", "file,scale\ncut.pdf,1:10\n");
  EXPECT_NEAR(job_from_words("list.csv").items[0].width.to_double(), 200, 0.01);
  EXPECT_EQ(run("snug pack list.csv --roll 300 --effort 50 -o r.json && snug render r.json -o out.pdf").status, 0);
}

}  // namespace
}  // namespace snug
