#include "engine/output/result_file.hpp"
#include "engine/solve/solve.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/job_file.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

class TwoSides : public Printing {
 protected:
  /// A back has a yellow square in its middle.
  TwoSides() {
    // White all round, as a renderer lets a pixel of what lies beyond the trim through.
    const std::string rim = "1 G 6 w -3 -3 36 26 re S ";
    const sample::Page front = sample::marked_page({.more = rim});
    const sample::Page back = sample::marked_page({.more = rim + "1 1 0 rg 13 8 4 4 re f"});
    write("card.pdf", sample::pdf_file({front, back}));
    write("three.pdf", sample::pdf_file({front, back, front}));
    write("front.pdf", sample::pdf_file({front}));
    write("back.pdf", sample::pdf_file({back}));
  }

  Job converted_job(const std::string& words) {
    const Outcome outcome = run("snug convert " + words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_job(Json::parse(outcome.out));
  }

  /// Each item as `id: front/back`, with files by their first letter.
  std::string sides(const std::string& words) {
    std::string text;
    const auto page = [](const std::string& file, int number) {
      return fmt::format("{}{}", file[file.rfind('/') + 1], number);
    };
    for (const Item& item : converted_job(words).items) {
      const auto& back = item.artwork->back;
      text += fmt::format("{}: {}/{}; ", item.id, page(item.artwork->file, item.artwork->page),
                          back ? page(back->file, back->page) : "-");
    }
    return text;
  }

  Result solved(const std::string& words) {
    const Outcome outcome = run("snug " + words + " --effort 50 -o r.json && snug verify r.json");
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    return read_result(Json::parse(read("r.json")));
  }
};

TEST_F(TwoSides, EachBackLiesBehindItsFrontTheRightWayUp) {
  struct Case {
    const char *medium, *edge;
    Vec2 size;
    bool sideways;
  };
  constexpr const char* kUpright = R"("kind": "sheet", "width": 100, "height": 110)";
  constexpr const char* kLying = R"("kind": "sheet", "width": 110, "height": 100)";
  constexpr const char* kRoll = R"("kind": "roll", "width": 110)";
  double worst = 0;
  for (const auto& [medium, edge, size, sideways] :
       {Case{kUpright, "long-edge", {100, 110}, true}, Case{kUpright, "short-edge", {100, 110}, false},
        Case{kLying, "long-edge", {110, 100}, false}, Case{kLying, "short-edge", {110, 100}, true},
        Case{kRoll, "long-edge", {110, 100}, true}}) {
    SCOPED_TRACE(fmt::format("{} {}", medium, edge));
    const Result result = layout(fmt::format(R"("duplex": "{}", "media": [{{"id": "m", {}}}], "items": [
        {{"id": "a", "width": 30, "height": 20, "quantity": 4, "file": "card.pdf", "back": {{"page": 2}}}},
        {{"id": "b", "outline": [[0, 0], [30, 0], [30, 20], [22, 20], [20, 15], [18, 20], [0, 20]], "angles": [30],
          "file": "front.pdf", "back": {{"file": "back.pdf"}}}},
        {{"id": "c", "width": 30, "height": 20, "file": "front.pdf"}}])",
                                             edge, medium),
                                 fmt::format(R"({{"media": "m", "length": {}, "placements": [
        {{"item": "a", "x": 3, "y": 2, "rotation": 0}}, {{"item": "a", "x": 37, "y": 3, "rotation": 90}},
        {{"item": "a", "x": 62, "y": 5, "rotation": 180}}, {{"item": "a", "x": 4, "y": 30, "rotation": 270}},
        {{"item": "b", "x": 40, "y": 40, "rotation": 30}}, {{"item": "c", "x": 5, "y": 70, "rotation": 0}}]}})",
                                             size.y));
    EXPECT_EQ(print(result), "");
    const Rendering front = rendered(1);
    const Rendering back = rendered(2);
    // Poppler may add a row of pixels at the foot, which lifts both sides.
    const double lift = front.size().y - size.y;
    const auto behind = [&, size = size, sideways = sideways](Vec2 at) {
      return sideways ? Vec2{size.x - at.x, at.y} : Vec2{at.x, size.y + 2 * lift - at.y};
    };
    const auto around = [](Vec2 at) { return Extent{at, at}.grown(3.5); };
    for (const PlacedItem& placed : result.plan.nests[0].placements) {
      const Item& item = result.job.items[placed.item];
      const Affine to_front = placing(item, placed);
      EXPECT_EQ(front.at(to_front({15, 10})), sample::kWhite);
      EXPECT_EQ(back.at(behind(to_front({15, 10}))), has_back(item) ? sample::kYellow : sample::kWhite);
      const std::array<Vec2, 4> marks{{{2, 2}, {28, 2}, {28, 18}, {2, 18}}};
      for (int corner = 0; corner < 4 && has_back(item); ++corner) {
        // Behind the lower left corner is the back's lower right one, and so on.
        const Vec2 on_front = front.find(sample::kCorners[corner], around(to_front(marks[corner]))).centre();
        const Vec2 on_back = back.find(sample::kCorners[corner ^ 1], around(behind(on_front))).centre();
        EXPECT_LE(norm(on_back - behind(on_front)), 0.2) << item.id << " at " << placed.rotation;
        worst = std::max(worst, norm(on_back - behind(on_front)));
      }
    }
    EXPECT_EQ(back.at(behind({7, 72})), sample::kWhite);
  }
  RecordProperty("worst_mm", fmt::format("{:.3f}", worst));
}

TEST_F(TwoSides, PagesPairUpOnlyWhenAsked) {
  EXPECT_EQ(sides("card.pdf"), "card p1: c1/-; card p2: c2/-; ");
  EXPECT_THAT(run("snug convert card.pdf").err, HasSubstr("give --duplex"));
  EXPECT_EQ(sides("card.pdf three.pdf front.pdf --duplex short-edge"),
            "card: c1/c2; three p1: t1/t2; three p3: t3/-; front: f1/-; ");
  EXPECT_THAT(run("snug convert three.pdf --duplex long-edge").err, HasSubstr("page 3: no page follows"));
}

TEST_F(TwoSides, AListNamesBacks) {
  write("list.csv",
        "name,file,page,back,back page\na,front.pdf,,back.pdf,\na,front.pdf,,,\nb,card.pdf,,yes,\nc,three.pdf,3,2,\n"
        "d,front.pdf,,three.pdf,2\ne,card.pdf,1,,\n");
  EXPECT_EQ(sides("list.csv"), "a: f1/b1; a (2): f1/-; b: c1/c2; c: t3/t2; d: f1/t2; e: c1/-; ");
  EXPECT_EQ(converted_job("list.csv").duplex, TurningEdge::Long);
  EXPECT_EQ(run("snug pack list.csv --sheet A4 -o back.pdf").status, 2);
}

TEST_F(TwoSides, ABackThatIsUnclearOrOfAnotherSizeIsRefused) {
  write("wide.pdf", sample::pdf_file({sample::marked_page({.width = 32})}));
  for (const auto& [row, cause] :
       {std::pair("front.pdf,,wide.pdf", "is 32 × 20 mm, but its front is 30 × 20 mm"),
        std::pair("front.pdf,,three.pdf", "say which"), std::pair("front.pdf,,yes", "no page 2 for the back"),
        std::pair("card.pdf,2,yes", "page 2 is the back of page 1"),
        std::pair("front.pdf,,lost.pdf", "its back lost.pdf")}) {
    write("list.csv", fmt::format("file,page,back\n{}\n", row));
    const Outcome outcome = run("snug convert list.csv");
    EXPECT_EQ(outcome.status, 2) << row;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

TEST_F(TwoSides, TheCutLineOfABackMustMirrorTheFronts) {
  const auto cut = [](const std::string& points) { return sample::marked_page({.more = "/Cut CS 1 SCN " + points}); };
  const sample::Page front = cut("2 2 m 22 2 l 2 18 l h S");
  write("good.pdf", sample::pdf_file({front, cut("28 2 m 8 2 l 28 18 l h S")}));
  write("bad.pdf", sample::pdf_file({front, front}));
  EXPECT_EQ(run("snug convert good.pdf --duplex long-edge").status, 0);
  EXPECT_THAT(run("snug convert bad.pdf --duplex long-edge").err, HasSubstr("not the mirror image"));
}

TEST_F(TwoSides, MarginsHoldOnBothSides) {
  write("job.json", R"({"duplex": "long-edge", "margin": {"left": 2, "right": 9, "bottom": 12, "top": 1},
      "media": [{"kind": "sheet", "width": 60, "height": 80}],
      "items": [{"id": "a", "width": 30, "height": 20, "file": "card.pdf", "back": {"page": 2}}]})");
  Result result = solve(read_job(Json::parse(read("job.json"))), Command::Pack, {.effort = 50});
  PlacedItem& placed = result.plan.nests[0].placements[0];
  EXPECT_EQ(placed.x.text() + " " + placed.y.text(), "9 12");
  result.job = read_job(Json::parse(read("job.json")));
  EXPECT_EQ(find_fault(result), "");
  placed.x = Decimal::whole(2);
  EXPECT_THAT(find_fault(result), HasSubstr("a margin of the back"));
}

TEST_F(TwoSides, ASavedResultGivesEachNestAFileWithItsBackAndItsMarks) {
  solved("pack three.pdf --duplex long-edge --sheet 70x80 --margin 18 --gap 30");
  ASSERT_EQ(run("snug render r.json --registration-marks --labels -o n%d.pdf && test -f n2.pdf").status, 0);
  for (const std::string name : {"n1.pdf", "n2.pdf"}) {
    write("out.pdf", read(name));
    EXPECT_THAT(text(), HasSubstr("back (turn left to right)"));
    EXPECT_THAT(run("pdfinfo out.pdf").out, testing::ContainsRegex("Pages: +2"));
  }
}

TEST_F(TwoSides, RenderTurnsTheSheetAsTheResultSaysUnlessTold) {
  ASSERT_EQ(run("snug convert card.pdf --duplex long-edge --sheet 70x80 | grep -v duplex > j.json").status, 0);
  solved("pack j.json --duplex short-edge");
  ASSERT_EQ(run("snug render j.json r.json --labels -o out.pdf").status, 0);
  EXPECT_THAT(text(), HasSubstr("top to bottom"));
  ASSERT_EQ(run("snug render r.json --duplex long-edge --labels -o out.pdf").status, 0);
  EXPECT_THAT(text(), HasSubstr("left to right"));
}

TEST_F(TwoSides, RenderRefusesAJobThatWouldLoseOrTurnTheBacks) {
  write("list.csv", "file,page\ncard.pdf,1\n");
  solved("pack list.csv --duplex short-edge --sheet 70x80");
  EXPECT_THAT(run("snug render list.csv r.json -o out.pdf").err, HasSubstr("has a back here, but none in the job"));
  EXPECT_EQ(run("snug render list.csv r.json --duplex short-edge -o out.pdf").status, 0);
  ASSERT_EQ(run("snug convert list.csv --duplex long-edge --sheet 70x80 -o j.json").status, 0);
  EXPECT_THAT(run("snug render j.json r.json -o out.pdf").err,
              HasSubstr("turn short-edge, but the job says long-edge"));
  ASSERT_EQ(run("snug render j.json r.json --duplex long-edge --labels -o out.pdf").status, 0);
  EXPECT_THAT(text(), HasSubstr("left to right"));
}

TEST_F(TwoSides, JobFilesJoinUnlessTheirSheetsTurnDifferently) {
  ASSERT_EQ(run("snug convert card.pdf --duplex short-edge -o short.json && snug convert three.pdf --duplex long-edge "
                "-o long.json && snug convert front.pdf --sheet A4 -o plain.json")
                .status,
            0);
  EXPECT_EQ(converted_job("short.json plain.json").duplex, TurningEdge::Short);
  EXPECT_THAT(run("snug convert short.json long.json").err, HasSubstr("say which with --duplex"));
  EXPECT_EQ(converted_job("short.json long.json --duplex long-edge").duplex, TurningEdge::Long);
  EXPECT_THAT(run("snug convert plain.json card.pdf --duplex long-edge").err,
              HasSubstr("plain.json: --duplex gives no back"));
}

TEST_F(TwoSides, TheNotesTellOfEveryUseOfAPage) {
  write("cut.pdf", sample::pdf_file({sample::marked_page({.more = "/Cut CS 1 SCN 2 2 m 22 2 l 2 18 l h S"}),
                                     sample::marked_page({})}));
  write("list.csv", "file,page,back,back page,scale\nfront.pdf,,three.pdf,2,\nfront.pdf,,,,1:2\ncard.pdf,1,1,,\n");
  EXPECT_THAT(run("snug convert list.csv").err,
              testing::AllOf(HasSubstr("three.pdf: page 2: a back"), HasSubstr("three.pdf: pages 1, 3: not named"),
                             HasSubstr("front.pdf: 30 × 20 mm"), HasSubstr("front.pdf: 60 × 40 mm"),
                             HasSubstr("card.pdf: page 1: its own back")));
  EXPECT_THAT(run("snug convert cut.pdf").err, HasSubstr("give --duplex"));
  EXPECT_THAT(run("snug convert cut.pdf --duplex long-edge").err, HasSubstr("page 2: a back, cut to the mirror image"));
}

TEST_F(TwoSides, CentringKeepsToMarginsPinsDefectsAndZones) {
  const auto corner = [&](const std::string& words) {
    const PlacedItem placed = solved(words + " --centre --no-rotate").plan.nests[0].placements[0];
    return placed.x.text() + " " + placed.y.text();
  };
  EXPECT_EQ(corner("pack --item 30x20 --sheet 100x60 --bleed 2 --guillotine"), "35 20");
  EXPECT_EQ(corner("pack --item 30x20 --sheet 100x60 --margin 0,0,25,0"), "35 25");
  EXPECT_EQ(corner("strips --item 30x20x6 --roll 100"), "5 0");
  EXPECT_EQ(corner("fit --item 30x20:at=1,2 --sheet 100x60"), "1 2");
  EXPECT_EQ(corner("pack --item 30x20 --sheet 100x20 --defect 60,0,40,20"), "26.25 0");
  write("zone.json", R"({"items": [{"id": "a", "width": 30, "height": 20}],
      "rules": [{"kind": "zone", "items": ["a"], "right": 40}]})");
  EXPECT_EQ(corner("pack zone.json --sheet 100x60"), "10 20");
}

}  // namespace
}  // namespace snug
