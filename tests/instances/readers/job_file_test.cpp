#include <gmock/gmock.h>

#include "support/readings.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(JobFile, KeepsEveryFieldThroughWritingAndReading) {
  const std::string text = text_of(job_of(
      R"({"unit": "in", "media": [{"id": "é\"", "kind": "sheet", "width": 48, "height": 96.000001, "quantity": 3}],
      "gap": {"x": 0.125}, "margin": {"top": 1}, "bleed": 0.1, "sheets": 2, "overrun": 5, "max_strip_height": 9, "setup_cost": 0.5,
      "items": [{"id": "a", "width": 1, "height": 2, "quantity": "any", "rotate": false, "value": 7, "bleed": 0}]})"));
  EXPECT_EQ(text_of(read_content(text, {}).job), text);
  for (const char* part : {"96.000001", "\"any\"", "0.125", "\"top\": 1", "\"overrun\": 5", "\"value\": 7"})
    EXPECT_THAT(text, HasSubstr(part));
}

TEST(JobFile, RefusesByName) {
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "widht": 1, "height": 1}]})"),
              AllOf(HasSubstr("items[0] \"a\""), HasSubstr("did you mean \"width\"")));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "width": "1", "height": 1}]})"),
              HasSubstr("width: expected a number"));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "height": 1}]})"), HasSubstr("\"width\" is missing"));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "width": 1, "height": 1}, {"id": "a", "width": 1, "height": 1}]})"),
              HasSubstr("two items"));
  EXPECT_THAT(fault_in(R"({"format": "snug-job/2"})"), HasSubstr("needs a later one"));
  EXPECT_THAT(fault_in(R"({"items": [{"outline": [[0, 0]]}]})"), HasSubstr("three different vertices"));
  EXPECT_THAT(fault_in(R"({"gap": 1, "gap": 2})"), HasSubstr("twice"));
  EXPECT_THAT(fault_in("{\n\"gap\": }"), HasSubstr("line 2"));
  EXPECT_THAT(fault_in("{\"gap\": " + std::string(1000, '[')), HasSubstr("nested"));
}

TEST(JobFile, AFaultHasItsPathAndItsBareCause) {
  const auto fault = [](const std::string& item,
                        const std::string& medium = R"("kind": "roll", "width": 9)") -> std::string {
    try {
      validate(job_of(R"({"items": [{"id": "a", "width": 1, "height": 1}, {)" + item + R"(}], "media": [{)" + medium +
                      "}]}"),
               Command::Pack);
    } catch (const InputError& error) {
      return fmt::format("{} | {} | {}", error.path, error.cause, error.what());
    }
    return "";
  };
  const std::string size = R"("width": 1, "height": 1)";
  EXPECT_EQ(fault(R"("width": 1)"), R"(/items/1/height | "height" is missing | items[1]: "height" is missing)");
  EXPECT_EQ(fault(size + R"(, "id": "b", "at": {"x": -1})"),
            R"(/items/1/at/x | -1 is negative | items[1] "b": at: x: -1 is negative)");
  EXPECT_EQ(fault(R"("outline": [[0]])"),
            "/items/1/outline | vertex 1: expected [x, y] | items[1]: outline: vertex 1: expected [x, y]");
  EXPECT_EQ(fault(size + R"(, "value": -1)"), R"(/items/1/value | -1 is negative | item "2": value: -1 is negative)");
  // The first of two entries with one id is at fault here, which no reading of the message could tell.
  EXPECT_THAT(fault(size, R"("kind": "roll", "width": 9, "cost": -1}, {"kind": "roll", "width": 8)"),
              testing::StartsWith("/media/0/cost | "));
  EXPECT_THAT(fault(size + R"(, "id": "a")"), testing::StartsWith("/items/1/id | two items"));
  EXPECT_THAT(fault(size, R"("kind": "sheet", "width": 9, "height": 9, "defects": [{"x": 0, "y": 0, "width": 0}])"),
              testing::StartsWith("/media/0/defects/0/width | 0 is no size"));
  EXPECT_THAT(fault(size, R"("kind": "roll", "width": 9}, {"kind": "sheet", "width": 9, "height": 9)"),
              testing::StartsWith(" | the media must be all sheets or all rolls"));
}

TEST(JobFile, ConvertsEveryLengthAndKeepsWhatThingsAreWorth) {
  const std::string inches = R"({"unit": "in", "gap": 1, "margin": 2, "setup_cost": 7,
      "media": [{"id": "a", "kind": "sheet", "width": 10, "height": 20, "cost": 9,
                 "defects": [{"x": 1, "y": 2, "width": 3, "height": 4}]},
                {"id": "b", "kind": "sheet", "width": 10, "height": 10}],
      "items": [{"id": "pinned", "width": 1, "height": 2, "at": {"x": 5, "y": 10}, "value": 3},
                {"id": "flag", "outline": [[0, 0], [10, 0], [0, 10]], "holes": [[[1, 1], [2, 1], [1, 2]]]}]})";
  const std::string millimetres = R"({"gap": 25.4, "margin": 50.8, "setup_cost": 7,
      "media": [{"id": "a", "kind": "sheet", "width": 254, "height": 508, "cost": 9,
                 "defects": [{"x": 25.4, "y": 50.8, "width": 76.2, "height": 101.6}]},
                {"id": "b", "kind": "sheet", "width": 254, "height": 254, "cost": 100}],
      "items": [{"id": "pinned", "width": 25.4, "height": 50.8, "at": {"x": 127, "y": 254}, "value": 3},
                {"id": "flag", "outline": [[0, 0], [254, 0], [0, 254]], "value": 49.5,
                 "holes": [[[25.4, 25.4], [50.8, 25.4], [25.4, 50.8]]]}]})";
  EXPECT_EQ(text_of(converted(job_of(inches), Unit::Millimetre)), text_of(job_of(millimetres)));
  const std::string rolls = R"({"unit": "m", "media": [{"kind": "roll", "width": 1, "cost": 12}], "setup_cost": 2})";
  const Job job = converted(job_of(rolls), Unit::Centimetre);
  EXPECT_EQ(job.media[0].cost, number("0.12"));
  EXPECT_EQ(job.setup_cost, number("200"));
}

}  // namespace
}  // namespace snug
