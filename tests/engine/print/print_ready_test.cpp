#include <zlib.h>

#include "instances/job/words.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using namespace sample;
using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// What customers' files say beside their pages' contents.
class PrintReady : public Printing {
 protected:
  /// Prints the file as one item at the sheet's corner, and gives the warnings.
  std::string print_file(const std::string& file, double width, double height) {
    write("file", file);
    return print(layout(fmt::format(R"("media": [{{"id": "m", "kind": "sheet", "width": 120, "height": 120}}],
                                       "items": [{{"id": "a", "file": "file", "width": {}, "height": {}}}])",
                                    width, height),
                        R"({"media": "m", "placements": [{"item": "a", "x": 0, "y": 0}]})"));
  }

  std::string notes_on(const std::string& file, const std::string& flags = "") {
    write("noted", file);
    return run("snug convert noted " + flags).err;
  }

  /// A blank page of 101.6 mm with one annotation. Object 3 paints its box red, and 4 is an outdated text.
  static std::string annotated(const std::string& entries, bool need_appearances = true) {
    return pdf_file(
        {{"/MediaBox[0 0 288 288] /Annots[5 0 R]", "q Q"}},
        {stream_object("/Subtype/Form/BBox[0 0 1 1]", "1 0 0 rg 0 0 1 1 re f"),
         stream_object("/Subtype/Form/BBox[0 0 216 72]/Resources<</Font<</Helv 6 0 R>>>>",
                       "/Tx BMC BT /Helv 20 Tf 2 20 Td (Outdated) Tj ET EMC"),
         "<</Subtype/Widget/F 4/Rect[36 36 252 108]" + entries + ">>",
         "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"},
        fmt::format("/AcroForm<</Fields[5 0 R]/NeedAppearances {}/DR<</Font<</Helv 6 0 R>>>>/DA(/Helv 20 Tf 0 g)>>",
                    need_appearances));
  }

  std::string printed_text(const std::string& file) {
    print_file(file, 101.6, 101.6);
    return text();
  }

  Rgb printed_middle(const std::string& file) {
    print_file(file, 101.6, 101.6);
    return rendered(1, 50).at({50, 25});
  }

  static std::string four_bytes(std::size_t number) {
    return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
            static_cast<char>(number)};
  }

  static std::string png_with(const std::string& type, const std::string& data) {
    const std::string chunk = type + data;
    const auto sum = crc32(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
    constexpr int kAfterHeader = 33;
    return png_file({}).insert(kAfterHeader, four_bytes(data.size()) + chunk + four_bytes(sum));
  }

  /// With EXIF's colour space "uncalibrated", and this interoperability index.
  static std::string jpeg_with_index(const std::string& index) {
    const std::string exif = "Exif\0\0MM\0*"s + four_bytes(8) + "\0\1\x87\x69\0\4"s + four_bytes(1) + four_bytes(26) +
                             four_bytes(0) + "\0\2\xA0\1\0\3"s + four_bytes(1) + "\xFF\xFF\0\0\xA0\5\0\4"s +
                             four_bytes(1) + four_bytes(56) + four_bytes(0) + "\0\1\0\1\0\2"s + four_bytes(4) + index +
                             '\0' + four_bytes(0);
    return jpeg_file({}).insert(2, "\xFF\xE1" + four_bytes(exif.size() + 2).substr(2) + exif);
  }
};

TEST_F(PrintReady, AnArtBoxStandsForAMissingTrimBox) {
  const std::string boxes = "/MediaBox[0 0 288 288] /ArtBox[72 36 144 180]";
  const std::string red = "1 0 0 rg 72 36 72 144 re f";
  const std::string file = pdf_file({{boxes, red}});
  EXPECT_THAT(notes_on(file), HasSubstr("25.4 × 50.8 mm by its ArtBox"));
  EXPECT_THAT(notes_on(file, "--read-as 0.1"), AllOf(HasSubstr("101.6 × 101.6"), Not(HasSubstr("ArtBox"))));
  EXPECT_THAT(notes_on(pdf_file({{boxes + "/TrimBox[0 0 72 72]", red}})), HasSubstr("25.4 × 25.4"));
  const auto expect_red = [&](const Extent& expected) {
    const Extent found = rendered().find(kCorners[0], {{}, {120, 120}});
    EXPECT_TRUE(expected.grown(0.2).holds(found) && found.holds(expected.grown(-0.2)));
  };
  print_file(file, 25.4, 50.8);
  expect_red({{}, {25.4, 50.8}});
  print_file(pdf_file({{boxes + "/Rotate 90", red}}), 50.8, 25.4);
  expect_red({{}, {50.8, 25.4}});
  print_file(file, 101.6, 101.6);
  expect_red({{25.4, 12.7}, {50.8, 63.5}});
}

TEST_F(PrintReady, ACropBoxInsideTheTrimBoxGetsANote) {
  const auto file = [](const std::string& crop) {
    return pdf_file({{"/MediaBox[0 0 99 99] /TrimBox[9 9 90 90] /CropBox" + crop, "q Q"}});
  };
  EXPECT_THAT(notes_on(file("[20 0 99 99]")), HasSubstr("CropBox lies inside its TrimBox"));
  EXPECT_THAT(notes_on(file("[9 9 90 90]")), Not(HasSubstr("CropBox")));
}

TEST_F(PrintReady, FormFieldsPrintTheirValues) {
  EXPECT_THAT(printed_text(annotated("/FT/Tx/V(Jane M\\374ller)", false)), HasSubstr("Jane Müller"));
  EXPECT_THAT(printed_text(annotated("/FT/Tx/V(Jane)/AP<</N 4 0 R>>")),
              AllOf(HasSubstr("Jane"), Not(HasSubstr("Out"))));
  EXPECT_THAT(printed_text(annotated("/FT/Tx/V(Jane)/AP<</N 4 0 R>>", false)), HasSubstr("Outdated"));
  EXPECT_THAT(printed_text(annotated("/Parent<</FT/Ch/Ff 131072/V(b)/Opt[[(a)(Ash)][(b)(Beech)]]>>")),
              AllOf(HasSubstr("Beech"), Not(HasSubstr("Ash"))));
  EXPECT_THAT(printed_text(annotated("/FT/Tx/Ff 4096/V(One line\\rand another)")), HasSubstr("line\nand"));
  EXPECT_THAT(printed_text(annotated("/FT/Tx/Ff 8192/V(secret)")), Not(HasSubstr("secret")));
  EXPECT_THAT(notes_on(annotated("/FT/Tx/T(name)/V<FEFF5C71>")), HasSubstr("\"name\" has letters that cannot be set"));
  print_file(annotated("/FT/Tx/Q 2/V(II)"), 101.6, 101.6);
  EXPECT_NEAR(rendered().find(Rgb{}, {{}, {120, 120}}).high.x, 87.5, 1);
}

TEST_F(PrintReady, CheckBoxesAndStampsPrintInTheirStates) {
  EXPECT_EQ(printed_middle(annotated("/FT/Btn/V/Yes/AS/Off/AP<</N<</Yes 3 0 R>>>>")), kCorners[0]);
  EXPECT_EQ(printed_middle(annotated("/FT/Btn/V/Off/AS/Yes/AP<</N<</Yes 3 0 R>>>>")), kWhite);
  EXPECT_EQ(printed_middle(replaced(annotated("/AS/N/AP<</N 3 0 R>>"), "/Widget", "/Stamp ")), kCorners[0]);
  print_file(annotated("/FT/Btn/V/Yes"), 101.6, 101.6);
  EXPECT_GT(rendered().find(Rgb{}, {{}, {120, 120}}).size().x, 10);
}

TEST_F(PrintReady, ThePdfXIntentIsKeptWhereverItStands) {
  const std::string screen = "<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(Screen)>>";
  const std::string press = "<</Type/OutputIntent/S/GTS_PDFX/OutputConditionIdentifier(Press)>>";
  const auto file = [](const std::string& of_page, const std::string& of_file) {
    return pdf_file({{"/MediaBox[0 0 72 72]/OutputIntents[" + of_page + "]", "q Q"}}, {},
                    "/OutputIntents[" + of_file + "]");
  };
  for (const std::string& bytes : {file("", screen + press), file(press, screen), file(screen, press)}) {
    EXPECT_EQ(print_file(bytes, 25.4, 25.4), "");
    EXPECT_THAT(source(), AllOf(HasSubstr("(Press)"), Not(HasSubstr("(Screen)"))));
  }
}

TEST_F(PrintReady, ColourTagsBecomeAProfileOrANote) {
  for (const std::string& file : {png_with("gAMA", four_bytes(100'000)), png_with("sRGB", "\0"s),
                                  png_with("cICP", "\x0C\x0D\0\1"s), jpeg_with_index("R03")}) {
    print_file(file, 24, 16);
    EXPECT_THAT(source(), HasSubstr("/ICCBased"));
    EXPECT_EQ(rendered().at({2, 2}), kCorners[0]);
  }
  for (const std::string& file :
       {png_with("cICP", "\x09\x10\0\1"s), png_with("cHRM", std::string(32, '\0')), jpeg_with_index("R98")}) {
    EXPECT_THAT(notes_on(file), HasSubstr("colour tags are not kept"));
  }
  print_file(png_file({}), 24, 16);
  EXPECT_THAT(source(), Not(HasSubstr("/ICCBased")));
}

}  // namespace
}  // namespace snug
