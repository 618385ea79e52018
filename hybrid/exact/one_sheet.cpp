#include "hybrid/exact/one_sheet.hpp"

#include "fallback/placers/free_space.hpp"
#include "fallback/search/greedy.hpp"
#include "hybrid/exact/one_axis.hpp"

namespace snug {
namespace {

constexpr Work kFirstTry = 300 * kMicro;
constexpr Count kFewItems = 8;
constexpr std::size_t kMostRemembered = 100'000;

Answer sweep(const Problem& problem, const Scales& scales, Axis axis, const Techniques& techniques, Budget& budget) {
  if (!suits_one_axis(problem)) return {};
  if (axis == Axis::Y) return search_one_axis(problem, scales.x, techniques, budget);
  Answer answer = search_one_axis(problem.transposed(), scales.y, techniques, budget);
  answer.layout = transposed(std::move(answer.layout));
  return answer;
}

std::optional<Nest> with_one_more(const Problem& problem, std::vector<Count> counts, Nest nest) {
  FreeSpace space;
  space.reset(problem.frame);
  for (const Placement& placed : nest.placements) {
    space.occupy(placed);
    --counts[placed.kind];
  }
  const auto kind = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
  for (const FreeSpace::Room& room : space.rooms()) {
    const Ways ways = problem.kinds[kind].ways.within({room.right - room.left, room.top - room.bottom});
    if (ways.empty()) continue;
    nest.placements.push_back({kind, room.left, room.bottom, ways[0].width, ways[0].height});
    return nest;
  }
  return std::nullopt;
}

}  // namespace

Answer decide_along(const Problem& problem, Axis axis, const Techniques& techniques, Budget& budget) {
  const Problem tight = shrunk(problem, techniques);
  Scales scales(tight, techniques);
  budget.spend(scales.work());
  if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
  if (techniques.bar_lp) {
    Answer answer =
        budget.within(kFirstTry, [&](Budget& slice) { return sweep(tight, scales, axis, techniques, slice); });
    if (answer.verdict != Verdict::GaveUp) return answer;
    const bool up = axis == Axis::Y;
    auto scale = bar_scale(tight, up ? Axis::X : Axis::Y, up ? scales.y[0] : scales.x[0], budget);
    if (scale) (up ? scales.x : scales.y).push_back(std::move(*scale));
  }
  return sweep(tight, scales, axis, techniques, budget);
}

Answer decide_one_sheet(const Problem& problem, const Techniques& techniques, Budget& budget) {
  if (problem.area() > problem.frame.area()) return {Verdict::CannotFit};
  // A few items are searched through faster than any bound is set up.
  if (problem.copies() <= kFewItems && suits_one_axis(problem)) {
    Answer answer = budget.within(kFirstTry / 5, [&](Budget& slice) {
      return search_one_axis(problem, std::array{true_scale(problem, Axis::X)}, techniques, slice);
    });
    if (answer.verdict != Verdict::GaveUp) return answer;
  }
  const Problem tight = shrunk(problem, techniques);
  Scales scales(tight, techniques);
  budget.spend(scales.work());
  if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
  Incumbent greedy(tight);
  pack_greedily(greedy, budget, "");
  if (greedy.has_layout()) return {Verdict::Fits, greedy.layout()};
  for (Work work = kFirstTry; budget.spend(0) && suits_one_axis(tight); work *= 4) {
    if (work == 16 * kFirstTry && techniques.bar_lp) {
      scales.add_bar_scales(tight, budget);
      if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
    }
    for (const Axis axis : {Axis::Y, Axis::X}) {
      Answer answer = budget.within(work, [&](Budget& slice) { return sweep(tight, scales, axis, techniques, slice); });
      if (answer.verdict != Verdict::GaveUp) return answer;
    }
    if (work > kUnlimited / 8) break;
  }
  return {};
}

const Answer& SheetOracle::ask(const std::vector<Count>& counts, Work work, Budget& budget, const Nest* start) {
  std::vector<Batch> key;
  for (int kind = 0; kind < size_of(counts); ++kind) {
    if (counts[kind] > 0) key.push_back({kind, counts[kind]});
  }
  if (known_.size() >= kMostRemembered) known_.clear();
  Memory& memory = known_[key];
  budget.spend(1500);
  if (memory.answer.verdict != Verdict::GaveUp || memory.spent >= work) return memory.answer;
  budget.spend(3 * kMicro);
  if (auto nest = start != nullptr ? with_one_more(problem_, counts, *start) : std::nullopt) {
    return memory.answer = {Verdict::Fits, {std::move(*nest)}};
  }
  Subproblem part = subproblem(problem_, counts);
  part.problem.goal = Goal::Fit;
  part.problem.nests = 1;
  memory.answer =
      budget.within(work, [&](Budget& slice) { return decide_one_sheet(part.problem, techniques_, slice); });
  memory.answer.layout = restored(std::move(memory.answer.layout), part.origin);
  if (budget.spend(0)) memory.spent = work;
  return memory.answer;
}

}  // namespace snug
