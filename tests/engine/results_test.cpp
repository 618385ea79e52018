#include <gmock/gmock.h>

#include "engine/output/csv.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/output/svg.hpp"
#include "engine/verify/verify.hpp"
#include "support/jobs.hpp"
#include "support/outputs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::Not;

Result two_squares(Command command) {
  return solve(job_of(R"({"media": [{"kind": "roll", "width": 23, "max_length": 50}], "gap": 1, "margin": 1,
      "items": [{"id": "a", "width": 10, "height": 10, "quantity": 2, "rotate": false}]})"),
               command);
}

std::string fault_after(Command command, void (*change)(Result&)) {
  Result result = two_squares(command);
  change(result);
  return find_fault(result);
}

TEST(Headline, RoundsWhatIsUsedUpAndItsBoundDown) {
  Result result = two_squares(Command::Pack);
  result.status = Status::Feasible;
  result.value = result.plan.nests[0].length = number("529.641491");
  result.bound = number("499.989");
  EXPECT_THAT(headline(result), HasSubstr("on 529.65 mm of"));
  EXPECT_THAT(headline(result), HasSubstr("(bound: 499.98 mm)"));
  EXPECT_EQ(nest_title(result, 0), "Nest 1, 529.65 mm long");
  EXPECT_THAT(result_json(result), HasSubstr("529.641491"));
  EXPECT_EQ(used_length(number("23.4375"), Unit::Inch), "23.4375 in");
  EXPECT_EQ(used_length(number("0.00123401"), Unit::Metre), "0.001235 m");
}

TEST(Headline, CallsTheCostOfUnpricedMediaTheirArea) {
  Result result = two_squares(Command::Pack);
  result.job.media.push_back(result.job.media.front());
  result.value = number("8736800");
  EXPECT_THAT(headline(result), HasSubstr("with an area of 8.737 m²."));
  result.job.media.front().cost = number("2");
  EXPECT_THAT(headline(result), HasSubstr("at a cost of 8736800.00."));
}

TEST(Verify, CatchesEachKindOfFault) {
  const Command pack = Command::Pack;
  EXPECT_EQ(fault_after(pack, [](Result& /*result*/) {}), "");
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].placements[1].x = number("11.999999"); }),
              HasSubstr("break the gap"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].placements[0].y = number("0.9"); }),
              HasSubstr("printable area"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].placements[0].rotation = 90; }),
              HasSubstr("may not turn"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].placements.pop_back(); }), HasSubstr("placed 1 times"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].repeat = 2; }), HasSubstr("placed 4 times"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.plan.nests[0].length = number("51"); }), HasSubstr("longer than"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.value = number("11"); }), HasSubstr("really 12"));
  EXPECT_THAT(fault_after(pack, [](Result& r) { r.bound = number("11"); }), HasSubstr("called optimal"));
  EXPECT_THAT(fault_after(Command::Strips, [](Result& r) { ++r.plan.strips[0].count; }), HasSubstr("strip 1"));
  EXPECT_THAT(fault_after(Command::Strips, [](Result& r) { r.plan.strips[0].placements.pop_back(); }),
              HasSubstr("not made of"));
}

TEST(Verify, FindsOverlapsExactlyWhenAPairHasOne) {
  for (const int seed : seeds(500)) {
    Random random(seed);
    Job job;
    job.media.push_back({"sheet", false, number("20"), number("20")});
    PlannedNest nest{0, number("20")};
    std::vector<Placement> boxes;
    bool overlap = false;
    for (int i = 0; i < 5; ++i) {
      const Placement box{i, random.below(14), random.below(14), random.between(1, 6), random.between(1, 6)};
      overlap = overlap || std::ranges::any_of(boxes, [&](const Placement& other) { return other.overlaps(box); });
      boxes.push_back(box);
      job.items.push_back({std::to_string(i), Decimal::whole(box.width), Decimal::whole(box.height)});
      nest.placements.push_back({i, Decimal::whole(box.x), Decimal::whole(box.y)});
    }
    EXPECT_EQ(audit(job, Command::Pack, {{nest}}).fault.empty(), !overlap) << seed;
  }
}

TEST(ResultFile, ComesBackWhole) {
  for (const Command command : {Command::Pack, Command::Fit, Command::Fill, Command::Strips}) {
    Random random(2);
    const std::string text = result_json(solve(shop_job(random, 8, 6, true), command, with_effort(20)));
    EXPECT_EQ(result_json(read_result(Json::parse(text))), text);
  }
}

TEST(Outputs, KeepUsersTextAsText) {
  Result result = two_squares(Command::Pack);
  result.job.items[0].id = "=1+1,<script>&\"\x1b";
  EXPECT_THAT(result_svg(result), HasSubstr("=1+1,&lt;script&gt;&amp;&quot; "));
  EXPECT_THAT(result_svg(result), Not(HasSubstr("<script")));
  EXPECT_THAT(result_csv(result), HasSubstr(",\"'=1+1,<script>&\"\""));
  EXPECT_THAT(summary(result), Not(HasSubstr("\x1b")));
}

TEST(Summary, RoundsTheGapUp) {
  Result result = two_squares(Command::Pack);
  EXPECT_THAT(headline(result), HasSubstr("Proved optimal"));
  result.status = Status::Feasible;
  result.bound = number("11.999");
  EXPECT_THAT(headline(result), HasSubstr("At most 0.1% above the best possible"));
}

}  // namespace
}  // namespace snug
