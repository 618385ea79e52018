#include "instances/read/drawings/svg/svg_reader.hpp"

#include <gmock/gmock.h>

#include "instances/read/signatures.hpp"
#include "support/drawings.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr const char* kPage = R"(width="200mm" height="100mm" viewBox="0 0 200 100")";

Reading svg(const std::string& body, const std::string& root = kPage, const ReadOptions& options = {}) {
  return read_svg("<svg " + root + ">\n" + body + "</svg>", options);
}

std::string parts(const std::string& body, const std::string& root = kPage) { return parts_in(svg(body, root)); }

std::string complaint(const std::string& body) {
  try {
    return "read " + parts(body);
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(SvgReader, KnowsItsKind) {
  EXPECT_TRUE(is_svg("<?xml version='1.0'?>\n<!-- <html> -->\n<!DOCTYPE svg [<!ENTITY a 'b'>]>\n<svg\n>"));
  EXPECT_FALSE(is_svg("<nesting><svg/></nesting>"));
  EXPECT_FALSE(is_svg("name,width\n<svg>,1"));
}

TEST(SvgReader, HonoursUnitsAndTheViewBox) {
  const std::string box = R"(<rect x="5" y="5" width="96" height="48"/>)";
  for (const auto& [root, expected] : std::vector<std::pair<std::string, std::string>>{
           {"", "25.4x12.7"},
           {R"(width="100%" viewBox="0 0 500 500")", "25.4x12.7"},
           {R"(width="100mm" height="100mm")", "25.4x12.7"},
           {R"(width="1000px" viewBox="0 0 500 500")", "50.8x25.4"},
           {R"(width="500pt" height="500pt" viewBox="0 0 500 500")", "33.867x16.933"},
           {R"(width="5in" height="9in" viewBox="-9 3 500 500")", "0.96x0.48"},
           {R"(width="50mm" height="100mm" viewBox="0,0,500,500" preserveAspectRatio="none")", "9.6x9.6"},
           {R"(width="50mm" height="10cm" viewBox="0 0 500 500" preserveAspectRatio="xMinYMin slice")", "19.2x9.6"},
           {R"(inkscape:version="0.48.4 r9939")", "27.093x13.547"}}) {
    EXPECT_EQ(parts(box, root), expected) << root;
  }
  EXPECT_EQ(svg(box, R"(width="5in" viewBox="0 0 500 500")").job.unit, Unit::Inch);
  EXPECT_EQ(parts_in(svg(box, kPage, {Unit::Centimetre, true})), "9.6x4.8");
  EXPECT_EQ(parts_in(svg(box, "", {Unit::None, true})), "96x48");
  EXPECT_EQ(parts_in(svg(box, "", {.dpi = Decimal::parse("25.4")})), "96x48");
  EXPECT_THAT(notes_of(svg(box, "")), HasSubstr("96 pixels are taken as an inch"));
  EXPECT_EQ(parts(R"(<rect width="1in" height="10%"/>)"), "96x10");
}

TEST(SvgReader, ReadsWhatIllustratorWrites) {
  const Reading reading = read_svg(R"(<?xml version="1.0" encoding="utf-8"?>
<!-- Generator: Adobe Illustrator 16.0.0, SVG Export Plug-In -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [ <!ENTITY ns_ai "ai"> <!ENTITY st9 "display:none;"> ]>
<svg id="Layer_1" xmlns:i="&ns_ai;" x="0px" y="0px" viewBox="0 0 720 720" xml:space="preserve">
<style type="text/css"><![CDATA[ /* a } */ .st0,.st1{fill:none;stroke:#000;} .st2{display:none} ]]></style>
<switch><foreignObject requiredExtensions="&ns_ai;" width="1" height="1"/><g>
<circle class="st0" cx="100" cy="100" r="72"/><circle class="x st1" cx="100" cy="100" r="36"/>
<rect class="st2" x="300" width="9" height="9"/><rect style="&st9;" x="400" width="9" height="9"/></g></switch></svg>)",
                                   {});
  EXPECT_EQ(parts_in(reading), "50.8x50.8 o1");
  EXPECT_THAT(notes_of(reading),
              AllOf(HasSubstr("Illustrator"), HasSubstr("hidden was left out: at line 8, and 1 more")));
}

TEST(SvgReader, FollowsNestedTransformsAndViewports) {
  EXPECT_EQ(parts(R"x(<g transform="scale(2,1) rotate(90 3 4)"><g transform="matrix(1 0 0 3 7 7)">
      <rect width="10" height="5" transform="translate(1e1)"/></g></g>)x"),
            "30x10");
  EXPECT_EQ(parts(R"x(<rect width="10" height="5" transform="skewX(45)"/>)x"), "15x5");
  EXPECT_EQ(parts(R"(<svg x="9" width="40" height="20" viewBox="0 0 4 4"><circle r="1"/></svg>)"), "10x5");
  EXPECT_EQ(parts(R"(<svg x="9" width="40" height="20" viewBox="0 0 4 4" overflow="visible"><circle r="1"/></svg>)"),
            "10x10");
  EXPECT_EQ(parts(R"(<symbol id="dot" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol>
      <use xlink:href="#dot" width="8" height="8"/><use href="#dot" x="20" width="8" height="8"/>
      <defs><rect width="3" height="3"/></defs><clipPath><rect width="4" height="4"/></clipPath>)"),
            "dot 8x8 *2");
}

TEST(SvgReader, KeepsAPartTheRightWayUp) {
  const Item item = svg(R"(<polygon points="0,0 0,30 20,30"/>)").job.items[0];
  EXPECT_THAT(item.shape->outline,
              testing::UnorderedElementsAre(Vertex{}, Vertex{Decimal::whole(20), {}}, Vertex{{}, Decimal::whole(30)}));
}

TEST(SvgReader, ReadsAllBasicShapes) {
  const Reading reading = svg(R"(<rect width="20" height="10" rx="9"/><ellipse cx="50" rx="8" ry="3"/>
      <polyline points="70 0 80 0 80 5 70 0"/><rect x="90" width="4" height="6"/>
      <g stroke="red"><line x1="100" x2="110"/><line x1="100" x2="110" y2="7"/><line x1="110" x2="110" y2="7"/></g>)");
  EXPECT_EQ(parts_in(reading), "20x10; 16x6; 10x5; 4x6; 10x7");
  EXPECT_NEAR(true_area(reading.job.items[0]), 20 + 45 * kHalfTurn, 1e-3);
  EXPECT_EQ(reading.job.items[3].shape, nullptr);
}

TEST(SvgReader, TakesTheFillRuleFromAttributeStyleAndClass) {
  const auto frame = [](const std::string& attributes) {
    return "<path " + attributes + " d='M0 0H9V9H0ZM3 3H6V6H3Z'/>";
  };
  EXPECT_EQ(parts(frame("")), "9x9");
  EXPECT_THAT(notes_of(svg(frame(""))), HasSubstr("no hole by the fill rule"));
  for (const std::string& body :
       {frame("fill-rule='evenodd'"), frame("fill-rule='nonzero' style='fill-rule : evenodd'"),
        frame("fill='none' stroke='red'"), "<g fill-rule='evenodd'>" + frame("") + "</g>",
        "<style>g > path.a{fill-rule:evenodd} .a{fill-rule:nonzero} a path{display:none}</style><g>" +
            frame("class='a'") + "</g>",
        "<style>*{fill-rule:evenodd !important}</style>" + frame("style='fill-rule:nonzero'")}) {
    EXPECT_EQ(parts(body), "9x9 o1") << body;
  }
}

TEST(SvgReader, TakesNothingOnAPlateForAHoleUnlessItIsSure) {
  const std::string plate = "<rect width='50' height='40' fill='teal'/>";
  const auto disc = [](const std::string& attributes) { return "<circle cx='20' cy='20' " + attributes + "/>"; };
  const auto as_at_first = [](const std::string& body) { return parts_in(svg(body, kPage, {.first_release = true})); };
  EXPECT_EQ(parts(plate + "<path d='M1 1L9 9V1L1 9Z'/><path d='M60 0H70'/>"), "50x40");
  for (const auto& [on_it, at_first] : std::vector<std::pair<std::string, std::string>>{
           {disc("r='9' fill='red'"), "50x40"},
           {disc("r='9' fill='#FFF'"), "50x40 o1"},
           {disc("r='9' fill='red'") + disc("r='9' fill='none' stroke='red'"), "50x40 o1"},
           {disc("r='9' stroke='red'") + disc("r='4'"), "50x40 o1; 8x8"}}) {
    EXPECT_EQ(parts(plate + on_it), "50x40") << on_it;
    EXPECT_EQ(as_at_first(plate + on_it), at_first) << on_it;
  }
  EXPECT_EQ(parts_in(svg(plate + disc("r='9' fill='#FFF'"), kPage, {.pens = {.cut = {"white"}}})), "50x40 o1");
  EXPECT_EQ(parts(plate + disc("id='hole' r='9' fill='none' stroke='red'")), "50x40 o1");
  EXPECT_EQ(parts(plate + disc("r='9' fill='teal'") + disc("r='4' fill='teal'")), "50x40 o1; 8x8");
  EXPECT_EQ(parts("<path d='M0 0H9V9H0ZM3 3V6H6V3Z'/><rect x='3' y='3' width='3' height='3'/>"), "9x9 o1; 3x3");
}

TEST(SvgReader, ReadsAFillAndItsStrokeOnce) {
  const std::string data = " d='M0 0H9V9H0ZM3 3V6H6V3Z'/>";
  const std::string stroke = "<path fill='none' stroke='red'" + data;
  const Reading reading = svg("<path" + data + stroke + stroke);
  EXPECT_EQ(parts_in(reading), "9x9 o1");
  EXPECT_EQ(marks_in(reading.job.items[0]), "print fill #000000 *2; edge #ff0000 *2");
  EXPECT_THAT(notes_of(reading), HasSubstr("drawn twice"));
}

TEST(SvgReader, TellsABackgroundFromAPlate) {
  const std::string disc = "<circle cx='20' cy='20' r='5' ";
  EXPECT_EQ(parts("<rect width='100%' height='100%' fill='white'/>" + disc + "stroke='red'/>"), "10x10");
  EXPECT_EQ(parts("<rect width='200' height='100' fill='tan'/>" + disc + "/>"), "10x10");
  EXPECT_EQ(parts("<rect width='200' height='100' fill='tan'/>" + disc + "fill='white'/>"), "200x100");
  EXPECT_EQ(
      parts("<rect width='200' height='100' fill='tan'/>" + disc + "/><circle cx='50' cy='50' r='9' fill='red'/>"),
      "200x100");
  EXPECT_EQ(parts("<g fill='none' stroke='red'><rect width='200' height='100'/>" + disc + "/></g>"), "200x100 o1");
  EXPECT_EQ(parts("<rect width='200' height='100'/>"), "200x100");
}

TEST(SvgReader, CountsEqualPartsAndNamesThem) {
  EXPECT_EQ(parts(R"(<g inkscape:groupmode="layer" inkscape:label="Layer 1" id="layer1">
      <g id="wing"><path id="path12" d="M0 0H9Q9 9 0 9Z"/></g><path id="path13" d="M29.001 20H20V29Q29 29 29.001 20Z"/>
      <path id="path14" inkscape:label="other wing" d="M49 0H40Q40 9 49 9Z"/><circle id="c1" cx="70" r="2"><title>pin</title></circle>
      <circle id="circle9" cx="80" r="3"/></g>)"),
            "wing 9x9 *2; other wing 9x9; pin 4x4; circle9 6x6");
}

TEST(SvgReader, DropsNothingInSilence) {
  EXPECT_THAT(notes_of(svg(R"(<rect width="50" height="50"/>
      <text x="90" y="90">Hello</text>
      <image href="a.png"/><path stroke="blue" d="M65 5H80"/><g visibility="hidden"><circle cx="90" r="5"/></g>)")),
              AllOf(HasSubstr("turn it into paths: at x = 90, y = 90 mm (line 3)"), HasSubstr("no size: at line 4"),
                    HasSubstr("hidden"), HasSubstr("lies on no part was left out: at x = 65, y = 5 mm")));
  EXPECT_THAT(complaint("<text>Hello</text>"), HasSubstr("no closed outline; text that lies on no part"));
}

TEST(SvgReader, KnowsTheScaleOfOtherPrograms) {
  const std::string box = R"(<rect width="90" height="72"/>)";
  for (const auto& [root, body, now, at_first] : std::vector<std::array<std::string, 4>>{
           {R"(inkscape:version="0.48.4" width="210mm" height="297mm")", box, "25.4x20.32", "23.812x19.05"},
           {R"(viewBox="0 0 720 720")", "<g data-name='Layer 1'>" + box + "</g>", "31.75x25.4", "23.812x19.05"},
           {R"(style="width:200mm;height:100mm" viewBox="0 0 200 100")", box, "90x72", "23.812x19.05"}}) {
    EXPECT_EQ(parts(body, root), now) << root;
    EXPECT_EQ(parts_in(svg(body, root, {.first_release = true})), at_first) << root;
  }
  EXPECT_EQ(parts_in(svg(box, R"(width="1mm" height="1mm")", {.svg_dpi = Decimal::parse("25.4")})), "90x72");
}

TEST(SvgReader, SeesWhatAViewerShows) {
  const std::string seen = "<rect x='100' width='10' height='10'/>";
  for (const char* clear : {"fill='rgba(1,2,3,0)'", "fill='#ff000000'", "fill='hsl(0 100% 50% / 0%)'", "opacity='0%'",
                            "fill='none' stroke='red' stroke-width='0'", "fill='url(#lost)'", "systemLanguage='de'",
                            "fill='currentColor' color='transparent'", "visibility='collapse'"}) {
    EXPECT_EQ(parts(seen + "<circle r='5' " + clear + "/>"), "10x10") << clear;
  }
  EXPECT_EQ(parts("<switch><desc/><circle r='1' systemLanguage='fr'/><circle r='2' systemLanguage='de, en-GB'/>"
                  "<circle r='3'/></switch>"),
            "4x4");
}

TEST(SvgReader, HonoursClipsAndMasksWithTheirCurves) {
  const std::string page = "<rect width='90' height='90' fill='tan'/><rect width='25' height='90' fill='red'/>";
  const std::string disc = "<circle cx='30' cy='30' r='20' fill='white'/>";
  for (const std::string& body :
       {fmt::format("<clipPath id='c'>{}</clipPath><g clip-path='url(#c)'>{}</g>", disc, page),
        fmt::format("<mask id='c'>{}</mask><g style='mask:url(\"#c\")'>{}</g>", disc, page),
        std::string("<clipPath id='c' clipPathUnits='objectBoundingBox'><circle cx='.5' cy='.5' r='.5'/></clipPath>"
                    "<image width='40' height='40' clip-path='url(#c)' href='data:image/png;base64,AAAA'/>")}) {
    const Reading reading = svg(body);
    EXPECT_EQ(parts_in(reading), "40x40") << body;
    EXPECT_NEAR(true_area(reading.job.items[0]), 400 * kHalfTurn, 0.1) << body;
    EXPECT_THAT(reading.job.items[0].shape->path, HasSubstr("A20 20")) << body;
  }
}

TEST(SvgReader, RefusesUsesThatMultiplyBeforeItDrawsThem) {
  std::string groups = "<rect id='g0' width='1' height='1'/>";
  for (int level = 1; level <= 40; ++level)
    groups += fmt::format("<g id='g{0}'><use href='#g{1}'/><use href='#g{1}'/></g>", level, level - 1);
  EXPECT_THAT(complaint("<defs>" + groups + "</defs><use href='#g40'/>"), HasSubstr("limit of 1000000 elements"));
}

TEST(SvgReader, NamesThePlaceOfAFault) {
  EXPECT_THAT(complaint("\n<path d='M0 0L8 8V0L0 8Z'/>"), HasSubstr("crosses itself at x = 4, y = 4 mm (line 3)"));
  EXPECT_THAT(complaint("<path fill='none' stroke='red' d='M0 0H8V8H0V1'/>"),
              HasSubstr("ends at x = 0, y = 1 mm (line 2)"));
  EXPECT_THAT(complaint("<path d='M0 0L5 x'/>"), HasSubstr("line 2: <path>: a number is missing at \"x\""));
  EXPECT_THAT(complaint("<circle r='2em'/>"), HasSubstr("r: \"2em\" is not a length"));
  EXPECT_THAT(complaint("<circle r='1e20'/>"), HasSubstr("beyond 10^9"));
  EXPECT_THAT(complaint("<use href='other.svg#a'/>"), HasSubstr("not in this file"));
  EXPECT_THAT(complaint("<g id='a'><use href='#a'/></g>"), HasSubstr("leads back to itself"));
  EXPECT_THAT(complaint("<g>"), HasSubstr("not well-formed"));
}

}  // namespace
}  // namespace snug
