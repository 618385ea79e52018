#include "engine/solve/solve_shapes.hpp"

#include "engine/solve/methods.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/shape_conflict.hpp"
#include "engine/solve/solving.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/bounds/shape_bounds.hpp"
#include "instances/error.hpp"
#include "instances/model/shape_folding.hpp"

namespace snug {
namespace {

/// What is wrong with the pinned items as they lie on one nest; empty if nothing is.
std::string fault_of_pins(Job job) {
  std::erase_if(job.items, [](const Item& item) { return !item.at; });
  if (job.items.empty()) return "";
  Plan plan{{{0, job.media.front().length.value_or(Decimal())}}};
  for (int index = 0; index < size_of(job.items); ++index) {
    const Pin& pin = *job.items[index].at;
    plan.nests[0].placements.push_back({index, pin.x, pin.y, pin.rotation});
  }
  return audit(job, Command::Fill, plan).fault;
}

class ShapeSolving {
 public:
  ShapeSolving(const Job& job, Command command, const Options& options)
      : options_(options),
        method_(find_method(options.method)),
        setup_(setup_for(method_, command, options)),
        folding_(job, command),
        problem_(folding_.problem()),
        budget_(budget_for(options, problem_.base)),
        result_{job, command} {
    if (!method_.run_shapes) refuse("the method {} takes rectangles only; use --method auto", method_.name);
    if (problem_.copies() > method_.most_copies) {
      refuse("the method {} takes at most {} copies, and the job has {}; use --method auto", method_.name,
             method_.most_copies, problem_.copies());
    }
    result_.method = method_.name;
    if (options.statistics) setup_.log = &log_;
  }

  Result run() {
    if (refused_at_sight()) {
      if (result_.status == Status::Unknown) result_.bound = area_bound();
      return std::move(result_);
    }
    Incumbent best(problem_.base, listener());
    raise_shape_bound(problem_, best);
    if (problem_.base.goal == Goal::Value &&
        std::ranges::all_of(problem_.parts, [](const Part& part) { return part.least == 0; }))
      best.offer({{problem_.pinned}}, method_.name);
    if (!best.solved()) run_search(result_, [&] { method_.run_shapes(setup_, problem_, best, budget_); });
    conclude(result_, best);
    note_why_stopped(result_, budget_);
    if (options_.statistics) result_.solver_calls = log_.calls();
    return std::move(result_);
  }

 private:
  /// A pinned item is out of place, or one that must be placed fits at none of its angles.
  bool refused_at_sight() {
    const Job& job = result_.job;
    std::vector<Tally> misfits;
    for (const int index : folding_.misfits()) {
      const Item& item = job.items[index];
      if (result_.command != Command::Fill || item.min_quantity > 0 || item.at) misfits.push_back({index, 1});
    }
    bool certain = !folding_.doubtful();
    if (const std::string fault = fault_of_pins(job); !fault.empty()) {
      certain = problem_.base.nests == 1 || problem_.pinned.size() <= 1;
      result_.reason = "The pinned items cannot lie on one nest as they are pinned: " + fault + ".";
    } else if (!misfits.empty()) {
      const Item& first = job.items[misfits.front().item];
      result_.reason =
          fmt::format("{} ({}{} × {}) {} the {} at no allowed angle{}.", listed(job, misfits),
                      misfits.size() > 1 ? "the first is " : "", first.width.text(), with_unit(first.height, job.unit),
                      misfits.size() > 1 ? "fit" : "fits", job.media.front().roll ? "roll" : "sheet",
                      certain ? "" : ", by no more than rounding");
      if (certain) result_.conflict = {misfits.front()};
    } else {
      return false;
    }
    result_.status = certain ? Status::Infeasible : Status::Unknown;
    result_.stopped = certain ? Stopped::Proved : Stopped::Done;
    return true;
  }

  [[nodiscard]] std::optional<Decimal> area_bound() const {
    Incumbent bounds(problem_.base);
    raise_shape_bound(problem_, bounds);
    return bound_of(bounds);
  }

  [[nodiscard]] Incumbent::Listener listener() const {
    if (!options_.progress) return {};
    return [this](const Incumbent& best, std::string_view source, const Readings& readings) {
      Progress progress{{}, bound_of(best), source, readings};
      if (result_.command != Command::Fit && best.has_layout()) progress.value = folding_.objective(best.cost());
      if (usable(best)) {
        progress.result = [&] {
          Result interim = result_;
          conclude(interim, best);
          return interim;
        };
      }
      options_.progress(progress);
    };
  }

  [[nodiscard]] bool usable(const Incumbent& best) const {
    return best.has_layout() && nest_count(best.layout()) <= problem_.base.stock;
  }

  /// If rounding has ruled out an angle, the problem's bound says nothing about the job.
  [[nodiscard]] std::optional<Decimal> bound_of(const Incumbent& best) const {
    if (result_.command == Command::Fit || best.bound() >= kImpossible) return std::nullopt;
    if (!folding_.doubtful()) return folding_.objective(best.bound());
    return result_.command == Command::Fill ? folding_.objective(best.bound()) + folding_.misfit_value() : Decimal();
  }

  void conclude(Result& result, const Incumbent& best) const {
    result.bound = bound_of(best);
    result.bound_by = best.bound_source();
    const Count stock = problem_.base.stock;
    if (best.bound() >= kImpossible && (!folding_.doubtful() || best.bound_source() == "area")) {
      result.status = Status::Infeasible;
      explain_shape_refusal(result, options_);
    } else if (result.command == Command::Pack && !result.job.media.front().roll &&
               result.bound > Decimal::whole(stock)) {
      result.status = Status::Infeasible;
      result.reason = fmt::format("The items need at least {} sheets, and there are {}.", result.bound->text(), stock);
    } else if (usable(best)) {
      adopt_plan(result, folding_.unfold(best.layout()));
      result.found_by = best.layout_source();
    }
  }

  const Options& options_;
  const Method& method_;
  Setup setup_;
  ShapeFolding folding_;
  const ShapeProblem& problem_;
  Budget budget_;
  SolverLog log_;
  Result result_;
};

}  // namespace

Result solve_shapes(const Job& job, Command command, const Options& options) {
  return ShapeSolving(job, command, options).run();
}

}  // namespace snug
