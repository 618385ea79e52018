#include "hybrid/exact/one_sheet.hpp"

#include <algorithm>
#include <utility>

namespace snug {
namespace {

class Assignment {
 public:
  Assignment(const Problem& problem, Count sheets, SheetOracle& oracle, Budget& budget)
      : problem_(problem),
        oracle_(oracle),
        budget_(budget),
        sheets_(std::min(sheets, problem.copies()),
                {std::vector<Count>(problem.kinds.size()), {}, problem.frame.area()}) {
    for (int kind = 0; kind < size_of(problem.kinds); ++kind)
      kinds_.insert(kinds_.end(), problem.kinds[kind].count, kind);
    std::ranges::stable_sort(kinds_, std::greater(), [&](int kind) { return area_of(kind); });
  }

  Answer solve() {
    for (; budget_.spend(0); patience_ *= 8) {
      undecided_ = false;
      if (deal(0, 0, problem_.area())) return {Verdict::Fits, layout_};
      if (!undecided_) return {Verdict::CannotFit};
      if (patience_ > kUnlimited / 16) break;
    }
    return {};
  }

 private:
  struct Sheet {
    std::vector<Count> counts;
    Nest nest;
    Wide free;
  };

  [[nodiscard]] Wide area_of(int kind) const { return problem_.kinds[kind].ways.least_area(); }

  /// Copies of a kind go to sheets in order, and only the first empty sheet is tried.
  bool deal(int next, int first_sheet, Wide area_left) {
    if (next == size_of(kinds_)) {
      for (const Sheet& sheet : sheets_) layout_.push_back(sheet.nest);
      return true;
    }
    // Free area that not even the smallest item has is of no use.
    Wide usable = 0;
    for (const Sheet& sheet : sheets_) usable += sheet.free >= area_of(kinds_.back()) ? sheet.free : 0;
    if (usable < area_left) return false;
    const int kind = kinds_[next];
    for (int index = first_sheet; index < size_of(sheets_); ++index) {
      if (!budget_.spend(100)) undecided_ = true;
      if (!budget_.spend(0) || (index > 0 && sheets_[index - 1].nest.placements.empty())) return false;
      Sheet& sheet = sheets_[index];
      if (sheet.free < area_of(kind)) continue;
      ++sheet.counts[kind];
      const Answer& answer = oracle_.ask(sheet.counts, patience_, budget_, &sheet.nest);
      undecided_ = undecided_ || answer.verdict == Verdict::GaveUp;
      if (answer.verdict == Verdict::Fits) {
        Nest before = std::exchange(sheet.nest, answer.layout.front());
        sheet.free -= area_of(kind);
        const bool same_next = next + 1 < size_of(kinds_) && kinds_[next + 1] == kind;
        if (deal(next + 1, same_next ? index : 0, area_left - area_of(kind))) return true;
        sheet.free += area_of(kind);
        sheet.nest = std::move(before);
      }
      --sheet.counts[kind];
    }
    return false;
  }

  const Problem& problem_;
  SheetOracle& oracle_;
  Budget& budget_;
  std::vector<Sheet> sheets_;
  std::vector<int> kinds_;  // of each copy
  Layout layout_;
  Work patience_ = 3 * kMilli;
  bool undecided_ = false;
};

}  // namespace

Answer assign_to_sheets(const Problem& problem, Count sheets, SheetOracle& oracle, Budget& budget) {
  return Assignment(problem, sheets, oracle, budget).solve();
}

}  // namespace snug
