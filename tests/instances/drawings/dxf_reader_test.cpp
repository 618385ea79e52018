#include "instances/read/drawings/dxf/dxf_reader.hpp"

#include <gmock/gmock.h>

#include <bit>

#include "instances/read/drawings/dxf/dxf_names.hpp"
#include "instances/read/signatures.hpp"
#include "support/drawings.hpp"

namespace snug {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

/// The words of the arguments become the file's lines.
std::string file_of(const std::string& entities, const std::string& blocks = "",
                    const std::string& header = "9 $INSUNITS 70 4") {
  const std::string words = fmt::format(
      "0 SECTION 2 HEADER {} 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Off 62 -7 0 LAYER 2 Axes 6 CENTER2 "
      "0 LAYER 2 Iced 70 1 0 LAYER 2 Sketch 290 0 0 LAYER 2 Bends 62 3 6 Mine 0 LTYPE 2 Mine 49 9 49 -1 49 0 49 -1 "
      "0 LTYPE 2 CENTERX 49 2 49 -1 0 ENDSEC "
      "0 SECTION 2 BLOCKS {} 0 ENDSEC 0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF",
      header, blocks, entities);
  std::string text;
  for (const std::string_view word : split(words, ' ')) {
    if (!word.empty()) text.append(word).append("\r\n");
  }
  return text;
}

Reading dxf(const std::string& entities, const std::string& blocks = "") {
  return read_dxf(file_of(entities, blocks), {});
}

std::string dxf_complaint(const std::string& bytes) {
  try {
    return "read " + parts_in(read_dxf(bytes, {}));
  } catch (const InputError& error) {
    return error.what();
  }
}

constexpr const char* kDisc = " 0 CIRCLE 10 0 20 0 40 5 ";
constexpr const char* kWedge = " 0 LWPOLYLINE 70 1 10 0 20 0 10 20 20 0 10 0 20 10 ";

TEST(DxfReader, HonoursTheUnit) {
  const auto read = [](const char* header, const ReadOptions& options = {}) {
    const Reading reading = read_dxf(file_of(kDisc, "", header), options);
    return parts_in(reading).append(name_of(reading.job.unit));
  };
  EXPECT_EQ(read("9 $INSUNITS 70 1"), "10x10in");
  EXPECT_EQ(read("9 $INSUNITS 70 2"), "120x120in");
  EXPECT_EQ(read("9 $INSUNITS 70 1", {Unit::Millimetre, true}), "254x254mm");
  EXPECT_EQ(read("9 $INSUNITS 70 6", {Unit::None, true}), "10x10none");
  EXPECT_EQ(read("9 $INSUNITS 70 0", {Unit::Inch, true}), "10x10in");
  EXPECT_EQ(read("9 $INSUNITS 70 21", {Unit::Millimetre, true}), "3048.006x3048.006mm");
  EXPECT_EQ(read("9 $INSUNITS 70 15"), "100x100m");
  EXPECT_EQ(read("9 $MEASUREMENT 70 0"), "10x10in");
  EXPECT_EQ(read("9 $MEASUREMENT 70 0", {Unit::Millimetre, true}), "10x10mm");
  EXPECT_EQ(read("9 $MEASUREMENT 70 0", {Unit::Millimetre, true, true}), "254x254mm");
  EXPECT_EQ(read("9 $MEASUREMENT 70 0", {.first_release = true}), "10x10mm");
  EXPECT_THAT(notes_of(read_dxf(file_of(kDisc, "", ""), {})), HasSubstr("states no unit, so it was read in mm"));
}

TEST(DxfReader, ReadsBulgesArcsAndEllipses) {
  for (const char* slot :
       {"0 LWPOLYLINE 70 1 10 0 20 0 10 30 20 0 42 1 10 30 20 10 10 0 20 10 42 1",
        "0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 -1 0 VERTEX 10 0 20 10 0 VERTEX 10 30 20 10 42 -1,0 0 VERTEX 10 30 20 0 "
        "0 SEQEND",
        "0 LINE 10 0 20 0 11 30 21 0 0 LINE 10 0 20 10 11 30.01 21 10 0 ARC 10 0 20 5 40 5 50 90 51 270 "
        "0 ARC 10 -30 20 5 40 5 50 90 51 -90 230 -1 0 LINE 10 30 20 0 11 0 21 0",
        "0 LINE 10 0 20 0 11 30 21 0 0 ELLIPSE 10 30 20 5 11 0 21 5 40 1 41 0 42 3.14159265359 230 -1 "
        "0 LINE 10 0 20 10 11 30 21 10 0 ELLIPSE 10 0 20 5 11 0 21 5 40 1 41 0 42 3.14159265359"}) {
    const Reading reading = dxf(slot);
    EXPECT_EQ(parts_in(reading), "40x10") << slot;
    EXPECT_NEAR(true_area(reading.job.items[0]), 300 + 25 * kHalfTurn, 1e-3) << slot;
  }
  EXPECT_EQ(parts_in(dxf("0 ELLIPSE 10 0 20 0 11 0 21 20 40 0.5 41 0 42 6.283185307"s + kDisc)), "20x40 o1");
}

TEST(DxfReader, ReadsSplines) {
  const Item quarter = dxf("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 "
                           "10 9 20 0 10 9 20 9 10 0 20 9 0 LWPOLYLINE 10 0 20 9 10 0 20 0 10 9 20 0")
                           .job.items[0];
  EXPECT_THAT(quarter.shape->path, HasSubstr("A9 9 "));
  const Item half = dxf("0 SPLINE 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 41 3 41 1 41 1 41 3 "
                        "10 9 20 0 10 9 20 18 10 -9 20 18 10 -9 20 0 0 LINE 10 9 20 0 11 -9 21 0")
                        .job.items[0];
  EXPECT_NEAR(true_area(half), 81 * kHalfTurn / 2, 1e-3);
  // A periodic cubic passes through (1 + 4 + 1) / 6 of three control points.
  EXPECT_EQ(parts_in(dxf("0 SPLINE 70 3 71 3 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 40 9 40 10 "
                         "10 6 20 0 10 0 20 3 10 -6 20 0 10 0 20 -3 10 6 20 0 10 0 20 3 10 -6 20 0")),
            "8x4");
  EXPECT_EQ(parts_in(dxf("0 SPLINE 70 1 71 3 11 6 21 0 11 0 21 3 11 -6 21 0 11 0 21 -3")), "12x6");
  EXPECT_THAT(dxf_complaint(file_of("0 SPLINE 71 3 40 0 10 0 20 0")), HasSubstr("SPLINE: its 1 knots do not suit"));
}

TEST(DxfReader, DrawsNestedMirroredAndArrayedInserts) {
  const std::string blocks = "0 BLOCK 2 Wedge 10 5 20 5"s + kWedge + "0 ENDBLK 0 BLOCK 2 Unused" + kDisc +
                             "0 ENDBLK 0 BLOCK 2 Pair 0 INSERT 2 WEDGE 0 INSERT 2 Wedge 10 50 20 0 0 ENDBLK";
  EXPECT_EQ(parts_in(dxf("0 INSERT 2 Pair 70 2 71 3 44 200 45 30 41 2 50 90", blocks)), "Wedge 10x40 *12");
  EXPECT_EQ(parts_in(dxf("0 INSERT 2 Wedge 0 INSERT 2 Wedge 10 100 41 -1 0 INSERT 2 Wedge 10 100 230 -1", blocks)),
            "Wedge 20x10; Wedge 20x10 *2");
  EXPECT_THAT(dxf_complaint(file_of("0 INSERT 2 Lost")), HasSubstr("\"Lost\" is not in this file"));
  EXPECT_THAT(dxf_complaint(file_of("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK")), HasSubstr("holds itself"));
  EXPECT_THAT(dxf_complaint(file_of("0 INSERT 2 Wedge 70 99999 71 99999 44 1 45 1", blocks)),
              HasSubstr("too intricate"));
}

TEST(DxfReader, SaysWhatItLeavesOut) {
  const Reading reading =
      dxf(kDisc + "0 CIRCLE 8 OFF 40 9 0 CIRCLE 67 1 40 8 0 LINE 8 Axes 10 -9 20 0 11 9 21 0 0 LEADER"s + kDisc);
  EXPECT_EQ(parts_in(reading), "10x10");
  EXPECT_THAT(notes_of(reading), AllOf(HasSubstr("hidden"), HasSubstr("paper space"), HasSubstr("dash-dotted"),
                                       HasSubstr("LEADER was left out: at line"), HasSubstr("drawn twice")));
}

TEST(DxfReader, HidesByLayerAsAutocadDoes) {
  const std::string block = "0 BLOCK 2 B 0 CIRCLE 40 1 0 CIRCLE 8 CUT 10 50 20 0 40 2 0 ENDBLK";
  const std::string beside = " 0 CIRCLE 10 99 20 0 40 3";
  EXPECT_EQ(parts_in(dxf("0 INSERT 8 Off 2 B" + beside, block)), "B 4x4; 6x6");
  EXPECT_EQ(parts_in(dxf("0 INSERT 8 Sketch 2 B" + beside, block)), "B 4x4; 6x6");
  EXPECT_EQ(parts_in(dxf("0 INSERT 8 Iced 2 B" + beside, block)), "6x6");
  EXPECT_EQ(parts_in(read_dxf(file_of("0 CIRCLE 8 Sketch 40 1"), {.pens = {.cut = {"sketch"}}})), "Sketch 2x2");
}

TEST(DxfReader, TellsACentreLineByItsPattern) {
  const auto marks = [](const std::string& line, const std::string& blocks = "") {
    return marks_in(dxf("0 CIRCLE 8 CUT 40 9 " + line, blocks).job.items[0]);
  };
  EXPECT_EQ(marks("0 CIRCLE 8 CUT 6 Mine 40 5"), "edge CUT");
  EXPECT_EQ(marks("0 INSERT 2 B 6 Mine", "0 BLOCK 2 B 0 CIRCLE 6 BYBLOCK 40 5 0 ENDBLK"), "edge CUT");
  EXPECT_EQ(marks("0 CIRCLE 8 CUT 6 CENTERX 40 5"), "trace CUT; edge CUT");
  EXPECT_EQ(marks("0 LINE 8 Bends 10 -9 20 0 11 9 21 0"), "trace Bends; edge CUT");
}

TEST(DxfReader, CarriesTextPointsAndHatches) {
  const Item item =
      dxf("0 CIRCLE 40 50 0 TEXT 8 T 10 0 20 0 40 7 1 5%%d 0 MTEXT 8 T 40 2 1 {\\fArial|b1;a}\\Pb 0 POINT 8 P "
          "0 HATCH 8 H 70 1 91 1 92 1 93 2 72 1 10 -9 20 0 11 9 21 0 72 2 10 0 20 0 40 9 50 0 51 180 73 1 97 0 75 0")
          .job.items[0];
  EXPECT_EQ(marks_in(item), "print T '5°'; print T 'a'; print T 'b'; trace P; print H; edge 0");
  EXPECT_LT(norm(item.linework->marks[0].frame({0, kCapitalHeight}) - Vec2{50, 57}), 1e-9);
  EXPECT_NEAR(area_within(points_along(item.linework->marks[4].path[0], 1e-4)), 40.5 * kHalfTurn, 0.01);
}

TEST(DxfReader, NamesThePlaceOfAFault) {
  EXPECT_THAT(dxf_complaint(file_of("0 LWPOLYLINE 10 0 20 0 10 9 20 0 10 9 20 9 10 0 20 0.5")),
              AllOf(HasSubstr("is open"), HasSubstr("x = 0, y = 0.5 mm"), HasSubstr("(line 80)")));
  EXPECT_THAT(dxf_complaint(file_of("0 CIRCLE 40 wide")),
              HasSubstr("line 80: CIRCLE: its group 40 holds no usable number"));
  EXPECT_THAT(dxf_complaint(file_of("0 CIRCLE 40 1 210 1 230 0")), HasSubstr("does not lie flat"));
  const std::string whole = file_of(kDisc);
  EXPECT_THAT(dxf_complaint(whole.substr(0, whole.size() - 22)), HasSubstr("cut short"));
}

TEST(DxfReader, ReadsNamesInAnyCodePageAndBinaryFiles) {
  const auto name = [](const std::string& layer, const std::string& page) {
    return read_dxf(file_of(kDisc + "8 "s + layer, "", "9 $DWGCODEPAGE 3 " + page), {}).job.items[0].id;
  };
  EXPECT_EQ(name("\xC4\xED\xEE", "ANSI_1251"), "Дно");
  EXPECT_EQ(name("T\xFCr", "ANSI_1252"), "Tür");
  EXPECT_EQ(name("Tür", "ANSI_1251"), "Tür");
  EXPECT_EQ(name(dxf_escaped("蓋🙂^%%c\\"), "ANSI_1252"), "蓋🙂^%%c\\");
  const auto radius = std::bit_cast<std::array<char, 8>>(2.5);
  const std::string binary = "AutoCAD Binary DXF\r\n\x1A\0\0\0SECTION\0\2\0ENTITIES\0\0\0CIRCLE\0\x28\0"s +
                             std::string(radius.begin(), radius.end()) + "\0\0ENDSEC\0\0\0EOF\0"s;
  EXPECT_TRUE(is_dxf(binary) && is_dxf("999\nhello\n" + file_of(kDisc)) && !is_dxf("0\n1 2\n"));
  EXPECT_EQ(parts_in(read_dxf(binary, {})), "5x5");
}

}  // namespace
}  // namespace snug
