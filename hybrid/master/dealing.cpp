#include <utility>

#include "hybrid/master/searches.hpp"
#include "instances/runtime/bisection.hpp"

namespace snug {
namespace {

class Dealing {
 public:
  Dealing(NestTheory& theory, Count sheets, Budget& budget)
      : problem_(theory.problem()),
        theory_(theory),
        budget_(budget),
        sheets_(std::min(sheets, problem_.copies()), {{}, std::make_shared<const Nest>(), problem_.frame.area()}) {
    for (int kind = 0; kind < size_of(problem_.kinds); ++kind)
      kinds_.insert(kinds_.end(), problem_.kinds[kind].count, kind);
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
    Load load;
    std::shared_ptr<const Nest> nest;
    Wide free;
  };

  [[nodiscard]] Wide area_of(int kind) const { return problem_.kinds[kind].ways.least_area(); }

  /// Copies of a kind go to sheets in order, and only the first empty sheet is tried.
  bool deal(int next, int first_sheet, Wide area_left) {
    if (next == size_of(kinds_)) {
      for (const Sheet& sheet : sheets_) layout_.push_back(*sheet.nest);
      return true;
    }
    // Free area that not even the smallest item has is of no use.
    Wide usable = 0;
    for (const Sheet& sheet : sheets_) usable += sheet.free >= area_of(kinds_.back()) ? sheet.free : 0;
    if (usable < area_left) return false;
    const int kind = kinds_[next];
    for (int index = first_sheet; index < size_of(sheets_); ++index) {
      if (!budget_.spend(100)) undecided_ = true;
      if (!budget_.spend(0) || (index > 0 && sheets_[index - 1].load.contents.empty())) return false;
      Sheet& sheet = sheets_[index];
      if (sheet.free < area_of(kind)) continue;
      add_copies(sheet.load.contents, kind, 1);
      Finding finding = theory_.ask(sheet.load, theory_.height(0), patience_, budget_, sheet.nest.get());
      undecided_ = undecided_ || finding.within(theory_.height(0)) == Verdict::GaveUp;
      if (finding.nest) {
        std::shared_ptr<const Nest> before = std::exchange(sheet.nest, std::move(finding.nest));
        sheet.free -= area_of(kind);
        const bool same_next = next + 1 < size_of(kinds_) && kinds_[next + 1] == kind;
        if (deal(next + 1, same_next ? index : 0, area_left - area_of(kind))) return true;
        sheet.free += area_of(kind);
        sheet.nest = std::move(before);
      }
      add_copies(sheet.load.contents, kind, -1);
    }
    return false;
  }

  const Problem& problem_;
  NestTheory& theory_;
  Budget& budget_;
  std::vector<Sheet> sheets_;
  std::vector<int> kinds_;  // of each copy
  Layout layout_;
  Work patience_ = 3 * kMilli;
  bool undecided_ = false;
};

}  // namespace

void deal_to_sheets(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Problem& problem = best.problem();
  NestTheory theory(problem, techniques);
  while (!best.solved() && budget.spend(kMicro)) {
    const Cost limit = open_limit(best);
    Answer answer = budget.within(budget.until([&] { return best.answers(limit); }), [&](Budget& relevant) {
      return Dealing(theory, theory.most_nests(0, limit), relevant).solve();
    });
    best.record(std::move(answer), limit, {Source::Kind::Search, "assignment search"});
    if (!best.answers(limit)) return;
  }
}

}  // namespace snug
