#include <gmock/gmock.h>

#include "instances/read/benchmarks/cases.hpp"
#include "support/readings.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// `roll 30: 1 7x12 *1 fixed`
std::string job_in(const std::string& content, const ReadOptions& options = {}) {
  const Reading reading = read_content(content, options);
  const Medium& medium = reading.job.media.at(0);
  return fmt::format("{} {}{}: {}", medium.roll ? "roll" : "sheet", medium.width.text(),
                     medium.length ? "x" + medium.length->text() : "", items_in(reading));
}

TEST(Benchmarks, PackrHasTheHeightBeforeTheWidth) {
  for (const char* text : {"30,12,NA\n1,12,7.5\n", "30,12,\n1,12,7.5\n", "sep=,\nMy strip\n30,12,NA\n1,12,7.5\n",
                           "30;-999;NA\r\n1;12;7,5\r\n"}) {
    EXPECT_EQ(job_in(text), "roll 30: 1 7.5x12 *1 fixed") << text;
  }
  EXPECT_EQ(job_in("30,12,NA\n1,12,7\n", {.rotate = true}), "roll 30: 1 7x12 *1");
}

TEST(Benchmarks, TheFormatSaysWhichSizeIsTheWidth) {
  const std::string table = " 2 \n 15 10 \n 8 4 2 66 \n 3\t7 1 35";
  const std::string json =
      R"({"Name": "x", "Objects": [{"Length": 15, "Height": 10, "Stock": null, "Cost": 150}], "Items": [
      {"Length": 8, "Height": 4, "Demand": 2, "DemandMax": 5, "Value": 66}, {"Length": 3, "Height": 7, "Demand": 1, "DemandMax": 6, "Value": 35}]})";
  for (const std::string& text : {table, json}) {
    EXPECT_EQ(job_in(text), "sheet 15x10: 1 8x4 *2 fixed; 2 3x7 *1 fixed");
    EXPECT_EQ(job_in(text, {.format = "strip-hw"}), "roll 10: 1 4x8 *2 fixed; 2 7x3 *1 fixed");
    EXPECT_EQ(read_content(text, {}).job.items[0].value, number("66"));
  }
  EXPECT_EQ(read_content(json, {.format = "ngcut"}).job.items[0].value, number("5"));
  EXPECT_EQ(read_content("1\n9 9\n3 4 12\n", {}).job.items[0].value, number("12"));
  EXPECT_EQ(job_in("2\n100\n0 5 4\n1 3 6\n"), "roll 100: 1 5x4 *1 fixed; 2 3x6 *1 fixed");
  EXPECT_THAT(fault_in("1\n100\n5 4\n"), HasSubstr("give --format"));
  EXPECT_EQ(job_in("100\n1\n5 4\n", {.format = "strip-hw"}), "roll 100: 1 4x5 *1 fixed");
  EXPECT_THAT(fault_in("3\n15 10\n8 4 2 66\n"), HasSubstr("announces 3 items, and holds 1"));
  EXPECT_THAT(fault_in("2\n15 10\n8 4 2 66\n8 4 2"), HasSubstr("row 4: expected 4 numbers"));
}

TEST(Benchmarks, ASetGivesAllItsCasesOrThePickedOne) {
  const std::string set =
      R"({"name": "a", "command": "fill", "known": "never read", "job": {"items": [{"width": 1, "height": 2}]}}

{"name": "b", "job": {"unit": "cm", "items": [{"width": 3, "height": 4}]}})";
  const Scratch scratch;
  scratch.write("set.jsonl", set);
  const std::vector<Case> cases = read_cases(scratch.path("set.jsonl"), {});
  ASSERT_EQ(cases.size(), 2);
  EXPECT_EQ(std::pair(cases[0].name, cases[0].command), std::pair(std::string("a"), Command::Fill));
  EXPECT_EQ(std::pair(cases[1].job.unit, cases[1].command), std::pair(Unit::Centimetre, Command::Pack));
  EXPECT_EQ(items_in(set, {.pick = "b"}), "1 3x4 *1");
  EXPECT_THAT(fault_in(set), HasSubstr("2 cases; choose one with --pick NAME: a, b"));
  EXPECT_THAT(fault_in(set + "\n{\"name\": ", {.pick = "b"}), HasSubstr("line 4"));
}

std::string esicup_polygon(const std::string& id, const std::vector<std::pair<int, int>>& corners) {
  std::string text = "<polygon id='" + id + "'><lines>";
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto [x, y] = corners[(i + 1) % corners.size()];
    text += fmt::format("<segment x0=' {}.0' y0='{}' x1='{}' y1='{}'/>", corners[i].first, corners[i].second, x, y);
  }
  return text + "</lines></polygon>";
}

TEST(Benchmarks, NestingFilesAreTurnedOntoARoll) {
  const std::string expected =
      text_of(job_of(R"({"unit": "none", "media": [{"id": "strip", "kind": "roll", "width": 40}], "items": [
      {"id": "0", "quantity": 2, "angles": [0, 180], "outline": [[0, 0], [0, 30], [-10, 0]], "holes": [[[-1, 1], [-1, 3], [-2, 1]]]}]})"));
  const std::string esicup = R"(<?xml version="1.0"?><nesting xmlns="x"><problem>
      <boards><piece id="b" quantity="1"><component idPolygon="board"/></piece></boards>
      <lot><piece id="0" quantity="2"><orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
        <component idPolygon="flag" type="0"/><component idPolygon="hole" type="-1" xOffset="1" yOffset="1"/></piece></lot></problem><polygons>)" +
                             esicup_polygon("board", {{0, 0}, {900, 0}, {900, 40}, {0, 40}}) +
                             esicup_polygon("flag", {{0, 0}, {30, 0}, {0, 10}}) +
                             esicup_polygon("hole", {{0, 0}, {2, 0}, {0, 1}}) +
                             "<polygon id='nfp'>nonsense</polygon></polygons></nesting>";
  const std::string data = R"({"outer": [[0, 0], [30, 0], [0, 10], [0, 0]], "inner": [[[1, 1], [3, 1], [1, 2]]]})";
  for (
      const std::string& text :
      {esicup,
       R"({"strip_height": 40.0, "items": [{"id": 0, "demand": 2, "allowed_orientations": [0.0, -180.0], "shape": {"type": "polygon", "data": )" +
           data + "}}]}",
       R"({"Strip": {"Height": 40}, "Items": [{"Demand": 2, "AllowedOrientations": [0, 180], "Shape": {"Type": "Polygon", "Data": )" +
           data + "}}]}"}) {
    EXPECT_EQ(text_of(read_content(text, {}).job), expected) << text;
  }
  EXPECT_THAT(fault_in(replaced(esicup, "id='flag'", "id='x'")),
              HasSubstr("piece \"0\": polygon \"flag\": it is missing"));
  EXPECT_THAT(fault_in(esicup.substr(0, 300)), HasSubstr("broken XML"));
}

TEST(Benchmarks, JaguaBinsAreSheets) {
  const std::string text =
      R"({"items": [{"demand": 1, "shape": {"type": "simple_polygon", "data": [[0, 0], [3, 0], [0, 1]]}}],
      "bins": [{"stock": 4, "shape": {"type": "rectangle", "data": {"x_min": 0, "y_min": 0, "width": 20, "height": 10}}}]})";
  EXPECT_EQ(job_in(text), "sheet 20x10: 0 3x1 *1");
  EXPECT_THAT(notes_of(read_content(text, {})), HasSubstr("quarters only"));
}

TEST(Benchmarks, VertexListsHaveNamesQuantitiesAndHoles) {
  const Reading reading = read_content(
      "# parts\nflag x3\n0 0\n30 0\n0 20\nhole\n1,1\n3,1\n1,3\n\n(0, 0) (4, 0) (4, 5.5)\n\n0;0\n1,5;0\n0;1\n", {});
  EXPECT_EQ(items_in(reading), "flag 30x20 *3; 2 4x5.5 *1; 3 1.5x1 *1");
  EXPECT_EQ(reading.job.items[0].shape->holes.size(), 1);
  EXPECT_EQ(items_in("x,y\n1,1\n5,1\n1,4\n", {.format = "vertices"}), "1 4x3 *1");
  EXPECT_THAT(fault_in("0 0\n3 0\n0 2\n\n5 5\n6 6\n"), AllOf(HasSubstr("line 5"), HasSubstr("three")));
}

}  // namespace
}  // namespace snug
