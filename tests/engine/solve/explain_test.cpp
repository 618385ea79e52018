#include <gmock/gmock.h>

#include "support/brute_force.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

Job only(Job job, const std::vector<Tally>& items) {
  const std::vector<Item> all = std::exchange(job.items, {});
  for (const Tally tally : items) {
    if (tally.quantity > 0) job.items.emplace_back(all[tally.item]).quantity = tally.quantity;
  }
  return job;
}

TEST(Explain, TheConflictCannotFitAndNoItemCanBeDropped) {
  int refusals = 0;
  for (const int seed : seeds(200)) {
    Random random(seed);
    const Job job = tiny_job(random, Command::Fit, 7);
    Result result = solve(job, Command::Fit, with_effort(5000, seed % 2 == 0 ? "auto" : "smt-basic"));
    if (result.status != Status::Infeasible) continue;
    ++refusals;
    EXPECT_EQ(brute_force(only(job, result.conflict), Command::Fit), 0) << seed;
    for (Tally& tally : result.conflict) {
      --tally.quantity;
      EXPECT_EQ(brute_force(only(job, result.conflict), Command::Fit), 1) << seed;
      ++tally.quantity;
    }
  }
  EXPECT_GT(refusals, seed_count(40));
}

TEST(Explain, GivesASentenceThatCanBeCheckedAndWhatWouldHelp) {
  const Result result = solve(job_of(R"({"media": [{"kind": "sheet", "width": 100, "height": 125}], "gap": 5, "items": [
      {"id": "wide", "width": 60, "height": 40, "quantity": 3, "rotate": false}, {"id": "dot", "width": 5, "height": 5}]})"),
                              Command::Fit);
  EXPECT_THAT(result.reason,
              AllOf(HasSubstr("3 × \"wide\" are each too wide"), HasSubstr("need 130 mm"), HasSubstr("only 125 mm")));
  EXPECT_THAT(remedies_of(result), AllOf(Contains(HasSubstr("Add 5 mm")), Contains("Leave out one \"wide\"."),
                                         Contains(HasSubstr("turn")), Contains("Reduce the gap to 2 mm.")));
}

TEST(Explain, SaysWhyOneItemFitsNowhere) {
  const auto reason = [](const std::string& fields, const std::string& item) {
    return solve(job_of(R"({"media": [{"kind": "roll", "width": 100}], )" + fields + R"( "items": [{"id": "x", )" +
                        item + "}]}"),
                 Command::Pack)
        .reason;
  };
  EXPECT_THAT(reason("", R"("width": 101, "height": 5, "rotate": false)"), HasSubstr("rotate is off"));
  EXPECT_THAT(reason(R"("margin": 1,)", R"("width": 100, "height": 100)"), HasSubstr("without the margin"));
  EXPECT_THAT(reason(R"("bleed": 1,)", R"("width": 100, "height": 100)"), HasSubstr("without its bleed"));
  EXPECT_EQ(reason("", R"("width": 101, "height": 102)"),
            "\"x\" (101 × 102 mm) does not fit the roll (100 mm wide). --tile OVERLAP cuts it into panels.");
}

}  // namespace
}  // namespace snug
