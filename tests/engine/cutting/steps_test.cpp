#include <gmock/gmock.h>

#include <map>
#include <set>

#include "engine/output/cutting/badges.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/words.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::UnorderedElementsAre;

/// Its left and bottom, and its right and top.
using Board = std::array<std::array<Decimal, 2>, 2>;
using NamedBoards = std::multiset<std::pair<std::string, Board>>;

NamedBoards finished_items(const Job& job, const PlannedNest& nest) {
  NamedBoards boards;
  for (const PlacedItem& placed : nest.placements) {
    const Item& item = job.items[placed.item];
    const Decimal right = placed.x + (placed.turned() ? item.height : item.width);
    boards.insert(
        {item.id, {{{placed.x, placed.y}, {right, placed.y + (placed.turned() ? item.width : item.height)}}}});
  }
  return boards;
}

/// Knows the sheet, the blade and the words of the summary, and nothing of the layout.
class Sawyer {
 public:
  Sawyer(const Job& job, const PlannedNest& nest) : job_(job) {
    waiting_[1] = {{{{}, {job.media[nest.medium].width, nest.length}}}};
  }

  /// `2. Rip 2 pieces of 1220 × 716: trim 6.8, 2 × 396 "door"; leaves 400 (step 3)`
  void follow(const std::string& line) {
    const bool rip = line.find(". Rip ") != std::string::npos;
    axis_ = rip == (way_of_rips(job_) == CutWay::Vertical) ? 0 : 1;
    const std::vector<Board> boards = std::exchange(waiting_[std::stoi(line)], {});
    EXPECT_THAT(line, HasSubstr(boards.size() == 1 ? ": " : fmt::format(" {} pieces of", boards.size())));
    const std::string orders = replaced(line.substr(line.find(": ") + 2), ";", ",");
    for (Board board : boards) {
      for (const std::string_view order : split(orders, ',')) obey(split(trimmed(order), ' '), board);
    }
  }

  NamedBoards done;

 private:
  void obey(std::vector<std::string_view> words, Board& board) {
    if (words[0] == "trim" || words[0] == "shave") return waste(words[0], words[1], board);
    if (words[0] == "leaves") {
      EXPECT_EQ(board[1][axis_] - board[0][axis_], number(std::string(words[1])));
      return put_aside(board, std::span(words).subspan(2));
    }
    const int count = words[1] == "×" ? std::stoi(std::string(words[0])) : 1;
    if (count > 1) words.erase(words.begin(), words.begin() + 2);
    for (int made = 0; made < count; ++made) {
      if (made > 0 && words.back() == "between") waste(words.end()[-4], words.end()[-2], board);
      put_aside(cut_off(number(std::string(words[0])), board), std::span(words).subspan(1));
    }
  }

  void waste(std::string_view how, std::string_view amount, Board& board) const {
    const Decimal width = number(std::string(amount));
    cut_off(how.starts_with("shave") ? width - blade_of(job_, axis_ == 0) : width, board);
  }

  Board cut_off(Decimal width, Board& board) const {
    Board piece = board;
    piece[1][axis_] = board[0][axis_] + width;
    EXPECT_LT(piece[1][axis_], board[1][axis_]);
    board[0][axis_] = piece[1][axis_] + blade_of(job_, axis_ == 0);
    return piece;
  }

  void put_aside(const Board& piece, std::span<const std::string_view> label) {
    if (label[0] == "(step") waiting_[std::stoi(std::string(label[1]))].push_back(piece);
    if (label[0].starts_with('"')) done.insert({replaced(std::string(label[0]), "\"", ""), piece});
  }

  const Job& job_;
  std::map<int, std::vector<Board>> waiting_;
  int axis_ = 0;
};

/// What lies on the table after the cuts of the result file.
std::set<Board> after_cuts(const Job& job, const PlannedNest& nest) {
  std::set<Board> boards{{{{}, {job.media[nest.medium].width, nest.length}}}};
  for (const Cut& cut : nest.cuts) {
    const int axis = cut.vertical ? 0 : 1;
    const Decimal end = cut.at + blade_of(job, cut.vertical);
    const auto found = std::ranges::find_if(boards, [&](const Board& board) {
      return board[0][1 - axis] == cut.from && board[1][1 - axis] == cut.to && board[0][axis] < end &&
             cut.at < board[1][axis];
    });
    if (found == boards.end()) return {};
    std::array halves{*found, *found};
    boards.erase(found);
    halves[0][1][axis] = cut.at;
    halves[1][0][axis] = end;
    std::ranges::copy_if(halves, std::inserter(boards, boards.end()),
                         [&](const Board& half) { return half[0][axis] < half[1][axis]; });
  }
  return boards;
}

Job job_for_the_saw(Random& random) {
  const auto tenths = [&](int most) {
    return Decimal::from_units(random.chance(0.25) ? 0 : random.between(1, most), 1);
  };
  Job job;
  job.media = {
      {"m", random.chance(0.2), Decimal::whole(random.between(300, 600)), Decimal::whole(random.between(300, 600))}};
  job.guillotine = true;
  job.gap = {tenths(50), tenths(50)};
  job.margin = {tenths(100), tenths(100), tenths(100), tenths(100)};
  job.bleed = tenths(30);
  if (random.chance(0.3)) job.kerf = std::min(job.gap.x, job.gap.y).scaled(random.below(2), 2);
  if (random.chance(0.5)) job.stages = random.between(2, 3);
  if (random.chance(0.5)) job.first_cut = random.chance(0.5) ? CutWay::Vertical : CutWay::Horizontal;
  if (random.chance(0.5)) job.min_offcut = {Decimal::whole(40), Decimal::whole(60)};
  for (int left = random.between(1, 5); left > 0; --left) {
    job.items.push_back(
        item_of(fmt::format("i{}", left), random.between(40, 200), random.between(40, 200), random.between(1, 5)));
    if (random.chance(0.2)) job.items.back().bleed = tenths(50);
  }
  return job;
}

TEST(CuttingSteps, GiveEveryItemItsFinishedSize) {
  for (const int seed : seeds(40)) {
    Random random(seed);
    const Job job = job_for_the_saw(random);
    const Result result =
        read_result(Json::parse(result_json(solve(job, Command::Pack, with_effort(2)))), std::nullopt);
    const std::string text = summary(result);
    SCOPED_TRACE(text + text_of(job));
    ASSERT_EQ(find_fault(result), "");
    std::vector<Sawyer> sawyers;
    for (const std::string_view line : split(text, '\n')) {
      if (line.starts_with("  Sheet ") || line.starts_with("  Nest "))
        sawyers.emplace_back(job, result.plan.nests[sawyers.size()]);
      if (line.starts_with("    ")) sawyers.back().follow(std::string(line));
    }
    ASSERT_EQ(sawyers.size(), result.plan.nests.size());
    for (int index = 0; index < size_of(sawyers); ++index) {
      const PlannedNest& nest = result.plan.nests[index];
      const std::set<Board> boards = after_cuts(job, nest);
      EXPECT_TRUE(sawyers[index].done == finished_items(job, nest)) << index;
      for (const auto& [id, board] : finished_items(job, nest)) EXPECT_TRUE(boards.contains(board)) << id;
    }
  }
}

Result four_cards() {
  return solve(job_of(R"({"media": [{"kind": "sheet", "width": 200, "height": 140}], "bleed": 3, "margin": 5,
    "guillotine": true, "items": [{"id": "card", "width": 85, "height": 55, "quantity": 4, "rotate": false}]})"),
               Command::Pack, with_effort(10));
}

TEST(CuttingSteps, LieOnTheTrimLinesAndNotOnTheBleed) {
  const Result result = four_cards();
  std::set<std::string> places;
  for (const Cut& cut : result.plan.nests[0].cuts) {
    if (cut.vertical) places.insert(cut.at.text());
  }
  EXPECT_THAT(places, UnorderedElementsAre("8", "93", "99", "184"));
  EXPECT_THAT(summary(result), HasSubstr(R"(2 pieces of 200 × 55: trim 8, 2 × 85 "card" with a trim of 6 between)"));
}

TEST(CuttingSteps, PrintsOfOneSizeAreCutAsOneStack) {
  Job job = four_cards().job;
  job.items[0].quantity = 3;
  job.items.push_back(item_of("other", 85, 55, 1, false));
  EXPECT_THAT(summary(solve(job, Command::Pack, with_effort(10))),
              HasSubstr("2 pieces of 200 × 55: trim 8, 2 × 85 (finished)"));
}

TEST(CuttingSteps, StoredCutsAroundTheBleedVerifyAndAreShownFinished) {
  Result stored = four_cards();
  const std::string finished = summary(stored);
  std::vector<Cut>& cuts = stored.plan.nests[0].cuts;
  cuts.clear();
  for (const int y : {5, 66, 127}) cuts.push_back({1, false, Decimal::whole(y), {}, number("200"), y != 66});
  for (const int y : {5, 66}) {
    for (const int x : {5, 96, 187})
      cuts.push_back({2, true, Decimal::whole(x), Decimal::whole(y), Decimal::whole(y + 61), x != 96});
  }
  EXPECT_EQ(find_fault(stored), "");
  EXPECT_EQ(summary(stored), finished);
  cuts[3].at = number("8.5");
  EXPECT_THAT(find_fault(stored), HasSubstr("runs through"));
}

TEST(CuttingSteps, NoNumberLiesOnAnotherOrOnALabel) {
  Random random(1);
  Job job = planted_job(random, 100, 60);
  job.guillotine = true;
  const CuttingSteps steps = cutting_steps(job, solve(job, Command::Pack, with_effort(2)).plan.nests[0]);
  std::vector<Extent> lines;
  lines.reserve(steps.cuts.size());
  for (const Cut& cut : steps.cuts) lines.push_back(blade_line(job, cut));
  std::vector<Extent> taken{{{30, 30}, {70, 70}}};
  for (const StepBadge& badge : place_badges(steps, lines, 2, {{-2, -2}, {102, 102}}, taken)) {
    const Extent room = Extent{badge.centre, badge.centre}.grown(2);
    EXPECT_TRUE(std::ranges::none_of(taken, [&](const Extent& other) { return other.meets(room); }));
    taken.push_back(room);
  }
  EXPECT_GT(taken.size(), 5);
}

TEST(FirstCut, LargeAndRuledJobsKeepToIt) {
  for (const int seed : seeds(8)) {
    Random random(seed);
    Job job = shop_job(random, 6, seed % 2 == 0 ? 10 : 20'000, seed % 4 < 2);
    job.guillotine = true;
    job.stages = 2;
    job.first_cut = seed <= 4 ? CutWay::Vertical : CutWay::Horizontal;
    if (seed % 3 == 0) job.rules.push_back({.kind = RuleKind::Apart, .groups = {{job.items[0].id}, {job.items[1].id}}});
    const Result result = solve(job, seed == 8 ? Command::Strips : Command::Pack, with_effort(30));
    ASSERT_TRUE(result.has_layout()) << text_of(job);
    for (const PlannedNest& nest : result.plan.nests) {
      for (const Cut& cut : nest.cuts) EXPECT_EQ(cut.vertical, (cut.stage % 2 == 1) == (seed <= 4));
    }
  }
}

}  // namespace
}  // namespace snug
