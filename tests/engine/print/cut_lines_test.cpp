#include "instances/read/artwork/cut_contour.hpp"
#include "support/drawings.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kDiamond = "15 1 m 29 10 l 15 19 l 1 10 l s ";

/// A page of 30 × 20 mm. Its lines have the ink `/Cut`, or `/Other`, whose name is given.
std::string die_cut(const std::string& lines, const std::string& other = "Unused",
                    const std::vector<std::string>& objects = {}, const sample::Marked& form = {}) {
  sample::Marked spec = form;
  spec.more = "0.1 w /Cut CS 1 SCN " + lines;
  sample::Page page = sample::marked_page(spec, objects.empty() ? "" : "/XObject<</Die 3 0 R>>");
  page.entries = replaced(page.entries, "/Gold[/Separation/Gold", "/Other[/Separation/" + other);
  page.contents = replaced(page.contents, "/Gold", "/Other");
  return sample::pdf_file({page}, objects);
}

class CutInks : public Printing {
 protected:
  Reading reading_of(const std::string& file, const ReadOptions& options = {}) {
    write("a.pdf", file);
    return read_inputs({path("a.pdf")}, options);
  }

  std::string outcome(const std::string& file, const ReadOptions& options = {}) {
    const Reading reading = reading_of(file, options);
    return parts_in(reading) + ": " + marks_in(reading.job.items[0]);
  }

  /// The inks that out.pdf names.
  std::string inks(const std::string& file, const std::string& flags) {
    write("a.pdf", file);
    const Outcome made =
        run("snug pack a.pdf --sheet 40x30 --margin 5 --no-rotate -o r.json " + flags.substr(0, flags.find('|')) +
            " && snug render r.json -o out.pdf " + flags.substr(flags.find('|') + 1) +
            " && gs -q -r100 -o sep.tif -sDEVICE=tiffsep out.pdf && ls sep* && rm sep*");
    EXPECT_EQ(made.status, 0) << made.err;
    std::vector<std::string> names;
    for (const std::string_view line : split(made.out, '\n')) {
      const std::string_view ink = line.substr(0, line.find(')')).substr(line.starts_with("sep(") ? 4 : 0);
      if (line.starts_with("sep(") && !is_one_of(ink, "cyan|magenta|yellow|black")) names.emplace_back(ink);
    }
    std::ranges::sort(names);
    return joined(names, ", ");
  }
};

TEST_F(CutInks, GiveTheOutlineThroughFormsAndTurns) {
  const std::string form =
      sample::stream_object("/Subtype/Form /BBox[0 0 99 99] /Matrix[2 0 0 2 3 1]", "0 0 m 10 0 l 0 8 l s 1 1 2 2 re S");
  const std::string file =
      die_cut("/Die Do 0 G 0 0 5 5 re S", "Unused", {form}, {.rotate = 270, .user_unit = 2, .origin = 40});
  const Item item = reading_of(file).job.items[0];
  const auto vertex = [](int x, int y) { return Vertex{Decimal::whole(x), Decimal::whole(y)}; };
  EXPECT_THAT(item.shape->outline, testing::UnorderedElementsAre(vertex(3, 1), vertex(23, 1), vertex(3, 17)));
  EXPECT_EQ(outcome(file), "a 20x16: trace CutContour; edge CutContour");
  EXPECT_EQ(outcome(file, {.first_release = true}), "a 20x16 o1: ");
  EXPECT_EQ(outcome(file, {.pens = {.cut = {"CutContour"}}}), "a 20x16 o1: edge CutContour *2");
}

TEST_F(CutInks, AreKnownByTheirUsualNamesOrByAFlag) {
  const std::string lines = std::string("/Other CS 1 SCN ") + kDiamond;
  for (const std::string name : {"CutContour1", "cut#20contour", "PerfCutContour", "Thru-cut", "KissCut", "Dieline"})
    EXPECT_EQ(outcome(die_cut(lines, name)), "a 28x18: edge " + replaced(name, "#20", " "));
  EXPECT_EQ(outcome(die_cut(lines, "Knife")), "a 30x20: ");
  EXPECT_EQ(outcome(die_cut(lines, "Knife"), {.cut_inks = {"knife"}}), "a 28x18: edge Knife");
  EXPECT_EQ(outcome(die_cut("13 8 4 4 re S " + lines, "PerfCutContour")),
            "a 28x18: trace CutContour; edge PerfCutContour");
  EXPECT_EQ(outcome(die_cut(lines + "13 8 4 4 re S", "Thru-cut")), "a 28x18 o1: edge Thru-cut *2");
}

TEST_F(CutInks, AllReachTheCutterWhereTheyAreNoOneShape) {
  EXPECT_EQ(outcome(die_cut("0 0 30 20 re 5 5 5 5 re S")), "a 30x20: trace CutContour; edge CutContour");
  EXPECT_EQ(outcome(die_cut("1 1 5 5 re 9 9 5 5 re S")), "a 30x20: trace CutContour *2; edge plain");
  EXPECT_EQ(outcome(die_cut("2 2 26 16 re 90 0 9 9 re S")), "a 26x16: edge CutContour");
  EXPECT_EQ(outcome(die_cut("90 0 9 9 re S")), "a 30x20: ");
  const Reading open = reading_of(die_cut("1 1 m 9 1 l 9 9 l 1 9 l 1 3 l S"));
  EXPECT_EQ(marks_in(open.job.items[0]), "trace CutContour; edge plain");
  EXPECT_THAT(notes_of(open), HasSubstr("is open: it starts at x = 1"));
  const std::string loop = sample::stream_object("/Subtype/Form /BBox[0 0 9 9]", "/Die Do /Die Do");
  EXPECT_THAT(notes_of(reading_of(die_cut("/Die Do", "Unused", {loop}))), HasSubstr("too complex"));
}

TEST_F(CutInks, ALineThatEndsOnItsStartIsClosed) {
  for (const auto& [end, closed] : {std::pair{"10", true}, {"9.994", true}, {"8", false}}) {
    write("a.pdf", die_cut(fmt::format("12 10 m 12 14 18 14 18 10 c 18 6 12 6 12 {} c S {}", end, kDiamond)));
    write("a.svg", fmt::format(R"(<svg width="30mm" height="20mm" viewBox="0 0 30 20" fill="none" stroke="red">
        <path d="M15 1L29 10L15 19L1 10Z"/><path d="M12 10C12 14 18 14 18 10C18 6 12 6 12 {}" stroke="blue"/></svg>)",
                               end));
    for (const std::string file : {"a.pdf", "a.svg"}) {
      ASSERT_EQ(run("snug pack " + file + " --sheet 40x30 -o cut-%d.dxf -o cut-%d.svg").status, 0);
      EXPECT_THAT(read("cut-1.dxf"), HasSubstr(closed ? " 70\r\n9\r\n 71" : " 70\r\n8\r\n 71")) << file << end;
      EXPECT_EQ(occurrences(read("cut-1.svg"), "Z\""), closed ? 2 : 1) << file << end;
    }
  }
}

TEST_F(CutInks, KeepThePrintWithinAnInnerLine) {
  write("a.pdf", die_cut(std::string("1 0 0 rg 13 8 4 4 re f 12 7 6 6 re S ") + kDiamond));
  ASSERT_EQ(run("snug pack a.pdf --sheet 28x18 --no-rotate -o out.pdf -o cut.dxf").status, 0);
  EXPECT_EQ(rendered().at({14, 9}), sample::kCorners[0]);
  EXPECT_EQ(occurrences(read("cut.dxf"), "  8\r\nCutContour\r\n"), 2);
}

TEST_F(CutInks, CutLinesLeaveAStrokeInTheInkThatWasAskedFor) {
  const std::string other = std::string("/Other CS 1 SCN ") + kDiamond;
  EXPECT_THAT(inks(die_cut(other, "cut#20contour"), "| --cut-lines"), HasSubstr("CutContour"));
  EXPECT_EQ(occurrences(source(), "/CutContour CS"), 1);
  EXPECT_THAT(inks(die_cut(other, "Knife"), "--cut-ink Knife | --line-ink 'My Cut'"),
              AllOf(HasSubstr("Knife"), HasSubstr("My Cut")));
  inks(die_cut("/Cut cs 1 scn 15 1 m 29 10 l 15 19 l f"), "| --cut-lines");
  EXPECT_EQ(occurrences(source(), "/CutContour CS"), 1);
  // A line that is there in that ink is not cut twice.
  for (const std::string& lines : {std::string(kDiamond), "13 8 4 4 re S " + other}) {
    inks(die_cut(lines, "PerfCutContour"), "| --cut-lines");
    EXPECT_THAT(source(), Not(HasSubstr("/CutContour CS")));
  }
}

TEST_F(CutInks, AFileWhoseLineHasMovedIsRefused) {
  write("a.pdf", die_cut(kDiamond));
  ASSERT_EQ(run("snug pack a.pdf --roll 50 -o r.json").status, 0);
  write("a.pdf", die_cut("15 1 m 29 4 l 15 19 l 1 10 l s"));
  EXPECT_THAT(run("snug render r.json -o out.pdf").err,
              HasSubstr("its CutContour line is no longer that of item \"a\""));
}

}  // namespace
}  // namespace snug
