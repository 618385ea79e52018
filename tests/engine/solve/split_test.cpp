#include <gmock/gmock.h>

#include "engine/output/result_file.hpp"
#include "engine/solve/split.hpp"
#include "engine/verify/verify.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

TEST(Split, APartKeepsEveryTermOfItsJob) {
  const Job job =
      job_of(R"({"unit": "in", "gap": {"x": 1, "y": 2}, "margin": 3, "bleed": 0.5, "sheets": 4, "overrun": 5,
      "max_strip_height": 60, "setup_cost": 7, "guillotine": true, "stages": 2,
      "media": [{"kind": "roll", "width": 99}], "items": [{"width": 2, "height": 2}]})");
  EXPECT_EQ(text_of(JobPart(job, {0}, {0}).job), text_of(job));
}

TEST(Split, AFillOfAnyNumberOfMaterialsIsProved) {
  for (const int materials : {24, 25, 300}) {
    Job job;
    job.media = {{"sheet", false, number("100"), number("100")}};
    for (int index = 0; index < 3 * materials; ++index)
      job.items.emplace_back(item_of(std::to_string(index), 10 + index % 7, index / 3 == 13 ? 40 : 20)).material =
          std::to_string(index / 3);
    const Result result = solve(job, Command::Fill, with_effort(100));
    EXPECT_EQ(result.status, Status::Optimal) << materials;
    EXPECT_EQ(result.value, number("1800")) << materials;
  }
}

TEST(Split, AListenerChangesNoResultAndHearsOnlyTrueNews) {
  int layouts = 0;
  for (const int seed : seeds(60)) {
    Random random(seed);
    const Command command = free_layout_commands()[seed % 3];
    const Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Media : Constraint::Materials);
    Options options = with_effort(300);
    const Result quiet = solve(job, command, options);
    options.progress = [&](const Progress& progress) {
      if (!progress.result) return;
      const Result interim = progress.result();
      EXPECT_EQ(find_fault(interim), "") << seed;
      EXPECT_TRUE(command == Command::Fill ? interim.bound >= quiet.value : interim.bound <= quiet.value) << seed;
      ++layouts;
    };
    EXPECT_EQ(result_json(solve(job, command, options)), result_json(quiet)) << seed;
  }
  EXPECT_GT(layouts, seed_count(30));
}

}  // namespace

}  // namespace snug
