#include "engine/solve/solve.hpp"

#include "encodings/rectangles/encoding.hpp"
#include "engine/solve/as_boxes.hpp"
#include "engine/solve/explain.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/parts.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/solve_shapes.hpp"
#include "engine/solve/solving.hpp"
#include "fallback/search/settle.hpp"
#include "fallback/search/tidy.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/bounds/stock_bounds.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// One call of `solve`.
class Solving {
 public:
  Solving(const Job& job, Command command, const Options& options)
      : job_(job),
        command_(command),
        options_(options),
        method_(find_method(options.method)),
        setup_(setup_for(method_, command, options)),
        folding_(job, command),
        budget_(budget_for(options, folding_.problem())),
        result_{job, command} {
    if (!method_.run) refuse("the method {} is for items with outlines; use --method auto", method_.name);
    if (folding_.problem().constrained() && !method_.takes_constraints) {
      refuse("the method {} cannot keep to {}; use --method auto{}", method_.name,
             joined(constraints_of(job, command), " or "), command == Command::Strips ? "" : " or smt-basic");
    }
    result_.method = method_.name;
    if (options.statistics) setup_.log = &log_;
    if (!folding_.exact()) generous_.emplace(job, command, Side::Generous);
  }

  Result run() {
    const Folding& proving = generous_ ? *generous_ : folding_;
    if (const std::vector<int> misfits = required_misfits(proving); !misfits.empty()) {
      result_.status = Status::Infeasible;
      result_.reason = misfit_reason(job_, command_, misfits);
      result_.conflict = {{misfits.front(), 1}};
      result_.stopped = Stopped::Proved;
      return std::move(result_);
    }
    Incumbent best(folding_.problem(), listener());
    Budget share = budget_.share(generous_ ? 0.7 : 1);
    if (required_misfits(folding_).empty()) search(best, share);
    budget_.absorb(share);
    // Lengths finer than six places: only the problem that is rounded the other way can prove anything.
    Incumbent rounded(proving.problem());
    if (generous_ && (command_ != Command::Fit || !best.has_layout())) search(rounded, budget_);
    conclude(best, proving, generous_ ? rounded : best);
    if (options_.statistics) result_.solver_calls = log_.calls();
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::vector<int> required_misfits(const Folding& folding) const {
    std::vector<int> misfits = folding.misfits();
    std::erase_if(misfits, [&](int item) { return required_copies(job_.items[item], command_) == 0; });
    return misfits;
  }

  [[nodiscard]] Layout polished(const Layout& layout) const {
    const Problem& problem = folding_.problem();
    if (method_.name != "auto") return layout;
    return problem.constrained() ? settled(problem, layout) : tidied(problem, layout);
  }

  [[nodiscard]] Incumbent::Listener listener() const {
    if (!options_.progress) return {};
    return [this](const Incumbent& best, std::string_view source, const Readings& readings) {
      Progress progress{{}, {}, source, readings};
      if (command_ != Command::Fit && best.has_layout()) progress.value = folding_.objective(best.cost());
      if (command_ != Command::Fit && best.bound() < kImpossible) progress.bound = folding_.objective(best.bound());
      if (best.has_layout() && nest_count(best.layout()) <= best.problem().stock) {
        progress.result = [&] {
          Result interim = result_;
          interim.bound = progress.bound;
          interim.found_by = best.layout_source();
          adopt_layout(interim, folding_, best.layout());
          return interim;
        };
      }
      options_.progress(progress);
    };
  }

  void search(Incumbent& best, Budget& budget) {
    const Problem& problem = best.problem();
    if (problem.goal == Goal::Value) best.offer({}, method_.name);
    if (problem.kinds.empty()) return;
    if (problem.copies() > method_.most_copies) {
      refuse("the method {} takes at most {} copies, and the job has {}; use --method auto", method_.name,
             method_.most_copies, problem.copies());
    }
    if (problem.constrained()) {
      raise_constrained_bound(best, {.dual_feasible = false}, budget);
    } else {
      raise_simple_bound(best);
    }
    if (!best.solved()) run_search(result_, [&] { method_.run(setup_, best, budget); });
  }

  void conclude(const Incumbent& best, const Folding& proving, const Incumbent& proof) {
    result_.bound_by = proof.bound_source();
    const bool impossible = proof.bound() >= kImpossible;
    if (command_ != Command::Fit && !impossible) result_.bound = proving.objective(proof.bound());
    const std::optional<Count> stock = job_.media.front().quantity;
    const bool stock_counts = stock && folding_.problem().goal == Goal::Material && !folding_.problem().constrained();
    if (impossible) {
      result_.status = Status::Infeasible;
    } else if (stock_counts && result_.bound && *result_.bound > Decimal::whole(*stock)) {
      result_.status = Status::Infeasible;
      result_.reason =
          fmt::format("The items need at least {} sheets, and there are {}.", result_.bound->text(), *stock);
    } else if (best.has_layout() && (!stock_counts || nest_count(best.layout()) <= *stock)) {
      adopt_layout(result_, folding_, polished(best.layout()));
      result_.found_by = best.layout_source();
    }
    note_why_stopped(result_, budget_);
    if (impossible) explain_refusal(result_, proving, options_, setup_.threads, budget_);
  }

  const Job& job_;
  Command command_;
  const Options& options_;
  const Method& method_;
  Setup setup_;
  Folding folding_;
  std::optional<Folding> generous_;
  Budget budget_;
  SolverLog log_;
  Result result_;
};

/// The answer to a job in which no medium is of the material of an item that must be placed, or of any item at all.
std::optional<Result> without_medium(const Job& job, Command command, const Options& options) {
  const auto homeless = [&](const Item& item) {
    return std::ranges::none_of(job.media, [&](const Medium& medium) { return suits(item, medium); });
  };
  const auto needed = std::ranges::find_if(
      job.items, [&](const Item& item) { return homeless(item) && required_copies(item, command) > 0; });
  if (needed == job.items.end() && !std::ranges::all_of(job.items, homeless)) return std::nullopt;
  const Method& method = find_method(options.method);
  Result result{job, command, Status::Infeasible, Stopped::Proved, setup_for(method, command, options).name};
  if (needed == job.items.end()) {
    result.bound = Decimal();
    adopt_plan(result, {});
  } else {
    result.conflict = {{static_cast<int>(needed - job.items.begin()), 1}};
    result.reason = fmt::format("\"{}\" is of {}, and no medium is.", needed->id, needed->material);
  }
  return result;
}

}  // namespace

void adopt_layout(Result& result, const Folding& folding, const Layout& layout) {
  adopt_plan(result, folding.unfold(layout));
}

Result solve(const Job& job, Command command, const Options& options) {
  validate(job, command);
  if (auto result = without_medium(job, command, options)) return std::move(*result);
  if (auto result = solve_by_material(job, command, options)) return std::move(*result);
  if (auto result = solve_by_choice(job, command, options)) return std::move(*result);
  if (job.has_shapes()) {
    const bool simple = job.media.size() == 1 && materials_of(job).size() <= 1 &&
                        std::ranges::all_of(job.items, [&](const Item& item) { return suits(item, job.media[0]); });
    return solve_with_boxes_in_reserve(job, command, options, simple ? solve_shapes : solve_in_turns);
  }
  return Solving(job, command, options).run();
}

}  // namespace snug
