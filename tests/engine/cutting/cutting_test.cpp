#include <gmock/gmock.h>

#include "engine/flags/job_flags.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::Contains;
using testing::HasSubstr;

Job pinwheel() {
  return job_of(R"({"media": [{"kind": "sheet", "width": 5, "height": 5}], "guillotine": true, "items": [
    {"id": "a", "width": 3, "height": 2, "quantity": 2, "rotate": false},
    {"id": "b", "width": 2, "height": 3, "quantity": 2, "rotate": false}]})");
}

/// It takes three stages.
Result three_stages() {
  Result result{job_of(R"({"media": [{"kind": "sheet", "width": 10, "height": 10}], "guillotine": true, "gap": 1,
    "items": [{"id": "wide", "width": 10, "height": 2, "rotate": false}, {"id": "tall", "width": 4, "height": 7, "rotate": false},
              {"id": "small", "width": 5, "height": 3, "quantity": 2, "rotate": false}]})")};
  return solve(result.job, Command::Fit, with_effort(100));
}

Job flagged(const std::vector<std::pair<std::string, std::string>>& flags) {
  Arguments arguments;
  for (const auto& [flag, value] : flags) arguments.values[flag].push_back(value);
  Job job;
  apply_job_flags(arguments, job);
  return job;
}

TEST(Cuts, AreListedInOrderAndSurviveTheResultFile) {
  const Result result = three_stages();
  EXPECT_THAT(summary(result), HasSubstr("1. Crosscut the sheet: "));
  EXPECT_THAT(summary(result), HasSubstr(R"(3. Crosscut 5 × 7: 3 "small"; leaves 3 "small")"));
  const Result saved = read_result(Json::parse(result_json(result)), std::nullopt);
  EXPECT_EQ(saved.plan.nests[0].cuts.size(), 3);
  EXPECT_EQ(find_fault(saved), "");
}

TEST(Cuts, WrongOnesAreFound) {
  const auto fault_after = [](const std::function<void(Result&, std::vector<Cut>&)>& change) {
    Result result = three_stages();
    change(result, result.plan.nests[0].cuts);
    return find_fault(result);
  };
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { cuts[0].at += number("0.5"); }), HasSubstr("cut 1: it runs through"));
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { cuts[0].to = number("9"); }), HasSubstr("edge to edge"));
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { std::swap(cuts[0], cuts[1]); }), HasSubstr("edge to edge"));
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { cuts.pop_back(); }), HasSubstr("on one piece"));
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { cuts[2].trim = true; }), HasSubstr("called a trim"));
  EXPECT_THAT(fault_after([](auto&, auto& cuts) { cuts[2].stage = 2; }), HasSubstr("too late for stage 2"));
  EXPECT_THAT(fault_after([](auto& result, auto&) { result.job.stages = 2; }), HasSubstr("2 are allowed"));
  EXPECT_THAT(fault_after([](auto& result, auto&) { result.job.first_cut = CutWay::Vertical; }),
              HasSubstr("are to be vertical"));
  EXPECT_THAT(fault_after([](auto& result, auto& cuts) {
                result.job.stages = 2;
                cuts.clear();
              }),
              HasSubstr("takes 3 stages"));
}

TEST(Constraints, VerifyFindsEachOneBroken) {
  Job free = pinwheel();
  free.guillotine = false;
  const Result valid = solve(free, Command::Fill, with_effort(200));
  const auto fault_with = [&](const std::function<void(Job&)>& change) {
    Job job = free;
    change(job);
    return audit(job, Command::Fill, valid.plan).fault;
  };
  EXPECT_THAT(fault_with([](Job& job) { job.guillotine = true; }), HasSubstr("does not come apart"));
  EXPECT_THAT(fault_with([](Job& job) {
                job.media[0].defects = {{{}, {}, number("0.1"), number("0.1")}};
              }),
              HasSubstr("defect"));
  EXPECT_THAT(fault_with([](Job& job) { job.items[0].at = std::make_shared<const Pin>(); }), HasSubstr("pinned"));
  EXPECT_THAT(fault_with([](Job& job) { job.items[0].quantity = job.items[0].min_quantity = 3; }),
              HasSubstr("needed 3 times"));
  EXPECT_THAT(fault_with([](Job& job) {
                std::tie(job.items[0].material, job.items[1].material) = std::pair{"oak", "ash"};
              }),
              HasSubstr("different materials"));
  EXPECT_THAT(fault_with([](Job& job) {
                std::tie(job.items[0].material, job.media[0].material) = std::pair{"oak", "ash"};
              }),
              HasSubstr("is of oak"));
}

TEST(Constraints, ARefusalNamesTheCutsAndTheWayOut) {
  const Result result = solve(pinwheel(), Command::Fit, with_effort(1000));
  EXPECT_THAT(result.reason, HasSubstr("with edge-to-edge cuts"));
  EXPECT_THAT(remedies_of(result), Contains("Allow cuts that do not run from edge to edge."));
}

TEST(Constraints, LargeJobsAreRefusedForWhatAFewItemsDo) {
  const auto answer = [](const std::string& media, const std::string& items, Command command) {
    const std::string many = R"({"id": "many", "width": 1, "height": 2, "quantity": 9000})";
    return solve(job_of(R"({"media": [)" + media + R"(], "items": [)" + many + ", " + items + "]}"), command,
                 with_effort(50));
  };
  const std::string sheet = R"({"id": "large", "kind": "sheet", "width": 200, "height": 200)";
  const std::string big = R"({"id": "big", "width": 150, "height": 150)";
  EXPECT_THAT(
      answer(sheet + R"(, "defects": [{"x": 99, "y": 99, "width": 1, "height": 1}]})", big + "}", Command::Pack).reason,
      HasSubstr("clear of its defects"));
  EXPECT_EQ(answer(sheet + R"(, "quantity": 1}, {"kind": "sheet", "width": 9, "height": 9})",
                   big + R"(, "quantity": 2})", Command::Pack)
                .status,
            Status::Infeasible);
  const std::string pin = R"({"width": 5, "height": 5, "at": {"x": 1, "y": 1}})";
  EXPECT_EQ(answer(sheet + "}", pin + ", " + pin, Command::Fill).conflict.size(), 2);
}

TEST(Constraints, CountedSheetsGoToTheItemsThatNeedThem) {
  const Job job =
      job_of(R"({"media": [{"id": "long", "kind": "sheet", "width": 100, "height": 10, "quantity": 100, "cost": 0},
                                       {"id": "square", "kind": "sheet", "width": 20, "height": 20}],
    "items": [{"width": 10, "height": 10, "quantity": 9000, "material": "oak"},
              {"width": 100, "height": 5, "quantity": 200, "material": "ash"}]})");
  EXPECT_EQ(solve(job, Command::Pack, with_effort(1)).value, Decimal::whole(2250 * 400));
}

TEST(Constraints, TheBoundOfSeveralMaterialsNamesEachProof) {
  const Job job = job_of(R"({"media": [{"kind": "roll", "width": 10}], "items": [
      {"id": "a", "width": 10, "height": 2, "material": "oak"},
      {"id": "b", "width": 4, "height": 4, "quantity": 3, "material": "ash"},
      {"id": "c", "width": 3, "height": 3, "quantity": 3, "material": "ash"}]})");
  EXPECT_THAT(solve(job, Command::Pack, with_effort(2000, "smt-basic")).bound_by, testing::StartsWith("area and Z3"));
}

TEST(Constraints, AMethodKeepsToThemOrRefusesByName) {
  for (const Method& method : methods()) {
    if (!method.rectangles.run || std::ranges::count(method.commands, Command::Pack) == 0) continue;
    const std::string message =
        refusal([&] { EXPECT_EQ(solve(pinwheel(), Command::Pack, with_effort(500, method.name)).value, number("2")); });
    const bool keeps = method.rectangles.keeps.has(Feature::Guillotine);
    EXPECT_EQ(message.empty(), keeps) << method.name << ": " << message;
    EXPECT_THAT(message, HasSubstr(keeps ? "" : method.name + " cannot keep to guillotine cuts"));
  }
}

TEST(Constraints, BadOnesAreRefused) {
  const auto message = [](const std::string& fields, const std::string& item, Command command) {
    return refusal([&] { validate(job_of("{" + fields + R"(, "items": [{)" + item + "}]}"), command); });
  };
  const std::string sheet = R"("media": [{"kind": "sheet", "width": 9, "height": 9}])";
  const std::string square = R"("width": 2, "height": 2)";
  const std::string pinned = square + R"(, "at": {"x": 1, "y": 1, "rotation": 90})";
  EXPECT_THAT(message(sheet, pinned, Command::Pack), HasSubstr("fit and fill only"));
  EXPECT_THAT(message(sheet, pinned + R"(, "quantity": 2)", Command::Fit), HasSubstr("single item"));
  EXPECT_THAT(message(sheet, pinned + R"(, "rotate": false)", Command::Fit), HasSubstr("may not turn"));
  EXPECT_THAT(message(sheet, square + R"(, "min_quantity": 2)", Command::Fill), HasSubstr("min_quantity"));
  EXPECT_THAT(message(sheet + R"(, "stages": 2)", square, Command::Pack), HasSubstr("guillotine"));
  EXPECT_THAT(message(sheet + R"(, "guillotine": true)", R"("outline": [[0, 0], [2, 0], [0, 2]])", Command::Pack),
              HasSubstr("rectangles only"));
  EXPECT_THAT(message(R"("media": [{"kind": "sheet", "width": 9, "height": 9}, {"kind": "roll", "width": 9}])", square,
                      Command::Pack),
              HasSubstr("all sheets or all rolls"));
}

TEST(Constraints, FlagsSetThem) {
  const Job job = flagged({{"--sheet", "2440x1220x3:cost=42.5:material=oak"},
                           {"--sheet", "2440x1220:defect=1,2,3,4"},
                           {"--sheet", "A3x2:id=offcut"},
                           {"--item", "60x40x5:min=2:material=oak"},
                           {"--item", "60x40:at=5,6,90"},
                           {"--gap", "3x0"},
                           {"--margin", "1,2,3,4"},
                           {"--stages", "3"}});
  EXPECT_EQ(text_of(job), text_of(job_of(R"({"gap": {"x": 3}, "margin": {"left": 1, "right": 2, "bottom": 3, "top": 4},
    "guillotine": true, "stages": 3, "media": [
    {"id": "2440x1220", "kind": "sheet", "width": 2440, "height": 1220, "quantity": 3, "cost": 42.5, "material": "oak"},
    {"id": "2440x1220-2", "kind": "sheet", "width": 2440, "height": 1220, "defects": [{"x": 1, "y": 2, "width": 3, "height": 4}]},
    {"id": "offcut", "kind": "sheet", "width": 297, "height": 420, "quantity": 2}], "items": [
    {"id": "60x40", "width": 60, "height": 40, "quantity": 5, "min_quantity": 2, "material": "oak"},
    {"id": "60x40-2", "width": 60, "height": 40, "at": {"x": 5, "y": 6, "rotation": 90}}]})")));
  EXPECT_THAT(refusal([] { flagged({{"--roll", "900:count=2"}}); }), HasSubstr(":cost=, :id=, :material="));
}

/// Every result is verified, so a layout at all is a valid one.
TEST(Constraints, LargeMixedJobsGetTheSameDenseLayoutEachTime) {
  for (const int seed : seeds(8)) {
    Random random(seed);
    Job job = shop_job(random, 8, seed % 2 == 0 ? 12 : 1'000'000, seed % 4 < 2);
    job.guillotine = seed % 3 != 0;
    if (seed % 3 == 1) job.stages = 2;
    job.media.push_back(job.media[0]);
    job.media[1].id = "narrow";
    job.media[1].width = number("900");
    job.items[0].material = "oak";
    job.items[1].material = "ash";
    const Command command = seed > 6 ? Command::Strips : Command::Pack;
    Options options = with_effort(40);
    options.threads = 2;
    const Result result = solve(job, command, options);
    EXPECT_GT(result.coverage, 0.7) << text_of(job);
    EXPECT_EQ(result_json(result), result_json(solve(job, command, options)));
  }
}

Job flags_of_two_materials(const std::string& media, const std::string& more = "") {
  return job_of(R"({"media": )" + media + more + R"(, "items": [
    {"id": "red", "outline": [[0, 0], [10, 0], [0, 10]], "quantity": 4, "material": "red"},
    {"id": "blue", "outline": [[0, 0], [10, 0], [0, 10]], "quantity": 2, "material": "blue"}]})");
}

TEST(Constraints, OutlinesTakeSeveralMediaAndMaterials) {
  const std::string stock = R"([{"id": "small", "kind": "sheet", "width": 11, "height": 11, "quantity": 2, "cost": 1},
                                {"id": "large", "kind": "sheet", "width": 30, "height": 30, "cost": 50}])";
  const Result packed = solve(flags_of_two_materials(stock), Command::Pack, with_effort(200));
  EXPECT_LE(packed.value.value_or(number("1e9")), number("100"));
  EXPECT_EQ(solve(flags_of_two_materials(stock), Command::Fit, with_effort(50)).status, Status::Infeasible);
  EXPECT_TRUE(solve(flags_of_two_materials(stock, R"(, "sheets": 2)"), Command::Fit, with_effort(50)).has_layout());
  EXPECT_EQ(solve(flags_of_two_materials(stock), Command::Fill, with_effort(50)).value, number("200"));
  EXPECT_EQ(solve(flags_of_two_materials(stock, R"(, "sheets": 2)"), Command::Fill, with_effort(50)).status,
            Status::Optimal);
}

TEST(Constraints, ProgressShowsLayoutsOfTheWholeJob) {
  Random random(1);
  Job job = shop_job(random, 6, 5, true);
  for (Item& item : job.items) item.material = item.id < "d3" ? "oak" : "ash";
  for (const Command command : {Command::Pack, Command::Fill}) {
    int shown = 0;
    Options options = with_effort(20);
    const Result silent = solve(job, command, options);
    options.progress = [&](const Progress& progress) {
      if (!progress.result) return;
      ++shown;
      EXPECT_EQ(progress.result().job.items.size(), job.items.size());
      EXPECT_EQ(find_fault(progress.result()), "");
    };
    EXPECT_EQ(result_json(solve(job, command, options)), result_json(silent));
    EXPECT_GT(shown, 0);
  }
}

}  // namespace
}  // namespace snug
