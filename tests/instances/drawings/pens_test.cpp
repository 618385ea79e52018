#include <gmock/gmock.h>

#include "instances/read/drawings/parts/pen_use.hpp"
#include "instances/read/drawings/svg/svg_reader.hpp"
#include "support/drawings.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// In millimetres, with black hairlines unless the body says otherwise.
Reading drawn(const std::string& body, const ReadOptions& options = {}) {
  return read_svg(
      "<svg width='900mm' height='900mm' viewBox='-99 -99 900 900' fill='none' stroke='#000' stroke-width='.1'>" +
          body + "</svg>",
      options);
}

std::string on_layer(const std::string& name, const std::string& body) {
  return "<g inkscape:groupmode='layer' inkscape:label='" + name + "'>" + body + "</g>";
}

/// Each part with its marks.
std::string outcome(const std::string& body, const ReadOptions& options = {}) {
  std::vector<std::string> parts;
  for (const Item& item : drawn(body, options).job.items)
    parts.push_back(parts_in({{{}, {}, {item}}}) + ": " + marks_in(item));
  return joined(parts, " | ");
}

constexpr const char* kPlate = "<path d='M0 0H100V60H0Z'/>";
constexpr const char* kWindow = "<path d='M20 20H50V40H20Z'/>";

TEST(Pens, AreJudgedByTheirNames) {
  for (const char* name : {"CUT", "Cut lines", "Thru-cut", "OUTLINE_18", "IV_INTERIOR_PROFILES", "holes", "DRILL THRU"})
    EXPECT_EQ(use_by_name(name), PenUse::Cut) << name;
  for (const char* name : {"ENGRAVE", "POCKET_D6", "score-lines", "Gravur", "BendUp", "engrave outline"})
    EXPECT_EQ(use_by_name(name), PenUse::Mark) << name;
  for (const char* name :
       {"CutContour", "cut contour 2", "KissCut", "half cut", "blind holes", "no cut", "Pocket door"})
    EXPECT_EQ(use_by_name(name), PenUse::Shallow) << name;
  for (const char* name : {"0", "DRILL_35_D13", "HOLE_D6", "cutting board", "side"})
    EXPECT_EQ(use_by_name(name), PenUse::Unknown) << name;
}

TEST(Pens, MakeAHoleOnlyIfItIsSureToBeCutThrough) {
  const std::string plate = kPlate;
  const std::string blue = "<g stroke='blue'>" + std::string(kWindow) + "</g>";
  EXPECT_EQ(outcome(plate + kWindow), "100x60 o1: edge #000000 *2");
  EXPECT_EQ(outcome(plate + blue), "100x60: trace #0000ff; edge #000000");
  EXPECT_EQ(outcome(plate + "<g stroke-dasharray='2'>" + kWindow + "</g>"), "100x60: trace #000000; edge #000000");
  EXPECT_EQ(outcome(plate + on_layer("Pocket", kWindow)), "100x60: trace Pocket; edge #000000");
  EXPECT_EQ(outcome(plate + on_layer("Holes", blue)), "100x60 o1: edge Holes; edge #000000");
  EXPECT_EQ(outcome(on_layer("Cut", plate + blue)), "100x60: trace Cut; edge Cut");
  // Three sides are cut, and the fourth is a fold.
  EXPECT_EQ(outcome(plate + "<path d='M20 20H50V40H20'/><path stroke='blue' d='M20 20V40'/>"),
            "100x60: trace #0000ff; cut #000000; edge #000000");
}

TEST(Pens, DoWhatTheUserSays) {
  const std::string body = kPlate + on_layer("Extra", "<g stroke='blue'>" + std::string(kWindow) + "</g>");
  for (const char* word : {"blue", "#00F", "extra", "Ex*", "red,blue"})
    EXPECT_EQ(outcome(body, {.pens = {.cut = {word}}}), "100x60 o1: edge Extra; edge #000000") << word;
  EXPECT_EQ(outcome(body, {.pens = {.omit = {"blue"}}}), "100x60: edge #000000");
  EXPECT_EQ(outcome(body, {.pens = {.mark = {"black"}}}), "30x20: edge Extra");
  EXPECT_EQ(outcome(body, {.first_release = true}), "100x60 o1: ");
  EXPECT_THAT(notes_of(drawn(body, {.pens = {.cut = {"green"}}})),
              AllOf(HasSubstr("Cut: #000000. Only marked: layer \"Extra\" (#0000ff)"),
                    HasSubstr("no layer, colour or ink \"green\"")));
}

TEST(DrawnParts, KeepHingesKerfLoopsAndTicks) {
  const std::string plate = kPlate;
  EXPECT_EQ(outcome(plate + "<path d='M40 0V25M40 28V60M42 3V57M44 0V25M44 28V60'/>"),
            "100x60: cut #000000 *5; edge #000000");
  const Item looped = drawn(plate +
                            "<path d='M30 20H34C34.3 20 34 19.7 34 20V23C34 23.3 34.3 23 34 23H26C25.7 23 26 23.3 26 "
                            "23V20C26 19.7 25.7 20 26 20Z'/>")
                          .job.items[0];
  EXPECT_EQ(looped.shape->holes.size(), 1);
  EXPECT_EQ(looped.linework->marks.at(0).path.at(0).curves.size(), 9);
  const Item ticked = drawn(plate + "<path stroke='blue' d='M10 50V62M20 50V61'/>").job.items[0];
  EXPECT_NEAR(ticked.linework->overhang, 2, 1e-3);
  EXPECT_NEAR(extent_of(ticked.linework->marks[0].path).size().y, 12, 1e-9);
  // A part in the window would be scored too.
  EXPECT_EQ(outcome(plate + kWindow + "<path stroke='blue' d='M0 30H100'/>"), "100x60: trace #0000ff; edge #000000 *2");
}

TEST(DrawnParts, CloseSmallGapsAndSurviveStrayLines) {
  const Reading gapped = drawn("<path d='M.3 0H100V30M100 30.4V60H0V0'/><path d='M200 0L300 40'/>");
  EXPECT_EQ(parts_in(gapped), "100x60");
  EXPECT_THAT(notes_of(gapped), AllOf(HasSubstr("gap of less than 0.5 mm"), HasSubstr("lies on no part")));
  const Reading crossed =
      drawn(kPlate + std::string("<path d='M200 0h100v50h-100z'/><path stroke='blue' d='M-50 30H400'/>"));
  for (const Item& item : crossed.job.items)
    EXPECT_NEAR(extent_of(item.linework->marks.at(0).path).size().x, 100, 0.11);
  EXPECT_THAT(notes_of(crossed), HasSubstr("was trimmed"));
}

TEST(DrawnParts, ThatShareACutEachGetAllOfTheirs) {
  for (const char* lines : {"M0 0H100V60H0ZM50 0V60", "M0 0H50M100 60V0M50 0H100M0 60H100M50 60V0M0 0V60",
                            "M0 0H50V60H0ZM50 0H100V60H50", "M0 0H50V60H0ZM50.2 0H100V60H50"}) {
    EXPECT_THAT(outcome(fmt::format("<path d='{}'/>", lines)),
                testing::MatchesRegex(R"(50x60( \*2: |: edge #000000 \| 50x60: )edge #000000)"))
        << lines;
  }
  EXPECT_EQ(outcome("<path d='M0 0H90M0 30H90M0 60H90M0 0V60M30 0V60M60 0V60M90 0V60'/>"), "30x30 *6: edge #000000");
  const Reading halves = drawn("<circle r='20'/><path d='M-20 0H20'/><circle cy='9' r='3'/>");
  ASSERT_EQ(halves.job.items.size(), 2);
  EXPECT_NEAR(true_area(halves.job.items[0]) + true_area(halves.job.items[1]), 391 * kHalfTurn, 0.01);
  // Shading is no stack of strips, and a line through a window divides nothing.
  EXPECT_EQ(outcome(kPlate + std::string("<path d='M1 0V60M2 0V60M3 0V60'/>")), "100x60: cut #000000 *3; edge #000000");
  EXPECT_EQ(parts_in(drawn(kPlate + std::string(kWindow) + "<path d='M30 0V60'/>")), "100x60");
}

TEST(DrawnParts, LieInAFrameThatIsTheStock) {
  const std::string frame = "<path d='M-9 -9H291V241H-9Z'/>";
  const std::string two = "<path d='M0 0h120v99h-120zM9 9h9v9h-9zM130 0h120v99h-120zM139 9h9v9h-9z'/>";
  for (const std::string& body : {on_layer("Sheet 300", frame) + two, on_layer("Plate", frame) + two, frame + two,
                                  fmt::format("{}<g stroke='red'>{}</g>", frame, two)}) {
    const Reading reading = drawn(body);
    EXPECT_EQ(parts_in(reading), "120x99 o1 *2") << body;
    ASSERT_EQ(reading.stock.size(), 1);
    EXPECT_EQ(reading.stock[0].width.text() + "x" + reading.stock[0].length->text(), "300x250");
  }
  EXPECT_EQ(parts_in(drawn(frame + two, {.frames = FrameUse::Part})), "300x250 o2; 9x9 *2");
  EXPECT_EQ(parts_in(drawn(kPlate + std::string(kWindow), {.frames = FrameUse::Stock})), "30x20");
  // Engraved letters have holes too, and a panel has windows.
  EXPECT_EQ(parts_in(drawn("<g stroke='red'>" + frame + "</g><g stroke='blue'>" + two + "</g>")), "300x250");
  EXPECT_EQ(parts_in(drawn(frame + "<path d='M0 0h120v99h-120zM130 0h120v99h-120z'/>")), "300x250 o2");
}

TEST(Frames, AreNoPanelsWithHolesOrPockets) {
  const std::string panel = "<path d='M0 0H600V400H0Z'/>";
  const std::string windows = "<path d='M20 20h250v300h-250zM300 20h250v300h-250z'/>";
  const std::string grooves = windows + "<path d='M30 30h230v280h-230zM310 30h230v280h-230z'/>";
  const auto parts = [&](const char* outer, const char* inner, const std::string& body) {
    return parts_in(drawn(on_layer(outer, panel) + on_layer(inner, body)));
  };
  EXPECT_EQ(parts("PANEL", "CUTOUTS", windows), "600x400 o2");
  EXPECT_EQ(parts("PLATE", "HOLES", windows), "600x400 o2");
  EXPECT_EQ(parts("SHEET", "HOLES", windows), "600x400 o2");
  EXPECT_EQ(parts("PANEL", "Z-6", "<g stroke='red'>" + windows + "</g>"), "600x400");
  EXPECT_EQ(parts("DOOR", "Z-6", grooves), "600x400");
  EXPECT_EQ(parts("0", "CUT_6MM", windows), "600x400");
  const std::string bores =
      "<circle cx='30' cy='30' r='7'/><circle cx='30' cy='30' r='4'/><circle cx='90' cy='30' r='7'/><circle cx='90' "
      "cy='30' r='4'/>";
  EXPECT_EQ(parts("PANEL", "CBORE", bores), "600x400");
  EXPECT_THAT(notes_of(drawn(on_layer("SHEET", panel) + on_layer("HOLES", windows))), HasSubstr("--frame stock"));
  EXPECT_EQ(parts("SHEET", "WINDOW_SASH", windows), "250x300 *2");
  EXPECT_EQ(parts("SHEET", "CUT", "<circle cx='30' cy='30' r='15'/>"), "30x30");
}

TEST(Frames, AreKnownWhereThePartsAreFewOrRound) {
  const std::string frame = "<path d='M0 0H600V400H0Z'/>";
  const std::string discs = "<circle cx='60' cy='60' r='45'/><circle cx='160' cy='60' r='45'/>";
  for (const char* name : {"SHEET", "SHEET_PLYWOOD", "FRAME", "Plate 600x400"})
    EXPECT_EQ(parts_in(drawn(on_layer(name, frame) + on_layer("CUT", discs))), "90x90 *2") << name;
  EXPECT_EQ(parts_in(drawn(on_layer("0", "<path d='M0 0H1220V2440H0Z'/>") + on_layer("CUT", discs))), "90x90 *2");
  EXPECT_EQ(parts_in(drawn("<path stroke='blue' d='M-99 -99h900v900h-900Z'/><g stroke='red'>" + discs + "</g>")),
            "90x90 *2");
  EXPECT_EQ(parts_in(drawn(frame + discs + "<circle cx='60' cy='60' r='5'/><circle cx='160' cy='60' r='5'/>")),
            "90x90 o1 *2");
  // Only the outermost rectangle is the stock, whatever the parts in it look like.
  EXPECT_EQ(
      parts_in(drawn("<path d='M-9 -9H291V241H-9Z'/>" + std::string(kPlate) + kWindow, {.frames = FrameUse::Stock})),
      "100x60 o1");
}

TEST(Pens, ThatMayTellAnotherDepthMakeNoHole) {
  const auto parts = [](const char* inner) {
    return parts_in(drawn(on_layer("CUT_18MM", kPlate) + on_layer(inner, kWindow)));
  };
  EXPECT_EQ(parts("CUT_6MM"), "100x60");
  EXPECT_EQ(parts("CUT_1.8MM"), "100x60");
  EXPECT_EQ(parts("INNER_18MM"), "100x60 o1");
  EXPECT_EQ(parts("THRU_6MM"), "100x60 o1");
}

TEST(DrawnParts, KeepPocketsClosedAndTextClear) {
  const auto with_pocket = [](int height) {
    return drawn(kPlate + on_layer("Pocket", fmt::format("<path d='M20 30h30v{}h-30z'/>", height))).job.items.at(0);
  };
  EXPECT_NEAR(with_pocket(38).linework->overhang, 8, 1e-3);
  const Item loose =
      drawn(kPlate + on_layer("Pocket", "<path d='M20 30h30M50 30v38M50 68H20M20 68V30'/>")).job.items.at(0);
  EXPECT_NEAR(loose.linework->overhang, 8, 1e-3);
  EXPECT_EQ(loose.linework->marks.at(0).path.at(0).curves.size(), 4);
  const Item trimmed = with_pocket(70);
  EXPECT_EQ(trimmed.linework->overhang, 0);
  EXPECT_TRUE(trimmed.linework->marks.at(0).path.at(0).closed);
  EXPECT_NEAR(extent_of(trimmed.linework->marks[0].path).size().y, 30, 1e-3);
  const std::string text = "<text x='70' y='30' font-size='10' fill='#000' stroke='none'>0123456789</text>";
  EXPECT_NEAR(drawn(kPlate + text).job.items.at(0).linework->overhang, 15, 0.01);
  EXPECT_THAT(outcome("<g stroke-width='.6'>" + std::string(kPlate) + "<path d='M40 5V25'/></g>" + text),
              HasSubstr("cut #000000; edge #000000"));
}

TEST(DrawnParts, KeepAHoleWithACentreMark) {
  const Item item =
      drawn(kPlate + std::string(kWindow) + "<path stroke='blue' d='M33 30H37M35 28V32'/>").job.items.at(0);
  ASSERT_EQ(item.shape->holes.size(), 1);
  EXPECT_EQ(item.shape->holes[0].size(), 8);
  EXPECT_NEAR(true_area(item), 6000 - 600, 1e-6);
}

TEST(DrawnParts, KeepADotAndATextThatLieInAHole) {
  const std::string holed = kPlate + std::string(kWindow);
  EXPECT_EQ(outcome(holed + on_layer("Engrave", "<circle cx='35' cy='30' r='1' fill='blue' stroke='none'/>")),
            "100x60 o1: trace Engrave; edge #000000 *2");
  EXPECT_EQ(outcome(holed + "<text x='25' y='30' font-size='4' fill='#000' stroke='none'>WW</text>"),
            "100x60: trace fill #000000 'WW'; edge #000000 *2");
}

TEST(DrawnParts, EachGetTheirShareOfAGrooveClosed) {
  const Reading reading = drawn(kPlate + std::string("<path d='M110 0h90v60h-90z'/>") +
                                on_layer("Dado", "<path d='M-9 20h220v18h-220z'/>"));
  ASSERT_EQ(reading.job.items.size(), 2);
  for (const Item& item : reading.job.items) EXPECT_TRUE(item.linework->marks.at(0).path.at(0).closed);
}

TEST(DrawnParts, StayLinesUnderAClipHoweverBroad) {
  EXPECT_EQ(
      parts_in(drawn(fmt::format("<clipPath id='c'>{0}</clipPath><g clip-path='url(#c)' stroke-width='1.5'>{0}{1}</g>",
                                 kPlate, kWindow))),
      "100x60 o1");
}

TEST(DrawnParts, SurviveAnOpenShapeBesideThem) {
  const std::string hook = "<path d='M200 0h50v50h-50'/>";
  const Reading reading = drawn(kPlate + hook);
  EXPECT_EQ(parts_in(reading), "100x60");
  EXPECT_THAT(notes_of(reading), HasSubstr("an open shape was left out"));
  EXPECT_THROW(drawn(kPlate + hook + "<circle cx='230' cy='20' r='5'/>"), InputError);
  EXPECT_THROW(drawn(kPlate + std::string("<path d='M200 0h50v50h-50v-45'/>")), InputError);
}

TEST(Stickers, HaveNoHolesForEyesOrShading) {
  const std::string eye = "<circle r='5' fill='white'/>";
  EXPECT_EQ(parts_in(drawn("<g stroke-width='.3'><circle r='20' fill='orange'/>" + eye + "</g>")), "40x40");
  EXPECT_TRUE(
      drawn("<g stroke-width='1.5'><circle r='20' fill='gray'/>" + eye + "</g>").job.items.at(0).shape->holes.empty());
  EXPECT_EQ(parts_in(drawn("<circle r='20' fill='tan'/>" + eye)), "40x40 o1");
  EXPECT_EQ(parts_in(drawn("<g stroke='none' fill='red'><circle r='20' opacity='.5'/><circle r='5'/></g>")), "40x40");
}

TEST(Stickers, MayFillTheirPageAndEndAtItsEdge) {
  const auto label = [](const std::string& body) {
    return parts_in(read_svg("<svg width='80mm' height='50mm' viewBox='0 0 80 50'>" + body + "</svg>", {}));
  };
  const std::string star = "<path fill='gold' d='M10 10h20v20h-20z'/>";
  EXPECT_EQ(label("<rect width='80' height='50' fill='red'/>" + star), "80x50");
  EXPECT_EQ(
      label("<rect width='80' height='50' fill='white'/>" + star + "<text x='40' y='30' font-size='5'>Jam</text>"),
      "80x50");
  EXPECT_EQ(label("<rect width='80' height='50' fill='white'/>" + star), "20x20");
  EXPECT_EQ(label("<rect width='80' height='50' fill='white'/><path fill='none' stroke='red' d='M5 "
                  "5h20v20h-20z'/><text x='40' y='30' font-size='5'>3 mm ply</text>"),
            "20x20");
  EXPECT_EQ(label("<rect x='-90' y='5' width='150' height='30' fill='red'/>" + star), "60x30");
}

TEST(Stickers, HaveAllOfABroadBorderThatIsSeen) {
  const std::string motif = "<path fill='red' stroke='none' d='M30 20h9v9h-9z'/>";
  const std::string bordered = "<path fill='tan' stroke='white' stroke-width='6' d='M10 10H70V40H10Z'/>";
  EXPECT_NEAR(drawn(bordered + motif).job.items.at(0).width.to_double(), 66, 0.03);
  const Reading inside =
      drawn("<clipPath id='c'><path d='M10 10H70V40H10Z'/></clipPath><g clip-path='url(#c)'>" + bordered + "</g>");
  EXPECT_EQ(parts_in(inside), "60x30");
}

TEST(Stickers, AreOnePartWithAllTheirPrint) {
  const auto painted = [](const std::string& body) { return outcome("<g stroke='none'>" + body + "</g>"); };
  EXPECT_EQ(painted("<circle r='20' fill='tan'/><circle cx='20' r='8' fill='red'/><circle r='5' fill='white'/>"),
            "48x40: print fill #d2b48c; print fill #ff0000; print fill #ffffff; edge plain");
  // The pieces of a mosaic leave cracks between them.
  const Reading mosaic =
      drawn("<g stroke='none'><path fill='red' d='M0 0H20V30H0Z'/><path fill='tan' d='M20.05 0H40V30H20.05Z'/></g>");
  EXPECT_EQ(parts_in(mosaic), "40x30");
  EXPECT_NEAR(true_area(mosaic.job.items[0]), 1200, 0.01);
  EXPECT_EQ(painted("<path fill='tan' fill-rule='evenodd' d='M0 0H50V30H0ZM5 5H9V9H5Z'/><circle cx='30' cy='15' r='5' "
                    "fill='red'/>"),
            "50x30 o1: print fill #d2b48c *2; print fill #ff0000; edge plain *2");
  const Reading inked = drawn(
      "<g stroke-width='2'><circle r='20' fill='tan'/><circle cx='20' r='12' fill='red'/><circle r='4' "
      "fill='white'/></g>");
  ASSERT_EQ(inked.job.items.size(), 1);
  EXPECT_NEAR(inked.job.items[0].width.to_double(), 54, 0.03);
  EXPECT_TRUE(inked.job.items[0].shape->holes.empty());
}

TEST(Stickers, AreCutAlongTheirOwnLineIfTheyHaveOne) {
  const std::string bleed = "<g stroke='none'><path fill='tan' d='M-23 -23h46v46h-46z'/><circle r='5' fill='red'/></g>";
  EXPECT_EQ(outcome(bleed + "<circle r='20' stroke='#f0f'/>"),
            "40x40: print fill #d2b48c; print fill #ff0000; edge #ff00ff");
  EXPECT_THAT(outcome(bleed + "<circle id='CutContour' r='20'/>"),
              HasSubstr("40x40: print fill #d2b48c; print fill #ff0000; edge CutContour"));
  EXPECT_EQ(parts_in(drawn(bleed + "<circle r='20' stroke='white' stroke-width='2'/>")), "46x46");
}

TEST(Lettering, ThatOverlapsIsOnePartWithItsCurves) {
  for (const char* paint : {"fill='red' stroke='none'", "fill='red'"}) {
    const Reading reading =
        drawn(fmt::format("<path {} d='M0 0a9 9 0 0 1 18 0a9 9 0 0 1-18 0zM15-2H40V2H15z'/>", paint));
    EXPECT_EQ(parts_in(reading), "40x18") << paint;
    EXPECT_EQ(reading.job.items[0].linework->marks.at(0).path.size(), 1) << paint;
    EXPECT_THAT(reading.job.items[0].shape->path, HasSubstr("A9 9")) << paint;
  }
  EXPECT_EQ(parts_in(drawn("<g fill='red' stroke='none'><circle r='9'/><circle cx='12' r='9'/></g>")), "30x18");
}

TEST(DrawnParts, AreOneItemOnlyIfTheyBearTheSame) {
  const auto tag = [](int x, const char* text) {
    return fmt::format("<g transform='translate({})'>{}<text x='9' y='30' fill='#000' stroke='none'>{}</text></g>", x,
                       kPlate, text);
  };
  EXPECT_EQ(outcome(tag(0, "Ann") + tag(200, "Bob") + tag(400, "Ann")),
            "100x60 *2: print fill #000000 'Ann'; edge #000000 | 100x60: print fill #000000 'Bob'; edge #000000");
}

}  // namespace
}  // namespace snug
