#include <fmt/format.h>
#include <gmock/gmock.h>

#include "instances/job/words.hpp"
#include "instances/read/json.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Two items on a sheet of 100 by 100, which fit up to a height of 50.
std::string pair_of_height(int height) {
  return fmt::format(R"({{"media": [{{"kind": "sheet", "width": 100, "height": 100}}], )"
                     R"("items": [{{"width": 60, "height": {}, "quantity": 2}}]}})",
                     height);
}

std::vector<Json> answers_in(const std::string& output) {
  std::vector<Json> answers;
  for (const std::string_view line : split(trimmed(output), '\n')) answers.push_back(Json::parse(line));
  return answers;
}

std::vector<std::string> statuses_in(const std::string& output) {
  std::vector<std::string> statuses;
  for (const Json& answer : answers_in(output))
    statuses.push_back(answer.at("line").text() + " " + answer.at("status").text());
  return statuses;
}

TEST(Batch, AnswersEachLineAsTheCommandAloneWould) {
  const Scratch scratch;
  scratch.write("one.json", pair_of_height(55));
  scratch.write("jobs.jsonl", pair_of_height(50) + "\n" + pair_of_height(55) + "\n");
  const auto [status, out, err] = scratch.run("snug fit --batch < jobs.jsonl");
  EXPECT_EQ(status, 0) << err;
  EXPECT_THAT(statuses_in(out), ElementsAre("1 feasible", "2 infeasible"));
  const auto packed = [](std::string_view text) { return replaced(replaced(std::string(text), "\n", ""), " ", ""); };
  EXPECT_EQ(replaced(packed(split(out, '\n')[1]), "\"line\":2,", ""),
            packed(scratch.run("snug fit one.json --json").out));
  scratch.write("first.json", std::string(split(out, '\n')[0]));
  EXPECT_THAT(scratch.run("snug verify first.json").out, HasSubstr("Valid"));
}

TEST(Batch, ABadLineGetsAnErrorAndStopsNothing) {
  const Scratch scratch;
  scratch.write("jobs.jsonl", "{\"items\": [\n" + pair_of_height(-1) + "\n\n[1]\n" + std::string("\xFF\0\n", 3) +
                                  R"({"name": "x", "command": "melt", "job": {}})" + "\n" + pair_of_height(50));
  const auto [status, out, err] = scratch.run("snug fit --batch jobs.jsonl");
  EXPECT_EQ(status, 2);
  ASSERT_THAT(statuses_in(out), ElementsAre("1 error", "2 error", "4 error", "5 error", "6 error", "7 feasible"));
  const std::vector<Json> answers = answers_in(out);
  EXPECT_THAT(answers[0].at("error").at("message").text(), HasSubstr("jobs.jsonl: line 1: broken JSON"));
  EXPECT_EQ(answers[1].at("error").at("path").text(), "/items/0/height");
  EXPECT_EQ(answers[4].at("name").text(), "x");
  scratch.write("stray.jsonl", R"({"gap": 30, "job": )" + pair_of_height(50) + "}");
  EXPECT_THAT(scratch.run("snug fit --batch stray.jsonl").out, HasSubstr(R"(there is no field \"gap\")"));
  EXPECT_EQ(scratch.run("snug fit --batch jobs.jsonl --encoding nope").out, "");
}

TEST(Batch, FlagsGoForEveryLineAndALineMayNameItsCommand) {
  const Scratch scratch;
  scratch.write("jobs.jsonl",
                R"({"items": [{"width": 60, "height": 50, "quantity": 2}]})"
                "\n"
                R"({"name": "b", "command": "pack", "job": {"items": [{"width": 60, "height": 50, "quantity": 2}]}})");
  const std::vector<Json> answers = answers_in(scratch.run("snug fit --batch jobs.jsonl --sheet 100x100 --gap 1").out);
  ASSERT_EQ(answers.size(), 2);
  EXPECT_EQ(answers[0].at("status").text(), "infeasible");
  EXPECT_EQ(answers[1].at("name").text(), "b");
  EXPECT_EQ(answers[1].at("objective").at("value").text(), "2");
  EXPECT_THAT(scratch.run("snug fit --batch jobs.jsonl -o a.svg").err, HasSubstr("does not go with --output"));
}

TEST(Batch, ReadsLinesAsPeopleSaveThem) {
  const Scratch scratch;
  const std::string clean = pair_of_height(50) + "\n" + pair_of_height(55) + "\n";
  std::string wide = "\xFF\xFE";
  for (const char letter : replaced(clean, "\n", "\r\n")) wide += {letter, '\0'};
  scratch.write("clean", clean);
  const std::string expected = scratch.run("snug fit --batch clean").out;
  for (const std::string& text : {"\xEF\xBB\xBF" + replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"), wide,
                                  clean + "\n \n", std::string(trimmed(clean))}) {
    scratch.write("saved", text);
    EXPECT_EQ(scratch.run("snug fit --batch saved").out, expected);
  }
}

TEST(Batch, AnswersBeforeTheNextLineComesAndEndsOnASignal) {
  const Scratch scratch;
  scratch.write("line", pair_of_height(50) + "\n");
  const auto [status, out, err] = scratch.run(
      "mkfifo in out; snug fit --batch <in >out & exec 3>in 4<out; cat line >&3; head -1 <&4; kill $!; wait $!");
  EXPECT_THAT(statuses_in(out), ElementsAre("1 feasible"));
  EXPECT_EQ(status, 3) << err;
}

}  // namespace
}  // namespace snug
