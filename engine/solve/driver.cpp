#include <system_error>

#include "encodings/rectangles/prover.hpp"
#include "engine/solve/inquiry.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/verify/verify.hpp"
#include "fallback/search/tidy.hpp"
#include "fallback/shapes/searches.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/gangs/searches.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/folding.hpp"
#include "instances/model/shape_folding.hpp"

namespace snug {
namespace {

/// Where lengths had to be rounded, the search for a layout gets this much, and the search for a proof the rest.
constexpr double kShareOfSafeSide = 0.7;
/// What packing in turns gets before the gang search, if the set-ups are limited and if they only have a cost.
constexpr double kTurnsBeforeLimit = 0.3, kTurnsBeforeCost = 0.8;
/// What the search for a larger offcut gets at least, and at most where offcuts are likely to be kept.
constexpr Work kLeastOffcutWork = 15 * kMilli, kMostOffcutWork = 120 * kMilli;

/// What is wrong with these pinned items as they lie on one nest of the medium; empty if nothing is.
std::string fault_of_pins(const Job& whole, const Medium& medium, std::span<const int> items) {
  Job job{whole, {medium}};
  job.rules.clear();
  Plan plan{{{0, medium.length.value_or(Decimal())}}};
  for (const int index : items) {
    const Pin& pin = *job.items.emplace_back(whole.items[index]).at;
    plan.nests[0].placements.push_back({size_of(job.items) - 1, pin.x, pin.y, pin.rotation});
  }
  return audit(job, Command::Fill, plan).fault;
}

/// Folds a job, lets the method search, and turns what that found into a result.
class Driver {
 public:
  Driver(const Job& job, const Inquiry& inquiry, Budget& budget)
      : job_(job),
        inquiry_(inquiry),
        method_(inquiry.method),
        budget_(budget),
        outlines_(job.has_shapes()),
        routine_(outlines_ ? method_.outlines : method_.rectangles),
        result_{job, inquiry.command, Status::Unknown, Stopped::Proved, method_.name} {}

  Result run() {
    if (outlines_ && pins_are_refused()) return std::move(result_);
    safe_ = folded(Side::Safe);
    // If lengths had to be rounded, only the problem that is rounded the other way can prove anything.
    const std::unique_ptr<Folded> generous = safe_->exact() ? nullptr : folded(Side::Generous);
    proving_ = generous ? generous.get() : safe_.get();
    if (const std::vector<int> misfits = required_misfits(*proving_); !misfits.empty()) {
      result_.status = Status::Infeasible;
      result_.reason = misfit_reason(job_, result_.command, misfits);
      result_.conflict = {{misfits.front(), 1}};
      result_.reason_lists_conflict = true;
      add_misfit_remedies(result_, inquiry_, budget_);
      return std::move(result_);
    }
    if (inquiry_.search && !safe_->problem().kinds.empty()) check_method();
    Incumbent rounded = incumbent_for(*proving_);
    if (generous) raise_first_bound(rounded);
    Incumbent best = incumbent_for(*safe_, listener(generous ? &rounded : nullptr));
    const bool twice = generous && !outlines_;
    if (const std::vector<int> misfits = required_misfits(*safe_); misfits.empty()) {
      budget_.within(budget_.share(twice ? kShareOfSafeSide : 1), [&](Budget& share) { search(best, share); });
    } else {
      result_.reason =
          fmt::format(R"(No answer: only rounding may keep "{}" from fitting.)", job_.items[misfits[0]].id);
    }
    if (twice && (result_.command != Command::Fit || !best.has_layout())) search(rounded, budget_);
    conclude(best, generous ? rounded : best);
    return std::move(result_);
  }

 private:
  /// Outlines that touch are too fine a matter for any footprint, so the verifier judges the pins.
  bool pins_are_refused() {
    std::vector<int> pins;
    for (int index = 0; index < size_of(job_.items); ++index) {
      if (job_.items[index].at) pins.push_back(index);
    }
    std::string fault;
    const auto lie_somewhere = [&](std::span<const int> items) {
      return std::ranges::any_of(
          job_.media, [&](const Medium& medium) { return (fault = fault_of_pins(job_, medium, items)).empty(); });
    };
    if (pins.empty() || lie_somewhere(pins)) return false;
    result_.reason = "The pinned items cannot lie on one nest as they are pinned: " + fault + ".";
    if (job_.sheets > 1) {
      pins_clash_ = "No answer. " + std::exchange(result_.reason, "");
      if (std::ranges::all_of(pins, [&](const int& pin) { return lie_somewhere({&pin, 1}); })) return false;
      result_.reason = "A pinned item cannot lie where it is pinned: " + fault + ".";
    }
    result_.status = Status::Infeasible;
    return true;
  }

  [[nodiscard]] std::unique_ptr<Folded> folded(Side side) const {
    const auto is_late = [this] { return budget_.overdue(); };
    if (outlines_) return std::make_unique<ShapeFolding>(job_, result_.command, side, !pins_clash_.empty(), is_late);
    return std::make_unique<Folding>(job_, result_.command, side);
  }

  static Incumbent incumbent_for(const Folded& folded, Incumbent::Listener listener = {}) {
    return folded.shapes() != nullptr ? Incumbent(*folded.shapes(), std::move(listener))
                                      : Incumbent(folded.problem(), std::move(listener));
  }

  [[nodiscard]] std::vector<int> required_misfits(const Folded& folded) const {
    std::vector<int> misfits = folded.misfits();
    std::erase_if(misfits, [&](int item) { return required_copies(job_.items[item], result_.command) == 0; });
    return misfits;
  }

  void check_method() const {
    if (!routine_.run)
      refuse("the method {} {}; use --method auto", method_.name,
             outlines_ ? "takes rectangles only" : "is for items with outlines");
    if (outlines_ && safe_->problem().constrained() &&
        safe_->problem().features.covers({Feature::Terms, Feature::Pins}))
      refuse("with pinned outlines, an smt rule takes one medium, one material, and pins that can share a nest");
    if (!outlines_) check_encoding(safe_->problem(), inquiry_.setup.encoding);
    const Features missing = safe_->problem().features - routine_.keeps - (outlines_ ? kTurnFeatures : Features());
    if (missing.empty()) return;
    refuse("the method {} cannot keep to {}{}", method_.name, joined(names_of(missing), " or "),
           !method_.alone                                                       ? ""
           : result_.command == Command::Strips || missing.has(Feature::Setups) ? "; use --method auto"
                                                                                : "; use --method auto or smt-basic");
  }

  /// `proof` holds the true bound, if the incumbent that is listened to does not.
  [[nodiscard]] Incumbent::Listener listener(const Incumbent* proof) const {
    if (!inquiry_.progress) return {};
    return [this, proof](const Incumbent& best, std::string_view source, const Readings& readings) {
      Progress progress{{}, bound_of(proof != nullptr ? *proof : best), source, readings};
      if (result_.command != Command::Fit && best.has_layout()) progress.value = safe_->objective(best.cost());
      if (best.has_layout()) progress.total = safe_->total(best.total());
      if (usable(best) && (progress.bound || !progress.value)) {
        progress.result = [&] {
          Result interim = result_;
          interim.bound = progress.bound;
          interim.found_by = best.layout_source().name;
          adopt_plan(interim, safe_->unfold(best.layout()));
          return interim;
        };
      }
      inquiry_.progress(progress);
    };
  }

  void search(Incumbent& best, Budget& budget) {
    const Problem& problem = best.problem();
    const ShapeProblem* shapes = best.shapes();
    // A fill may leave out all that it need not place, and the pins of a plain problem are known to agree.
    const auto free = [&](const Item& item) {
      return (item.at && !problem.constrained()) || required_copies(item, result_.command) == 0;
    };
    if (problem.goal == Goal::Value && std::ranges::all_of(job_.items, free))
      best.offer({{shapes != nullptr ? shapes->pinned : std::vector<Placement>()}}, method_.name);
    raise_first_bound(best);
    if (problem.kinds.empty() && !keeps_rules(problem, Layout()))
      best.raise_bound(kImpossible, {Source::Kind::Bound, "the items' sizes"});
    if (!inquiry_.search || problem.kinds.empty()) return;
    const auto run_method = [&] {
      try {
        if (shapes == nullptr || !problem.constrained()) return run_routine(inquiry_.setup, best, budget);
        const Search on_one_medium = [&](const Setup& setup, Incumbent& part, Budget& slice) {
          raise_first_bound(part);
          run_routine(setup, part, slice);
        };
        const PinCheck pins_agree = [&](const Nest& pins) {
          std::vector<int> items;
          const Plan plan = safe_->unfold({pins});
          for (const PlacedItem& placed : plan.nests.front().placements) items.push_back(placed.item);
          return fault_of_pins(job_, job_.media[pins.medium], items).empty();
        };
        // Of the searches for outlines, only those for gangs take several media as they are.
        const bool gangs = !method_.alone && suits_gangs(best) && inquiry_.setup.settings.on("gangs");
        const bool limited = problem.features.has(Feature::Setups);
        budget.within(budget.share(!gangs    ? 1
                                   : limited ? kTurnsBeforeLimit
                                             : kTurnsBeforeCost),
                      [&](Budget& share) {
                        if (problem.features.has(Feature::Terms))
                          return place_named_in_turns(on_one_medium, inquiry_.setup, best, share);
                        if (!best.solved()) pack_in_turns(on_one_medium, pins_agree, inquiry_.setup, best, share);
                      });
        if (gangs) run_routine(inquiry_.setup, best, budget);
      } catch (const FormulaTooLarge& limit) {
        result_.reason = limit.what();
      }
    };
    // Whatever was found before the memory ran out still stands.
    if (!has_memory_for(run_method)) result_.stopped = Stopped::Memory;
  }

  void run_routine(const Setup& setup, Incumbent& best, Budget& budget) const {
    const Count copies = best.shapes() != nullptr ? best.shapes()->copies() : best.problem().copies();
    if (copies > method_.most_copies)
      refuse("the method {} takes at most {} copies, and the job has {}; use --method auto", method_.name,
             method_.most_copies, copies);
    if (!best.settled())
      StatisticsLog::book(method_.alone ? setup.log : nullptr, method_.name, best, budget,
                          [&] { routine_.run(setup, best, budget); });
  }

  [[nodiscard]] static bool usable(const Incumbent& best) {
    return best.has_layout() && nest_count(best.layout()) <= best.problem().in_stock;
  }

  [[nodiscard]] std::optional<Decimal> bound_of(const Incumbent& proof) const {
    if (result_.command == Command::Fit || proof.bound() >= kImpossible) return std::nullopt;
    return proving_->objective(proof.bound());
  }

  /// Its work is not charged, so that it takes none from the search for the least material.
  [[nodiscard]] OffcutGoal offcut_goal() const {
    const bool kept = job_.guillotine || job_.min_offcut;
    const double share = inquiry_.late_tidying < 1 && budget_.exhausted() ? inquiry_.late_tidying : 1;
    const Work work =
        std::clamp(!kept || budget_.clock_decided() ? 0 : budget_.left(), kLeastOffcutWork, kMostOffcutWork);
    return {std::bind_front(&Folded::offcut_area, safe_.get()), work, share};
  }

  void conclude(const Incumbent& best, const Incumbent& proof) {
    result_.bound = bound_of(proof);
    result_.bound_by = proof.bound_source().name;
    if (usable(best)) {
      result_.total_bound = proving_->total(proof.total_bound());
      result_.total_bound_by = proof.total_source().name;
    }
    const Problem& problem = best.problem();
    if (proof.bound() >= kImpossible) {
      result_.status = Status::Infeasible;
      result_.reason = "The items cannot be arranged to fit.";
    } else if (problem.goal == Goal::Material && problem.in_stock < kUnboundedCount &&
               result_.bound > Decimal::whole(problem.in_stock)) {
      result_.status = Status::Infeasible;
      result_.reason = fmt::format("The items need at least {} {}s, and there are {}.", result_.bound->text(),
                                   nest_noun(job_), problem.in_stock);
    } else if (usable(best)) {
      adopt_plan(result_, safe_->unfold(method_.alone ? best.layout() : tidied(best, offcut_goal())));
      result_.found_by = best.layout_source().name;
    } else if (result_.reason.empty()) {
      result_.reason = pins_clash_;
    }
    result_.stopped = std::max(result_.stopped, why_stopped(result_.settled(), budget_));
    // With a budget of the user's, `auto` is done only once all its searches are.
    if (!result_.has_layout() && result_.reason.empty() && result_.stopped == Stopped::Done && !method_.alone &&
        inquiry_.setup.patience == kUnlimited)
      result_.reason = "No answer: no layout was found, none was ruled out, and no search is left to try.";
    // The "no" is proved, with or without its explanation.
    if (proof.bound() >= kImpossible)
      has_memory_for([&] { explain_refusal(result_, *proving_, proof.bound_source(), inquiry_, budget_); });
  }

  const Job& job_;
  const Inquiry& inquiry_;
  const Method& method_;
  Budget& budget_;
  bool outlines_;
  const Routine& routine_;
  Result result_;
  std::string pins_clash_;  // what to say if pins that need several nests get no layout
  std::unique_ptr<Folded> safe_;
  const Folded* proving_ = nullptr;
};

}  // namespace

bool has_memory_for(const std::function<void()>& step) {
  try {
    step();
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  } catch (const std::system_error& error) {
    // There was no room for a thread's stack.
    if (error.code() != std::errc::resource_unavailable_try_again) throw;
    return false;
  }
}

Stopped why_stopped(bool settled, const Budget& budget) {
  // Even after a proof: once the clock has had a say, another run may give another layout.
  if (budget.clock_decided()) return budget.signal() == Halt::Interrupt ? Stopped::Interrupt : Stopped::Time;
  return settled ? Stopped::Proved : budget.left() == 0 ? Stopped::Effort : Stopped::Done;
}

Result drive(const Job& job, const Inquiry& inquiry, Budget& budget) { return Driver(job, inquiry, budget).run(); }

}  // namespace snug
