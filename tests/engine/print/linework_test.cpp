#include "engine/output/dxf.hpp"
#include "engine/output/svg.hpp"
#include "instances/random.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/svg/svg_markup.hpp"
#include "instances/read/drawings/svg/svg_reader.hpp"
#include "instances/read/job_file.hpp"
#include "support/drawings.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A line by its layer, its colour, and points along it.
struct Trace {
  std::string layer, colour;
  std::vector<Vec2> points;
};

double farthest_from(const std::vector<Vec2>& points, const std::vector<Vec2>& line) {
  double farthest = 0;
  for (const Vec2 point : points) {
    double nearest = Extent::kFar;
    for (std::size_t i = 1; i < line.size(); ++i)
      nearest = std::min(nearest, Chord{line[i - 1], line[i]}.distance(point));
    farthest = std::max(farthest, nearest);
    if (farthest > 1) break;
  }
  return farthest;
}

/// One curve of each kind, or a closed one, within 4 of `at`.
Subpath random_line(Random& random, Vec2 at) {
  const auto point = [&] { return at + Vec2{8 * random.unit() - 4, 8 * random.unit() - 4}; };
  const double kind = random.unit();
  if (kind < 0.25) return {{Curve::line(at - Vec2{4, 0}, at + Vec2{4, 4 * random.unit()})}};
  if (kind < 0.5) return {{Curve::cubic(at - Vec2{4, 0}, point(), point(), at + Vec2{4, 0})}};
  if (kind < 0.75) return {{Curve::arc(at, {3, 0}, {0, 3}, 6 * random.unit(), 1 + 3 * random.unit())}};
  return ellipse_subpath(at, {3, random.chance(0.5) ? 3 : 1 + random.unit()});
}

/// ezdxf, which is not ours, gives each entity as its layer, its colour and points.
constexpr const char* kDxfLister = R"(import sys, ezdxf
from ezdxf import path, colors
drawing = ezdxf.readfile(sys.argv[1])
assert not drawing.audit().has_errors
for entity in drawing.modelspace():
    own = drawing.layers.get(entity.dxf.layer) if entity.dxf.color == 256 else entity
    rgb = own.rgb or ((0, 0, 0) if own.dxf.color == 7 else colors.aci2rgb(own.dxf.color))
    points = path.make_path(entity).flattening(0.002)
    print(entity.dxf.layer, "#%02x%02x%02x" % tuple(rgb), *(f"{p.x} {p.y}" for p in points))
)";

class DrawnOutput : public Printing {
 protected:
  std::vector<Trace> traces_of_dxf(const std::string& name) {
    write("list.py", kDxfLister);
    const Outcome listed = run("/usr/bin/python3 list.py " + name);
    EXPECT_EQ(listed.err, "");
    std::vector<Trace> traces;
    for (const std::string_view line : split(trimmed(listed.out), '\n')) {
      const std::size_t colour = line.find('#');
      Trace& trace =
          traces.emplace_back(Trace{std::string(line.substr(0, colour - 1)), std::string(line.substr(colour, 7))});
      for (NumberScanner in(line.substr(colour + 7)); !in.rest().empty();) trace.points.push_back(in.point());
    }
    return traces;
  }

  /// Of the file for one nest, which has one element to a line.
  static std::vector<Trace> traces_of_svg(const std::string& text, double height) {
    const auto attribute = [](std::string_view line, const std::string& name) {
      line.remove_prefix(line.find(name + "=\"") + name.size() + 2);
      return std::string(line.substr(0, line.find('"')));
    };
    std::vector<Trace> traces;
    std::string layer;
    for (const std::string_view line : split(text, '\n')) {
      if (line.starts_with("<g inkscape") || line == "</g>") layer = line == "</g>" ? "" : attribute(line, "label");
      for (const Subpath& drawn : line.starts_with("<path") ? parse_path_data(attribute(line, " d")) : Path())
        traces.push_back(
            {layer, attribute(line, "stroke"), points_along(transformed({drawn}, {1, 0, 0, -1, 0, height})[0], 0.002)});
    }
    return traces;
  }

  static void expect_each_once(std::vector<Trace> wanted, const std::vector<Trace>& found, double slack) {
    for (const Trace& trace : found) {
      const auto match = std::ranges::find_if(wanted, [&](const Trace& one) {
        return one.layer == trace.layer && one.colour == trace.colour &&
               farthest_from(one.points, trace.points) < slack && farthest_from(trace.points, one.points) < slack;
      });
      ASSERT_NE(match, wanted.end()) << trace.layer << " " << trace.colour << " at " << trace.points[0].x << ", "
                                     << trace.points[0].y;
      wanted.erase(match);
    }
    EXPECT_EQ(wanted.size(), 0);
  }

  /// What rsvg-convert makes of the file, at ten pixels to the millimetre.
  Rendering picture_of(const std::string& name) {
    EXPECT_EQ(run("rsvg-convert -f pdf -o out.pdf " + name).status, 0);
    return rendered();
  }
};

TEST_F(DrawnOutput, HoldsEveryCurveOnceForEachCopyMovedRigidlyInItsPen) {
  const std::vector<std::pair<std::string, std::string>> pens{
      {"Cut", "#ff0000"}, {"Score", "#0000ff"}, {"Score", "#00ff00"}, {"Other", "#ff00ff"}, {"Pocket", "#000000"}};
  constexpr int kParts = 12, kCopies = 2;
  constexpr double kCell = 100;
  Random random(19);
  std::string body;
  std::vector<std::vector<std::pair<int, Subpath>>> parts(kParts);
  for (int index = 0; index < kParts; ++index) {
    const Vec2 middle{kCell * index, 0};
    const double radius = 26 + index;
    parts[index] = {{0, index % 2 == 0 ? ellipse_subpath(middle, {radius, 27})
                                       : polygon_subpath({middle + Vec2{-radius, -20}, middle + Vec2{radius, -22},
                                                          middle + Vec2{20, 25}, middle + Vec2{-22, 20}})}};
    for (int cell = 0; cell < 9; ++cell) {
      const int row = cell / 3;
      parts[index].emplace_back(static_cast<int>(random.unit() * 5),
                                random_line(random, middle + Vec2{cell % 3 - 1.0, row - 1.0} * 10));
    }
    for (const auto& [pen, line] : parts[index]) {
      body += fmt::format("<g inkscape:groupmode='layer' inkscape:label='{}'><path stroke='{}' d='{}'/></g>",
                          pens[pen].first, pens[pen].second, path_data(transformed({line}, Affine::scaling(1, -1))));
    }
  }
  const Job job =
      read_svg("<svg width='1mm' height='1mm' viewBox='0 0 1 1' fill='none' stroke-width='.1'>" + body + "</svg>", {})
          .job;
  ASSERT_EQ(job.items.size(), kParts);

  Result result{.job = job, .status = Status::Feasible};
  result.job.media = {{.id = "sheet", .width = number("1300"), .length = number("300")}};
  result.plan.nests = {{.length = number("300")}};
  std::vector<Trace> wanted;
  for (int copy = 0; copy < kParts * kCopies; ++copy) {
    const int item = copy % kParts;
    const PlacedItem placed{item, Decimal::whole(100 * item), Decimal::whole(100 * (copy / kParts)),
                            static_cast<int>(random.unit() * 360)};
    result.plan.nests[0].placements.push_back(placed);
    const Affine move =
        placing(job.items[item], placed) * Affine::translation(extent_of(parts[item][0].second).low * -1);
    for (const auto& [pen, line] : parts[item])
      wanted.push_back({pens[pen].first, pens[pen].second, points_along(transformed({line}, move)[0], 0.002)});
  }
  // As it is after it was saved.
  JsonWriter saved;
  write_job(saved, result.job);
  result.job = read_job(Json::parse(saved.finish()));
  expect_each_once(wanted, traces_of_svg(svg_output(result, {.nest = 0}).bytes, 300), 0.005);
  for (const bool r12 : {false, true}) {
    write("out.dxf", dxf_output(result, {.nest = 0, .dxf_r12 = r12}).bytes);
    expect_each_once(wanted, traces_of_dxf("out.dxf"), 0.03);
  }
}

constexpr const char* kSticker =
    R"x(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="40mm" height="30mm" viewBox="0 0 80 60">
<style>.a{fill:url(#g)} stop{stop-color:red}</style><linearGradient id="g"><stop offset=".5"/><stop offset=".5" style="stop-color:blue"/></linearGradient>
<clipPath id="c"><circle cx="40" cy="30" r="28"/></clipPath><symbol id="s" viewBox="0 0 1 1"><rect width="9" height="1" onclick="steal()"/></symbol>
<g clip-path="url(#c)"><rect class="a" width="80" height="59"/><use xlink:href="#s" x="30" y="10" width="8" height="8" fill="#0f0"/><script>steal()</script></g></svg>)x";

TEST_F(DrawnOutput, ShowsAStickerAsItsFileDoesInEveryTurn) {
  write("s.svg", kSticker);
  const Outcome made = run("snug pack s.svg --sheet 30x30 --margin 1 --angles 90 -o cut-%d.svg -o flat.pdf");
  EXPECT_THAT(made.err, HasSubstr("in flat colours"));
  EXPECT_THAT(read("cut-1.svg"), Not(HasSubstr("steal")));
  const Rendering page = picture_of("cut-1.svg");
  EXPECT_EQ(page.at({15, 8}), sample::kCorners[0]);
  EXPECT_EQ(page.at({15, 22}), sample::kCorners[3]);
  EXPECT_EQ(page.at({2, 2}), sample::kWhite);
  const Extent green = page.find(sample::kCorners[1], {{}, {30, 30}});
  EXPECT_LT(norm(green.low - Vec2{5, 10}) + norm(green.high - Vec2{9, 14}), 0.3);
}

TEST_F(DrawnOutput, KeepsPrintOffTheNeighboursAndOutOfHolesThatHoldThem) {
  write(
      "s.svg",
      R"(<svg width="99mm" height="99mm" viewBox="0 0 99 99"><rect x="1" y="1" width="44" height="44" fill="red"/><circle cx="7" cy="7" r="1" fill="blue"/>
      <g id="cut" fill="none" stroke="#000" stroke-width=".1"><path d="M3 3h40v40h-40zM13 13h20v20h-20z"/></g></svg>)");
  ASSERT_EQ(run("snug fit s.svg --item 10x10 --sheet 50x50 --margin 4 --bleed 1 -o cut-%d.svg -o drawn.pdf && cp "
                "drawn.pdf out.pdf")
                .status,
            0);
  for (const Rendering& page : {rendered(), picture_of("cut-1.svg")}) {
    const Extent red = page.find(sample::kCorners[0], {{}, {50, 50}});
    EXPECT_LT(norm(red.low - Vec2{4, 4}) + norm(red.high - Vec2{46, 46}), 0.3);
    EXPECT_EQ(page.at({15.5, 25}), sample::kCorners[0]);
    EXPECT_EQ(page.at({16.5, 25}), sample::kWhite);
  }
}

TEST_F(DrawnOutput, EndsAStrokedBackgroundAtThePartsEdge) {
  write(
      "s.svg",
      R"(<svg width="99mm" height="99mm" viewBox="0 0 99 99"><rect width="60" height="60" fill="red" stroke="blue"/><circle cx="30" cy="30" r="3" fill="#0f0"/>
      <circle id="CutContour" cx="30" cy="30" r="20" fill="none" stroke="#000" stroke-width=".1"/></svg>)");
  ASSERT_EQ(run("snug fit s.svg --sheet 70x70 --margin 15 -o out.pdf").status, 0);
  EXPECT_EQ(rendered().at({35, 50}), sample::kCorners[0]);
  EXPECT_EQ(rendered().at({5, 35}), sample::kWhite);
}

TEST_F(DrawnOutput, KeepsTextAsTextAndRoomForTicks) {
  write(
      "t.svg",
      R"(<svg width="99mm" height="99mm" viewBox="0 0 99 99"><rect width="60" height="20" fill="none" stroke="red" stroke-width=".1"/>
      <g inkscape:groupmode="layer" inkscape:label="Mark: &quot;a/b&quot;"><text x="5" y="12" font-size="6">&lt;é&amp;%%d</text><path d="M50 15v8" stroke="blue"/></g></svg>)");
  const Outcome made = run("snug pack t.svg t.svg --roll 70 --no-rotate --gap 1 -o n.svg -o n.dxf -o out.pdf --json");
  EXPECT_THAT(made.out, HasSubstr("\"bleed\": 2,"));
  EXPECT_EQ(occurrences(text(), "<é&%%d"), 2);
  for (const char* name : {"n.svg", "n.dxf"})
    EXPECT_THAT(marks_in(read_inputs({path(name)}, {}).job.items[0]),
                AllOf(HasSubstr("print Mark"), HasSubstr("'<é&%%d'"), HasSubstr("trace Mark")));
}

TEST_F(DrawnOutput, TheCuttersMarksAndLinesLieOnThePrints) {
  write("a.pdf",
        sample::pdf_file({sample::marked_page({.more = "0.1 w /Cut CS 1 SCN 15 1 m 29 4 l 15 19 l 1 10 l s"})}));
  ASSERT_EQ(run("snug pack a.pdf --item 41x33x5 --sheet 160x120 --margin 25 --gap 4 --effort 1 -o r.json && "
                "snug render r.json --mark-distance 8 -o cut-%d.dxf -o cut-%d.svg && "
                "snug render r.json --mark-distance 8 --cut-lines -o print-%d.pdf")
                .status,
            0);
  for (const std::string nest : {"1", "2"}) {
    const Rendering cutter = picture_of("cut-" + nest + ".svg");
    ASSERT_EQ(run("cp print-" + nest + ".pdf out.pdf").status, 0);
    const Rendering printed = rendered();
    Extent lines;
    Extent dots;
    int count = 0;
    for (const Trace& trace : traces_of_dxf("cut-" + nest + ".dxf")) {
      Extent box;
      for (const Vec2 point : trace.points) box.add(point);
      (trace.layer == "SNUG_REGISTRATION" ? dots : lines).add(box);
      count += trace.layer == "SNUG_REGISTRATION" ? 1 : 0;
      for (const Rendering* page : {&printed, &cutter}) {
        const Extent dot = page->find({}, box.grown(1));
        if (trace.layer == "SNUG_REGISTRATION") {
          EXPECT_LT(norm(dot.centre() - box.centre()), 0.2);
        }
      }
      // Where the line is, the print shows the magenta that stands for its ink.
      for (std::size_t i = 1; i < trace.points.size() && trace.layer != "SNUG_REGISTRATION"; ++i) {
        const Vec2 middle = (trace.points[i - 1] + trace.points[i]) * 0.5;
        const Extent near = Extent{middle, middle}.grown(0.14);
        EXPECT_TRUE(printed.find({255, 0, 255}, near).meets(near) || printed.find({255, 0, 0}, near).meets(near))
            << middle.x << ", " << middle.y;
      }
    }
    EXPECT_EQ(count, 5);
    EXPECT_LT(norm(dots.low - lines.grown(13).low) + norm(dots.high - lines.grown(13).high), 0.01);
  }
}

TEST_F(DrawnOutput, TheMarksDistanceIsInTheJobsUnit) {
  const std::string job = "snug pack --unit in --sheet 8x8 --item 2x2 --margin 3 -o r.json";
  ASSERT_EQ(run(job + " --mark-distance 0.5 -o bare.dxf && snug render r.json --mark-distance 12.7mm -o named.dxf && "
                      "snug render r.json --mark-distance 0.5 -o saved.dxf && "
                      "snug render r.json --mark-distance 1.27 --unit cm -o other.dxf && "
                      "snug render r.json --mark-distance 0.5mm -o near.dxf")
                .status,
            0);
  for (const char* name : {"bare.dxf", "saved.dxf", "other.dxf"}) EXPECT_EQ(read(name), read("named.dxf")) << name;
  EXPECT_NE(read("near.dxf"), read("named.dxf"));
}

TEST_F(DrawnOutput, OffersPolylinesOnlyAndFlagsClosedSplines) {
  write("b.svg", R"(<svg><path d="M0 0C90 0 90 90 0 90C-90 90-90 0 0 0Z"/><circle cx="200" r="30"/></svg>)");
  ASSERT_EQ(
      run("snug pack b.svg --roll 99 --effort 1 -o r.json -o new.dxf && snug render r.json --dxf r12 -o old-%d.dxf")
          .status,
      0);
  const std::string lister =
      "/usr/bin/python3 -c 'import ezdxf, sys; d = ezdxf.readfile(sys.argv[1]); print(d.dxfversion, "
      "*sorted(e.dxftype() + str(getattr(e, \"closed\", getattr(e, \"is_closed\", \"\"))) for e in "
      "d.query(\"*[layer==\\\"SNUG_PARTS\\\"]\") if e.dxftype() not in (\"VERTEX\", \"SEQEND\")))' ";
  EXPECT_EQ(run(lister + "new.dxf").out, "AC1015 CIRCLE SPLINETrue\n");
  EXPECT_EQ(run(lister + "old-1.dxf").out, "AC1009 POLYLINETrue POLYLINETrue\n");
}

TEST(SafeSvg, KeepsOnlyWhatDraws) {
  EXPECT_EQ(
      safe_svg(
          R"x(<g id="a" onload="x()" fill="url(#b)" filter="url(http://example.org/f)" style="fill:url(x)"><script>x()</script>)x"
          R"x(<use href="#a"/><image href="file:///a.png"/><a href="#a"><path/></a><foreignObject/><set to="x"/></g>)x",
          "p-"),
      R"x(<g id="p-a" fill="url(#p-b)"><use href="#p-a"/><image/></g>)x");
}

TEST(AngleFlag, SetsTheAnglesAndIsSuggestedForASlant) {
  const Scratch scratch;
  const std::string plank = "snug fit --item 120x5 --sheet 100x100 ";
  EXPECT_THAT(scratch.run(plank).out, HasSubstr("fits only at a slant, such as 37°"));
  EXPECT_THAT(scratch.run(plank + "--angles 0,45 --json").out, HasSubstr("\"rotation\": 45"));
  EXPECT_THAT(scratch.run(plank + "--angles every:30").out, HasSubstr("slant"));
  EXPECT_THAT(scratch.run(plank + "--angles 22.5").err, HasSubstr("--angles: 22.5 is not a whole number"));
}

TEST(DpiFlag, LeavesADrawingBesideImagesAlone) {
  const Scratch scratch;
  scratch.write("a.png", sample::png_file({{.dpi = 0}}));
  scratch.write("b.svg", "<svg><rect width='96' height='48'/></svg>");
  EXPECT_THAT(scratch.run("snug convert a.png b.svg --dpi 254").err,
              AllOf(HasSubstr("24 × 16 mm"), HasSubstr("25.4 × 12.7 mm"), HasSubstr("for the images only")));
  EXPECT_THAT(scratch.run("snug convert b.svg --dpi 254").err, HasSubstr("9.6 × 4.8 mm"));
}

}  // namespace
}  // namespace snug
