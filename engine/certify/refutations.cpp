#include "engine/certify/refutations.hpp"

#include <fmt/ranges.h>

#include "engine/certify/sweep_record.hpp"
#include "engine/checker/sweep_tree.hpp"
#include "hybrid/exact/one_sheet.hpp"

namespace snug {
namespace {

constexpr Work kFirstSweep = 300 * kMicro;
constexpr Count kSweptAtOnce = 7;
constexpr int kMostBandedPieces = 2000;

Proof misfit() { return {Verdict::CannotFit, "misfit\n"}; }

/// A pile without its bands and its rim, and the steps that lead there.
struct Core {
  checker::Pile pile;
  std::string steps;
  std::optional<Problem> problem;  // nothing if the pile is hopeless, empty or too large

  Core(checker::Pile whole, Budget& budget) : pile(std::move(whole)) {
    pile.simplify();
    walk(budget, [&](checker::Meter& meter) {
      while (pile.nests == 1 && !pile.is_hopeless() && size_of(pile.pieces) <= kMostBandedPieces && cut_band(meter)) {
      }
      if (pile.is_hopeless()) return "";
      problem = problem_of(pile);
      if (!problem || useful_frame(*problem) == problem->frame) return "";
      checker::Pile smaller = pile;
      smaller.shrink(meter);
      pile = std::move(smaller);
      steps += "shrink ";
      problem = problem_of(pile);
      return "";
    });
  }

  bool cut_band(checker::Meter& meter) {
    meter.charge(Count{100} * size_of(pile.pieces));
    for (int index = 0; index < 2 * size_of(pile.pieces); ++index) {
      if (!pile.spans(index / 2, index % 2)) continue;
      pile.cut_band(index / 2, index % 2);
      steps += fmt::format("band {} {} ", index / 2, index % 2);
      return true;
    }
    return false;
  }
};

Proof by_best_pair(const Core& core, const Scales& scales, Budget& budget) {
  budget.spend(scales.work());
  for (const Scale& y : scales.y) {
    for (const Scale& x : scales.x) {
      const Wide frame = Wide{x.capacity} * y.capacity;
      if (frame == 0 || ceil_div(scaled_area(*core.problem, x, y), frame) <= core.pile.nests) continue;
      Proof proof = walk(budget, [&](checker::Meter& meter) {
        const WrittenScale across = written(x, core.pile, 0, meter);
        const WrittenScale along = written(y, core.pile, 1, meter);
        if (!checker::overweight(core.pile, across.weighing, along.weighing)) throw LeaveTree{};
        return fmt::format("{}scales{}{}\n", core.steps, across.text, along.text);
      });
      if (proof.found() || !budget.spend(0)) return proof;
    }
  }
  return {};
}

Proof by_area(checker::Pile pile, Budget& budget) {
  pile.simplify();
  if (pile.is_hopeless()) return misfit();
  budget.spend(kMicro + Work{200} * size_of(pile.pieces));
  const bool over = checker::overweight(pile, checker::plain_weighing(pile, 0), checker::plain_weighing(pile, 1));
  return over ? Proof{Verdict::CannotFit, "scales plain plain\n"} : Proof{};
}

Proof swept(const Core& core, const Scales& scales, Axis axis, Budget& budget) {
  if (axis == Axis::Y) return record_sweep(core.pile, *core.problem, scales.x, budget).after(core.steps);
  checker::Pile turned = core.pile;
  turned.turn();
  return record_sweep(turned, core.problem->transposed(), scales.y, budget).after(core.steps + "turn ");
}

/// What needs no search once the bands are gone.
std::optional<Proof> settled(const Core& core) {
  if (core.pile.is_hopeless()) return misfit().after(core.steps);
  if (core.pile.pieces.empty()) return Proof{Verdict::Fits};
  return core.problem ? std::nullopt : std::optional(Proof{});
}

Proof refute_loose_frame(const checker::Pile& pile, Budget& budget) {
  if (Proof proof = by_area(pile, budget); proof.found()) return proof;
  const Core core(pile, budget);
  if (auto proof = settled(core)) return std::move(*proof);
  if (core.pile.copies() <= kSweptAtOnce) {
    const Scales plain(*core.problem, {.dual_feasible = false});
    Proof proof = budget.within(kFirstSweep / 10, [&](Budget& slice) { return swept(core, plain, Axis::Y, slice); });
    if (proof.verdict != Verdict::GaveUp) return proof;
  }
  Scales scales(*core.problem, {});
  Proof proof = by_best_pair(core, scales, budget);
  for (Work work = kFirstSweep; proof.verdict == Verdict::GaveUp && budget.spend(0) && work < kUnlimited / 8;
       work *= 4) {
    if (work == 16 * kFirstSweep) {
      scales.add_bar_scales(*core.problem, budget);
      proof = by_best_pair(core, scales, budget);
    }
    for (const Axis axis : {Axis::Y, Axis::X}) {
      if (proof.verdict == Verdict::GaveUp)
        proof = budget.within(work, [&](Budget& slice) { return swept(core, scales, axis, slice); });
    }
  }
  return proof;
}

/// The counts of the first so many copies, with the pieces in this order.
std::vector<Count> first_copies(const checker::Pile& pile, const std::vector<int>& order, Count copies) {
  std::vector<Count> counts(order.size());
  for (const int piece : order) copies -= counts[piece] = std::min(copies, pile.pieces[piece].count);
  return counts;
}

}  // namespace

Proof refute_by_scales(checker::Pile pile, bool bars, Budget& budget) {
  if (Proof proof = by_area(pile, budget); proof.found()) return proof;
  const Core core(std::move(pile), budget);
  if (auto proof = settled(core)) return proof->found() ? std::move(*proof) : Proof{};
  Scales scales(*core.problem, {});
  if (Proof proof = by_best_pair(core, scales, budget); proof.found() || !bars) return proof;
  // A roll needs only the first linear program.
  Scales first(*core.problem, {.dual_feasible = false});
  if (auto bar = bar_scale(*core.problem, Axis::X, first.y[0], budget)) first.x.push_back(std::move(*bar));
  if (Proof proof = by_best_pair(core, first, budget); proof.found()) return proof;
  scales.add_bar_scales(*core.problem, budget);
  return by_best_pair(core, scales, budget);
}

Proof refute_by_sweep(checker::Pile pile, Axis axis, Budget& budget) {
  const Core core(std::move(pile), budget);
  if (auto proof = settled(core)) return std::move(*proof);
  Scales scales(*core.problem, {});
  Proof proof = budget.within(kFirstSweep, [&](Budget& slice) { return swept(core, scales, axis, slice); });
  if (proof.verdict != Verdict::GaveUp) return proof;
  const bool up = axis == Axis::Y;
  auto bar = bar_scale(*core.problem, other_axis(axis), up ? scales.y[0] : scales.x[0], budget);
  if (bar) (up ? scales.x : scales.y).push_back(std::move(*bar));
  return swept(core, scales, axis, budget);
}

// The searches find the few copies that do not fit much sooner than a record could be made of each try.
Proof refute_by_largest(checker::Pile pile, Budget& budget) {
  pile.simplify();
  if (pile.is_hopeless()) return misfit();
  std::array<std::vector<int>, 2> orders;
  for (int piece = 0; piece < size_of(pile.pieces); ++piece) orders[0].push_back(piece);
  std::ranges::stable_sort(orders[1] = orders[0], std::greater(),
                           [&](int piece) { return pile.pieces[piece].least(0); });
  const auto most = static_cast<Count>(std::min<Wide>(pile.copies() - 1, checker::SweepTree::kMostCopies));
  std::array<Count, 2> fitting{1, 1};
  for (Work work = kMilli; std::ranges::min(fitting) < most && budget.spend(kMicro) && work < kUnlimited / 16;
       work *= 2) {
    for (const int order : {0, 1}) {
      for (Count copies = fitting[order], step = 1; (copies += step) <= most && budget.spend(kMicro);) {
        const std::vector<Count> counts = first_copies(pile, orders[order], copies);
        const std::optional<Problem> some = problem_of(pile.only(counts));
        if (!some) return {};
        const Verdict verdict =
            budget.within(work, [&](Budget& slice) { return decide_one_sheet(*some, {}, slice).verdict; });
        if (verdict == Verdict::CannotFit)
          return refute_loose_frame(pile.only(counts), budget).after(fmt::format("only {}\n", fmt::join(counts, " ")));
        if (verdict == Verdict::Fits) fitting[order] = copies;
        step = verdict == Verdict::Fits ? 1 : 2 * step;
      }
    }
  }
  return {};
}

Proof refute_frame(const checker::Pile& pile, Budget& budget) {
  Proof proof = refute_loose_frame(pile, budget);
  return proof.verdict == Verdict::Fits && pile.has_fixtures() ? refute_by_clauses(pile, budget) : proof;
}

}  // namespace snug
