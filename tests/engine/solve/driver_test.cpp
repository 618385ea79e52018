#include <gmock/gmock.h>

#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Driver, NewsOfARoundedJobClaimNoMoreThanIsTrue) {
  const Job job = job_of(
      R"({"media": [{"kind": "sheet", "width": 1, "height": 1}], "items": [{"width": 0.3333333, "height": 1, "quantity": 3}]})");
  Options options = with_effort(50);
  std::vector<std::optional<Decimal>> bounds;
  options.progress = [&](const Progress& progress) { bounds.push_back(progress.bound); };
  solve(job, Command::Pack, options);
  EXPECT_THAT(bounds, testing::AllOf(Not(testing::IsEmpty()), testing::Each(number("1"))));
}

TEST(Driver, ALackOfMemoryIsAStateOfItsOwnThatAFileKeeps) {
  Result result = solve(job_of(R"({"media": [{"kind": "roll", "width": 5}], "items": [{"width": 2, "height": 2}]})"),
                        Command::Pack);
  result.stopped = Stopped::Memory;
  const Json json = Json::parse(result_json(result));
  EXPECT_EQ(json.at("stopped").text(), "interrupt");
  EXPECT_EQ(read_result(json, std::nullopt).stopped, Stopped::Memory);
  EXPECT_THAT(summary(result), HasSubstr("ran out of memory"));
}

TEST(Caps, NoneReachesTheBoundOfAFill) {
  for (const char* item : {R"("outline": [[0, 0], [30, 0], [0, 20]])", R"("width": 30, "height": 10)"}) {
    const auto job = [&](const char* side) {
      return job_of(fmt::format(
          R"({{"sheets": 1e11, "media": [{{"kind": "sheet", "width": {0}, "height": {0}}}], "items": [{{{1}, "quantity": "any"}}]}})",
          side, item));
    };
    const Result result = solve(job("100"), Command::Fill, with_effort(30));
    EXPECT_GE(result.value, number("6e14"));
    EXPECT_GE(result.bound, number("9e14"));
    EXPECT_THAT(refusal([&] { solve(job("10000"), Command::Fill, with_effort(30)); }),
                HasSubstr("more than 10^15 copies"));
  }
}

}  // namespace

}  // namespace snug
