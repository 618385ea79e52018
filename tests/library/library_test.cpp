#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <future>
#include <snug/snug.hpp>

namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::StartsWith;
using testing::ThrowsMessage;

snug::Job squares(double side, int count) {
  snug::Job job;
  job.add_sheet({.width = 100, .height = 100})
      .add_item({.id = "square", .width = side, .height = side, .quantity = count});
  return job;
}

snug::Job hard_job() {
  snug::Job job;
  job.add_roll({.width = 997});
  for (int i = 0; i < 80; ++i) job.add_item({.width = 50.0 + i * 37 % 251, .height = 40.0 + i * 91 % 307});
  return job;
}

auto refuses_with(const std::string& words) { return ThrowsMessage<snug::Error>(HasSubstr(words)); }

/// A folder of its own for each test.
class LibraryFiles : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    folder_ = std::filesystem::canonical(folder_);
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + '/' + name; }
  [[nodiscard]] std::string written(const std::string& name, const std::string& text) const {
    std::ofstream(path(name)) << text;
    return path(name);
  }

 private:
  std::string folder_ = testing::TempDir() + "snug-library-XXXXXX";
};

TEST(Library, AnswersTheFourQuestions) {
  EXPECT_EQ(snug::pack(squares(50, 9)).value(), 3);
  EXPECT_EQ(snug::strips(squares(50, 9)).value(), 3);
  const snug::Result refused = snug::fit(squares(60, 5));
  EXPECT_EQ(refused.status(), snug::Status::Infeasible);
  EXPECT_EQ(refused.conflict().at(0).quantity, 2);
  const snug::Result filled = snug::fill(squares(30, 10));
  EXPECT_EQ(filled.nests().at(0).placements.size(), 9);
  EXPECT_EQ(filled.unplaced().at(0).item, "square");
}

TEST(Library, KeepsRulesAndSaysWhatTheyCostOrWhichClash) {
  snug::Job job = squares(40, 1);
  job.add_item({.id = "tag", .width = 10, .height = 10}).set_order("square", "A17", "2").set_order("tag", "B22", "1");
  job.add_order_rules({.apart = true, .by_due = true}).ask_cost_of_rules();
  const snug::Result result = snug::pack(job, {.effort = 200, .threads = 1});
  EXPECT_EQ(result.value(), 2);
  EXPECT_EQ(result.nests().at(0).placements.at(0).item, "tag");
  EXPECT_EQ(result.cost_of_rules().at(0).least, 1);
  job.add_rule({.kind = "together", .items = {"square", "tag"}});
  EXPECT_THAT(snug::pack(job, {.effort = 200, .threads = 1}).conflict_rules(), ElementsAre(1, 2));
  EXPECT_THAT(snug::verify(job, result), Optional(HasSubstr("rules[2]")));
}

TEST(Library, RefusesARuleAsAJobFileWould) {
  snug::Job job = squares(40, 1);
  const snug::Rule stray{.kind = "zone", .items = {"square"}, .within = 5};
  EXPECT_THAT([&] { job.add_rule(stray); }, ThrowsMessage<snug::Error>(HasSubstr("no field \"within\"")));
  EXPECT_THAT([&] { job.set_order("sqare", "A17"); }, ThrowsMessage<snug::Error>(HasSubstr("did you mean")));
  job.add_rule({.kind = "apart", .groups = {{"square"}, {"circle"}}});
  EXPECT_THAT([&] { snug::pack(job); }, ThrowsMessage<snug::Error>(HasSubstr("no item \"circle\"")));
}

TEST(Library, TakesDoublesAsTheDecimalsThatTheyShow) {
  snug::Job job("m");
  job.add_roll({.width = 0.3}).add_item({.width = 0.1, .height = 0.7, .quantity = 3, .rotate = false});
  EXPECT_EQ(snug::pack(job).value(), 0.7);
}

TEST(Library, NestsOutlines) {
  snug::Job job;
  job.add_roll({.width = 30}).add_item({.quantity = 2, .outline = {{0, 0}, {30, 0}, {0, 20}}, .angles = {0, 180}});
  const snug::Result result = snug::pack(job);
  EXPECT_EQ(result.status(), snug::Status::Optimal);
  EXPECT_THAT(result.render("pdf"), StartsWith("%PDF"));
}

TEST(Library, VerifiesASavedResultAgainstAnyJob) {
  const snug::Job job = snug::Job::from_json(squares(50, 4).json());
  const snug::Result saved = snug::Result::from_json(snug::pack(job).json());
  EXPECT_EQ(snug::verify(saved), std::nullopt);
  EXPECT_THAT(snug::verify(snug::Job(job).set_gap(1), saved), Optional(HasSubstr("gap")));
}

TEST(Library, RefusesBadInputByName) {
  EXPECT_THAT([] { snug::pack(squares(-1, 1)); }, ThrowsMessage<snug::Error>(HasSubstr("\"square\": width")));
  EXPECT_THAT([] { snug::pack(squares(1, 1), {.method = "best"}); },
              ThrowsMessage<snug::Error>(HasSubstr("no method")));
  EXPECT_THAT([] { snug::Job::read({"missing.csv"}); }, ThrowsMessage<snug::Error>(HasSubstr("missing.csv")));
}

TEST_F(LibraryFiles, SavingSparesAnInputAfterTheWorkingDirectoryChanges) {
  namespace fs = std::filesystem;
  const std::string input = written("job.json", squares(50, 1).json());
  const fs::path before = fs::current_path();
  fs::current_path(path(""));
  const snug::Job job = snug::Job::read({"job.json"});
  fs::current_path(before);
  EXPECT_THAT(job.files(), ElementsAre(input));
  const auto refuses = ThrowsMessage<snug::Error>(HasSubstr("this is an input"));
  EXPECT_THAT([&] { snug::pack(job).save(input); }, refuses);
  EXPECT_THAT([&] { snug::pack(snug::Job::from_json(job.json())).save_sparing(input, job.files()); }, refuses);
  EXPECT_THAT([&] { snug::pack(snug::pack(job).job()).save(input); }, refuses);
}

TEST(Library, PlansARunWithFewSetups) {
  snug::Job job;
  job.add_sheet({100, 100}).add_item({"a", 50, 50, 100}).add_item({"b", 50, 50, 700});
  job.set_overrun(1).set_overrun("a", snug::kAny).set_max_setups(2).set_setup_cost(50).set_slack(0);
  const snug::Result result = snug::pack(job.ask_compare_setups(), {.effort = 1000, .threads = 1});
  EXPECT_EQ(result.total(), 284);
  EXPECT_EQ(result.total_bound(), 284);
  EXPECT_EQ(result.extra().at(0).quantity, 134);
  const snug::SetupTrade last = result.trade().at(1);
  EXPECT_EQ(std::tie(last.setups, last.status, last.value, last.total), std::tuple(2, snug::Status::Optimal, 200, 300));
  EXPECT_THROW(job.set_overrun("c", 1), snug::Error);
  EXPECT_THROW(snug::fill(job), snug::Error);
}

TEST(Library, ACertificateProvesANoOfItsOwnJobOnly) {
  const snug::Result no = snug::fit(squares(60, 2));
  const snug::Certificate certificate = snug::certify(no);
  EXPECT_EQ(snug::verify(squares(60, 2), no, certificate.text), std::nullopt);
  EXPECT_NE(snug::verify(squares(50, 2), no, certificate.text), std::nullopt);
  EXPECT_EQ(snug::certify(snug::fit(squares(50, 2))).why_not, "a layout that fits is its own proof");
}

TEST(Library, CancellingKeepsTheBestSoFar) {
  std::atomic<bool> cancel = false;
  const auto stop_at_first_layout = [&](const snug::Progress& progress) { cancel = cancel || progress.value; };
  const snug::Result result =
      snug::pack(hard_job(), {.seconds = 1e6, .progress = stop_at_first_layout, .cancel = &cancel});
  EXPECT_EQ(snug::verify(result), std::nullopt);
  EXPECT_EQ(result.stopped(), snug::Stopped::Interrupt);
}

TEST(Library, SaysWhyTheSearchStoppedAndWhoAnswered) {
  const snug::Result proved = snug::pack(squares(50, 9).ask_statistics());
  EXPECT_EQ(proved.stopped(), snug::Stopped::Proved);
  EXPECT_EQ(std::tuple(proved.command(), proved.unit(), proved.objective(), proved.method()),
            std::tuple("pack", "mm", "sheets", "auto"));
  EXPECT_THAT(proved.json(), HasSubstr("\"found_by\": \"" + proved.found_by() + '"'));
  EXPECT_THAT(proved.json(), HasSubstr("\"bound_by\": \"" + proved.bound_by() + '"'));
  EXPECT_THAT(proved.statistics(), HasSubstr(proved.found_by()));
  EXPECT_EQ(snug::pack(hard_job(), {.effort = 5, .threads = 1}).stopped(), snug::Stopped::Effort);
  const snug::Result starved = snug::Result::from_json(
      R"({"format": "snug-result/1", "command": "pack", "status": "unknown", "stopped": "interrupt",
          "out_of_memory": true, "job": )" +
      squares(50, 9).json() + "}");
  EXPECT_EQ(starved.stopped(), snug::Stopped::Memory);
  EXPECT_EQ(starved.objective(), "");
  EXPECT_THAT(starved.production(), ElementsAre(FieldsAre("square", 9, 0)));
}

TEST(Library, SettersGiveTheFieldsOfAJobFile) {
  snug::Job job = squares(40, 1);
  job.set_name("Shop").set_max_strip_height(80).set_kerf(3).set_first_cut("crosscut").set_min_offcut(10, 20);
  job.set_rip("sheet 1", "horizontal").add_defect("sheet 1", {1, 2, 3, 4}).pin("square", {50, 60, 0}).forbid_rotation();
  job.set_duplex("short-edge").set_centre().set_make_bleed();
  job.set_artwork("square", {.file = "/art/front.pdf", .page = 3, .back_page = 4, .scale = 10});
  EXPECT_EQ(job.json(), snug::Job::from_json(R"({"name": "Shop", "max_strip_height": 80, "kerf": 3, "gap": 3,
      "guillotine": true, "first_cut": "horizontal", "min_offcut": {"width": 10, "height": 20}, "duplex": "short-edge",
      "centre": true, "make_bleed": true,
      "media": [{"id": "sheet 1", "kind": "sheet", "width": 100, "height": 100, "rip": "horizontal",
                 "defects": [{"x": 1, "y": 2, "width": 3, "height": 4}]}],
      "items": [{"id": "square", "width": 40, "height": 40, "rotate": false, "at": {"x": 50, "y": 60},
                 "file": "/art/front.pdf", "page": 3, "back": {"page": 4}, "scale": 10}]})")
                            .json());
}

TEST(Library, SettersAndFlagsRefuseBadValuesAndLeaveTheJobAsItWas) {
  snug::Job job = squares(40, 1);
  const std::string before = job.json();
  EXPECT_THAT([&] { job.set_first_cut("diagonal"); }, refuses_with("first-cut"));
  EXPECT_THAT([&] { job.set_duplex("top"); }, refuses_with("top"));
  EXPECT_THAT([&] { job.set_rip("sheet 2", "vertical"); }, refuses_with("no sheet"));
  EXPECT_THAT([&] { job.set_kerf(-1); }, refuses_with("kerf"));
  EXPECT_THAT([&] { job.set_angles({}); }, refuses_with("needs a value"));
  EXPECT_THAT([&] { job.set_artwork("square", {"a.pdf", 0}); }, refuses_with("page"));
  EXPECT_THAT([&] { job.add_bar({6000}); }, refuses_with("no sheets"));
  EXPECT_THAT([&] { job.apply({{"shet", "A3"}}); }, refuses_with("did you mean \"sheet\""));
  EXPECT_THAT([&] { job.apply({{"guillotine", "no"}}); }, refuses_with("takes no value"));
  EXPECT_THAT([&] { job.apply({{"gap", "1"}, {"gap", "2"}}); }, refuses_with("only one value"));
  EXPECT_THAT([&] { job.apply({{"sheet", "A3"}, {"rule", "apart:square:circle"}}); }, refuses_with("circle"));
  EXPECT_EQ(job.json(), before);
}

TEST(Library, TilesAndTurns) {
  snug::Job job;
  job.add_roll({.width = 100}).add_item({"wall", 150, 120}).tile(10);
  EXPECT_THAT(job.notes(), ElementsAre(HasSubstr("wall")));
  EXPECT_EQ(snug::pack(job).production().size(), 2);
  snug::Job rod = squares(1, 1).clear_media().add_sheet({100, 100}).add_item({"rod", 120, 2});
  EXPECT_FALSE(snug::fit(rod).has_layout());
  EXPECT_TRUE(snug::fit(rod.set_angles({0, 45}), {.effort = 500, .threads = 1}).has_layout());
}

TEST(Library, GivesCutsStepsAndOffcuts) {
  snug::Job job;
  job.add_sheet({100, 200}).add_item({"door", 100, 60, 2, false}).set_first_cut("crosscut").set_kerf(4);
  const snug::Result result = snug::pack(job.set_min_offcut(50, 50));
  EXPECT_THAT(result.cuts(0),
              ElementsAre(FieldsAre(1, false, 60, 0, 100, false), FieldsAre(1, false, 124, 0, 100, testing::_)));
  EXPECT_THAT(result.offcuts(0), ElementsAre(FieldsAre(0, 128, 100, 72)));
  using Use = snug::SawPart::Use;
  const auto door = FieldsAre(60, Use::Item, "door", std::nullopt);
  EXPECT_THAT(result.saw_steps(0),
              ElementsAre(FieldsAre(100, 200, 1, false, false, ElementsAre(60, 124),
                                    ElementsAre(door, door, FieldsAre(72, Use::Offcut, "", std::nullopt)),
                                    "2 × 60 \"door\"; leaves 72 (offcut)")));
  EXPECT_THAT([&] { std::ignore = result.cuts(1); }, refuses_with("no nest 1"));
  EXPECT_THAT([&] { std::ignore = result.render_with("dxf", {.nest = -1}); }, refuses_with("no nest -1"));
}

TEST(Library, WorksNothingOutFromAnInvalidLayout) {
  const snug::Result overlapping = snug::Result::from_json(
      R"({"format": "snug-result/1", "command": "fit", "status": "feasible", "nests": [{"media": "sheet 1",
          "placements": [{"item": "square", "x": 0, "y": 0}, {"item": "square", "x": 1, "y": 1}]}], "job": )" +
      squares(40, 2).set_guillotine().set_min_offcut(5, 5).json() + "}");
  EXPECT_THAT(snug::verify(overlapping), Optional(HasSubstr("overlap")));
  EXPECT_THAT([&] { std::ignore = overlapping.saw_steps(0); }, refuses_with("invalid"));
  EXPECT_THAT([&] { std::ignore = overlapping.offcuts(0); }, refuses_with("invalid"));
  EXPECT_THAT([&] { std::ignore = overlapping.render("offcuts"); }, refuses_with("invalid"));
}

TEST(Library, CutsBars) {
  snug::Job job;
  job.add_bar({.length = 6000}).add_item({.id = "post", .height = 1999, .quantity = 3}).set_kerf(3);
  EXPECT_EQ(snug::pack(job).value(), 2);
  EXPECT_EQ(snug::pack(job.set_kerf(0).set_gap(0)).value(), 1);
}

TEST(Library, AJobWithoutItemsMayChangeFromBarsToSheets) {
  const snug::Item board{.width = 50, .height = 300};
  EXPECT_EQ(
      snug::pack(snug::Job().add_bar({.length = 6000}).clear_media().add_sheet({400, 400}).add_item(board)).value(), 1);
  EXPECT_EQ(snug::pack(snug::Job().add_bar({.length = 6000}).apply({{"sheet", "400x400"}}).add_item(board)).value(), 1);
}

TEST(Library, OnlyAFlagsLengthInAFilesUnitGetsANote) {
  snug::Job read = snug::Job::from_json(R"({"unit": "in", "items": [{"width": 10, "height": 12}]})");
  EXPECT_THAT(read.set_kerf(1).notes(), testing::IsEmpty());
  EXPECT_THAT(read.apply({{"roll", "600"}}).notes(), ElementsAre(HasSubstr("600 is taken in inches")));
  EXPECT_THAT(snug::Job("in").apply({{"roll", "600"}}).notes(), testing::IsEmpty());
}

TEST_F(LibraryFiles, AChosenBleedStaysWithTheJob) {
  const std::string drawing = written("part.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm"
      viewBox="0 0 99 99" fill="none"><rect x="20" y="20" width="50" height="50" stroke="red"/>
      <path d="M19.2 40H70.8" stroke="blue"/></svg>)");
  snug::Job job = snug::Job::read_with({drawing}, {.cut = {"red"}, .mark = {"blue"}});
  EXPECT_FALSE(snug::fit(job.add_sheet({51, 51})).has_layout());
  const snug::Result result = snug::fit(job.set_bleed(0));
  EXPECT_TRUE(result.has_layout());
  EXPECT_TRUE(snug::fit(result.job()).has_layout());
  EXPECT_TRUE(snug::fit(snug::Job::from_json(job.json())).has_layout());
  EXPECT_FALSE(snug::fit(result.job().set_bleed(2)).has_layout());
}

TEST_F(LibraryFiles, ASavedResultGivesWayOnlyToAResult) {
  snug::pack(squares(60, 1).set_guillotine().set_min_offcut(30, 30)).save(path("saved.json"));
  const snug::Result saved = snug::Result::read(path("saved.json"));
  EXPECT_THAT([&] { std::ignore = saved.save_with(path("saved.json"), {}, "offcuts"); }, refuses_with("an input"));
  saved.save(path("saved.json"));
  EXPECT_THAT([&] { std::ignore = saved.save_with(path("%d.svg"), {}); }, refuses_with("nest="));
  saved.save(path("%d.svg"));
  EXPECT_TRUE(std::filesystem::exists(path("%d.svg")));
}

TEST(Library, GivesTheStripsOfARun) {
  const snug::Result result = snug::strips(squares(50, 8).set_max_strip_height(50));
  EXPECT_THAT(result.strips(), ElementsAre(FieldsAre(50, 4, testing::SizeIs(2))));
  EXPECT_THAT(result.strips_in(0), ElementsAre(FieldsAre(0, 0), FieldsAre(0, 50)));
  EXPECT_EQ(result.setups(), 1);
  EXPECT_THAT(result.production(), ElementsAre(FieldsAre("square", 8, 8)));
}

TEST(Library, GivesRemediesAsEdits) {
  std::vector<snug::JobEdit> edits;
  for (const snug::Remedy& remedy : snug::fit(squares(48, 4).set_gap(10)).remedies()) {
    EXPECT_NE(remedy.text, "");
    edits.insert(edits.end(), remedy.edits.begin(), remedy.edits.end());
  }
  EXPECT_THAT(edits, Contains(FieldsAre("gap", testing::VariantWith<double>(4), "", "", std::nullopt)));
  EXPECT_THAT(edits, Contains(FieldsAre("height", testing::VariantWith<double>(222), "", "sheet 1", std::nullopt)));
}

TEST(Library, VerifiesAgainstAJobInAnotherUnit) {
  const auto in_centimetres = [](double side) -> snug::Job {
    return snug::Job("cm").add_sheet({2 * side, 2 * side}).add_item({"square", side, side, 4});
  };
  const snug::Result result = snug::fit(squares(50, 4));
  EXPECT_EQ(snug::verify(in_centimetres(5), result), std::nullopt);
  EXPECT_NE(snug::verify(in_centimetres(50), result), std::nullopt);
}

TEST_F(LibraryFiles, OffcutsBecomeTheStockOfTheNextJob) {
  const snug::Result first = snug::pack(squares(60, 1).set_guillotine().set_min_offcut(30, 30));
  EXPECT_THAT(first.save_with(path("stock.json"), {}, "offcuts"), testing::IsEmpty());
  const snug::Result next = snug::pack(snug::Job().add_stock(path("stock.json")).add_item({"tag", 30, 30}));
  EXPECT_TRUE(next.has_layout());
  EXPECT_THAT([&] { next.save(path("stock.json")); }, refuses_with("this is an input"));
  EXPECT_THAT([&] { std::ignore = next.render("offcuts"); }, refuses_with("min_offcut"));
  next.save(path("next.json"));
  EXPECT_EQ(snug::Result::read(path("next.json")).json(), next.json());
  EXPECT_THAT([&] { snug::Result::read(path("stock.json")); }, refuses_with("stock.json"));
}

TEST_F(LibraryFiles, ReadsAsTheOptionsSay) {
  const std::string list = written("list.csv", "2,30,40\n");
  const snug::Job job = snug::Job::read_with({list}, {.unit = "cm", .columns = "quantity=A,width=B,height=C"});
  EXPECT_THAT(job.json(),
              testing::AllOf(HasSubstr(R"("unit": "cm")"), HasSubstr(R"("width": 30, "height": 40, "quantity": 2)")));
  EXPECT_THAT([&] { snug::Job::read_with({list}, {.dpi = 0}); }, refuses_with("dpi"));
}

TEST(Library, CallsFromSeveralThreadsAgree) {
  const snug::Job job = hard_job();
  const auto solve = [&] {
    return snug::pack(job, {.effort = 100, .threads = 2}).json() +
           snug::fit(squares(34, 5), {.method = "smt-basic"}).reason();
  };
  std::vector<std::future<std::string>> calls(4);
  for (auto& call : calls) call = std::async(std::launch::async, solve);
  const std::string alone = solve();
  for (auto& call : calls) EXPECT_EQ(call.get(), alone);
}

}  // namespace
