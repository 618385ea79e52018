#include <gmock/gmock.h>

#include "support/readings.hpp"
#include "support/zipped.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct Sheet {
  std::string name, content, state = "visible";
};

/// The shared texts 0 to 3 are titles, and 4 is `more`. Style 1 shows a date, style 2 has the format `code`,
/// and style 3 shows a percentage.
std::string workbook(const std::vector<Sheet>& sheets, const std::string& more = "Oak",
                     const std::string& code = R"(0.0\ "cm")", int date = 16) {
  std::map<std::string, std::string> parts{
      {"_rels/.rels",
       R"(<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>)"},
      {"xl/strings.xml",
       "<sst><si><t>Name</t></si><si><r><t>Wid</t></r><r><t>th</t></r><rPh><t>x</t></rPh></si>"
       "<si><t>Height</t></si><si><t>Qty</t></si><si><t>" +
           more + "</t></si></sst>"},
      {"xl/styles.xml", fmt::format(R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode='{}'/></numFmts>
          <cellXfs><xf numFmtId="0"/><xf numFmtId="{}"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>)",
                                    replaced(code, "<", "&lt;"), date)}};
  std::string entries;
  std::string links = R"(<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/>
                         <Relationship Id="t" Type="x/styles" Target="/xl/styles.xml"/>)";
  for (const Sheet& sheet : sheets) {
    entries += fmt::format(R"(<x:sheet name="{0}" state="{1}" r:id="{0}"/>)", sheet.name, sheet.state);
    links += fmt::format(R"(<Relationship Id="{0}" Type="x/worksheet" Target="sheets/{0}.xml"/>)", sheet.name);
    parts["xl/sheets/" + sheet.name + ".xml"] = "<worksheet>" + sheet.content + "</worksheet>";
  }
  parts["xl/workbook.xml"] = "<x:workbook><x:sheets>" + entries + "</x:sheets></x:workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  return zipped(parts);
}

std::string text(const std::string& words) { return "<c t='inlineStr'><is><t>" + words + "</t></is></c>"; }
std::string cell(const std::string& value, const std::string& attributes = "") {
  return "<c " + attributes + "><v>" + value + "</v></c>";
}

std::string list(const std::string& rows) {
  std::string header;
  for (const char* index : {"0", "1", "2", "3"}) header += cell(index, "t='s'");
  return "<sheetData><row r='2'>" + header + text("Material") + text("Rotate") + "</row>" + rows + "</sheetData>";
}

std::string one_row(const std::string& cells) {
  return workbook({{"Parts", list("<row>" + text("a") + cells + "</row>")}});
}

TEST(Workbook, ReadsWhatTheSpreadsheetShows) {
  const std::string rows = "<row r='3'>" + text("Door") + cell("282.49999999999994") + cell("1.125") +
                           "<c><f>1+1</f><v>2</v></c>" + cell("4", "t='s'") + cell("0", "t='b'") +
                           "</row><row r='5' hidden='1'>" + cell("7") + cell("40", "s='2'") + cell("1.2E+3") +
                           cell("1", "r='F5' t='b'") + "</row><row>" + text("Total") +
                           "<c r='D6'><f>SUM(D3:D5)</f><v/></c></row>";
  const Reading reading =
      read_content(workbook({{"Parts", list(rows) + "<mergeCells><mergeCell ref='E3:E5'/></mergeCells>"}}), {});
  EXPECT_EQ(items_in(reading), "Door 282.5x1.125 *2 fixed [Oak]; 7 400x1200 *1 [Oak]");
  EXPECT_THAT(notes_of(reading), AllOf(HasSubstr("hidden rows count too: row 5"), HasSubstr("row 6 is left out")));
}

TEST(Workbook, ReadsAnOverrunAsItIsShown) {
  const auto row = [](const std::string& id, const std::string& overrun) {
    return "<row>" + text(id) + cell("5") + cell("5") + overrun + "</row>";
  };
  const std::string rows = "<row>" + text("id") + text("w") + text("h") + text("overrun") + "</row>" +
                           row("a", cell("0.1", "s='3'")) + row("b", cell("10")) + row("c", cell("2", "s='3'"));
  EXPECT_EQ(items_in(workbook({{"Parts", "<sheetData>" + rows + "</sheetData>"}})),
            "a 5x5 *1 +10%; b 5x5 *1 +10%; c 5x5 *1 +200%");
}

TEST(Workbook, ReadsTheScaleAndTheUnitOfAFormat) {
  const auto file = [](const std::string& code) {
    return workbook({{"Parts", list("<row>" + text("a") + cell("1250", "s='2'") + cell("5") + "</row>")}}, "", code);
  };
  for (const char* code : {R"(0.0,"m")", R"(#,##0.0,\ \m)", R"(0,.0"m")", R"(0\.0"cm")", "0.0,", R"(#,##0"mm")",
                           R"([<1000]0"cm";0.00,"m")", R"([>=2000]0"m";0"mm")", "[Red]General", "0.00E+00"}) {
    EXPECT_EQ(items_in(file(code)), "a 1250x5 *1") << code;
  }
  for (const char* code :
       {R"(0" [cm]")", R"x(0 "(cm)")x", R"(0\ \[\c\m\])", "0 [$cm-407]", "0 [cm]", R"(General"㎝")"}) {
    EXPECT_EQ(items_in(file(code)), "a 12500x5 *1") << code;
  }
  for (const char* code : {R"(m"月"d"日")", R"([$-411]ggge"年")", "[mm]:ss", "aaa"}) {
    EXPECT_THAT(fault_in(file(code)), HasSubstr("date")) << code;
  }
  EXPECT_EQ(items_in(file(R"(0.0,"cm")"), {.first_release = true}), "a 12500x5 *1");
  EXPECT_EQ(items_in(file(R"(0" [cm]")"), {.first_release = true}), "a 1250x5 *1");
}

TEST(Workbook, KnowsTheBuiltInDatesOfEastAsia) {
  for (const int id : {27, 31, 36, 50, 56, 58, 71, 81}) {
    const std::string file =
        workbook({{"Parts", list("<row>" + text("a") + cell("45355", "s='1'") + cell("5") + "</row>")}}, "", "0", id);
    EXPECT_THAT(fault_in(file), HasSubstr("date")) << id;
    EXPECT_EQ(items_in(file, {.first_release = true}), "a 45355x5 *1") << id;
  }
}

TEST(Workbook, RefusesCellsThatAreNoSizes) {
  EXPECT_THAT(fault_in(one_row(cell("45355", "s='1' r='B3'") + cell("5"))),
              AllOf(HasSubstr("row 3: column \"Width\""), HasSubstr("date")));
  EXPECT_THAT(fault_in(one_row("<c><f>B1*2</f><v></v></c>" + cell("5"))), HasSubstr("no saved result"));
  EXPECT_THAT(fault_in(one_row(cell("#REF!", "t='e'") + cell("5"))), HasSubstr("#REF!"));
  EXPECT_THAT(fault_in(one_row(text("1.500") + cell("5.5"))), HasSubstr("1.5 or 1500"));
}

TEST(Workbook, AsksWhichOfSeveralListsIsMeant) {
  const auto named = [](const std::string& name) {
    return list("<row>" + text(name) + cell("1") + cell("2") + "</row>");
  };
  const Sheet cover{"Cover", "<sheetData><row>" + text("Hello") + "</row></sheetData>"};
  const Reading one = read_content(workbook({cover, {"Parts", named("a")}, {"Old", named("b"), "hidden"}}), {});
  EXPECT_EQ(items_in(one), "a 1x2 *1");
  EXPECT_THAT(notes_of(one), AllOf(HasSubstr("\"Cover\" is not read"), HasSubstr("\"Old\" is hidden")));
  const std::string two = workbook({cover, {"Parts", named("a")}, {"Stock", named("b")}});
  EXPECT_THAT(fault_in(two), HasSubstr(R"(("Parts", "Stock"); give --pick)"));
  EXPECT_EQ(items_in(two, {.pick = "stock"}), "b 1x2 *1");
  EXPECT_EQ(items_in(two, {.pick = "all"}), "a 1x2 *1; b 1x2 *1");
}

TEST(Workbook, RefusesDamageAndBombs) {
  const std::string good = one_row(cell("1") + cell("2"));
  EXPECT_THAT(fault_in(good.substr(0, good.size() / 2)), HasSubstr("cut short"));
  EXPECT_THAT(fault_in(zipped({{"content.xml", "<a/>"}})), HasSubstr("no xlsx workbook"));
  EXPECT_THAT(fault_in(one_row(cell("99", "t='s'"))), HasSubstr("damaged"));
  EXPECT_THAT(fault_in(workbook({}, std::string(std::size_t{129} << 20, ' '))), HasSubstr("unpacks to more"));
  std::string repeated;
  std::string far;
  for (int row = 0; row < 600; ++row) {
    repeated += "<row>" + cell("4", "t='s'") + "</row>";
    far += "<row>" + cell("1", "r='XFD1'") + "</row>";
  }
  EXPECT_THAT(fault_in(workbook({{"Parts", list(repeated)}}, std::string(1 << 20, 'a'))), HasSubstr("cells take more"));
  EXPECT_THAT(fault_in(workbook({{"Parts", list(far)}})), HasSubstr("cells take more"));
}

}  // namespace
}  // namespace snug
