#include "engine/solve/exchange.hpp"

#include "encodings/formula/exchange.hpp"
#include "encodings/formula/reply.hpp"
#include "encodings/minizinc/model.hpp"
#include "engine/solve/centring.hpp"
#include "engine/solve/export_legend.hpp"
#include "engine/solve/exported_formula.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/media.hpp"

namespace snug {
namespace {

/// The highest cost whose objective is no worse than `limit`.
Cost cost_within(const Folding& folding, Decimal limit) {
  const Problem& problem = folding.problem();
  const bool fill = problem.goal == Goal::Value;
  Cost within = Incumbent(problem).bound() - 1;
  Cost beyond = cost_ceiling(with_media(problem)) + 1;
  while (beyond - within > 1) {
    const Cost middle = floor_div<Wide>(within + beyond, 2);
    ((fill ? folding.objective(middle) >= limit : folding.objective(middle) <= limit) ? within : beyond) = middle;
  }
  return fill ? within : std::max<Cost>(within, 0);
}

class Export {
 public:
  Export(const Job& job, const Query& query) : job_(job), query_(query), folding_(job, query.command) {
    const Problem& problem = folding_.problem();
    if (const auto cut_out = std::ranges::find_if(job.items, [](const Item& item) { return item.shape != nullptr; });
        cut_out != job.items.end())
      refuse("encode and decode take rectangles only; \"{}\" has an outline", cut_out->id);
    if (query.command == Command::Strips) refuse("only pack, fit and fill can be encoded");
    if (!kEncodedFeatures.covers(problem.features))
      refuse("no formula keeps to {}", joined(names_of(problem.features - kEncodedFeatures), " or "));
    if (query.command == Command::Fit && query.limit) refuse("fit takes no --limit");
    if (!folding_.exact()) refuse("a formula needs lengths of at most six decimal places");
    for (const int item : folding_.misfits()) {
      if (!problem.kinds.empty() && required_copies(job.items[item], query.command) == 0) continue;
      refuse("{}", misfit_reason(job, query.command,
                                 query.command == Command::Fill ? std::vector{item} : folding_.misfits()));
    }
    limit_ = query.limit ? cost_within(folding_, *query.limit) : reachable_cost(problem);
    // A plain problem's formula does not count the sheets in stock.
    if (problem.goal == Goal::Material && !problem.trims_nests() && problem.in_stock < kUnboundedCount)
      limit_ = std::min(limit_, problem.in_stock * problem.per_nest);
  }

  std::string text(FormulaFormat format) {
    if (format == FormulaFormat::MiniZinc) return minizinc_text();
    Question& question = built().question;
    const Formula& formula = question.formula();
    if (format == FormulaFormat::SmtLib) return to_smtlib(formula, legend(""));
    if (format == FormulaFormat::Dimacs) return to_dimacs(formula, legend(""));
    // The objective's variables come last, so that `result` need not know the format. The writers refuse integers.
    auto [base, wishes] = formula.theory() == Theory::None ? question.savings() : decltype(question.savings())();
    std::erase_if(wishes, [](const Formula::Weight& wish) { return wish.weight == 0; });
    Cost step = 0;
    for (const Formula::Weight& wish : wishes) {
      step = common_factor(step, wish.weight);
      base -= wish.weight;
    }
    for (Formula::Weight& wish : wishes) wish.weight /= step;
    const std::string comment = legend(wishes.empty() ? "" : folding_.objective_scale(base, step));
    return format == FormulaFormat::Wcnf ? to_wcnf(formula, wishes, comment) : to_opb(formula, wishes, comment);
  }

  Result result(const SolverReply& reply, std::string_view source) {
    Result result{job_, query_.command};
    result.method = result.found_by = "decode";
    std::optional<Layout> layout =
        reply.solution.empty() ? formula_layout(reply, source) : minizinc_layout(reply, source);
    if (!layout) {
      result.reason = reply.excuse();
      return result;
    }
    Incumbent bounds(folding_.problem());
    raise_first_bound(bounds);
    result.bound_by = bounds.bound_source().name;
    if (query_.command != Command::Fit) result.bound = folding_.objective(bounds.bound());
    arrange_nests(folding_.problem(), *layout);
    adopt_plan(result, folding_.unfold(*layout));
    centre_layout(result);
    if (reply.claim == SolverReply::Claim::Optimum && !result.settled())
      result.reason = "The solver says that the formula has no better model. Snug cannot check that.";
    return result;
  }

 private:
  ExportedFormula& built() {
    formula_.emplace(folding_.problem(), limit_,
                     Setup{Settings(encoding_parameters(), query_.settings), "", query_.encoding});
    Budget budget;
    formula_->build(budget);
    return *formula_;
  }

  [[nodiscard]] std::string legend(const std::string& scale) const {
    const Question& question = formula_->question;
    return folding_.question(fmt::format("in the {} encoding", formula_->encoding.name), limit_) + scale +
           ExportLegend::form(question.switches()) + folding_.measures(limit_) +
           "item2.3 is the third copy of item2. A relation such as left-of holds if it is true; false says nothing.\n" +
           folding_.omissions(limit_, question.broken_symmetries());
  }

  [[nodiscard]] std::string minizinc_text() const {
    if (query_.encoding != "auto") refuse("the MiniZinc model takes no --encoding");
    const MiniZincModel model(folding_.problem(), limit_, query_.settings);
    const auto [base, step] = model.scale();
    return model.text(folding_.question("as a MiniZinc model", limit_) +
                      (query_.command == Command::Fit ? "" : folding_.objective_scale(base, step)) +
                      ExportLegend::form({}) + folding_.measures(limit_) +
                      folding_.omissions(limit_, model.broken_symmetries()));
  }

  std::optional<Layout> formula_layout(const SolverReply& reply, std::string_view source) {
    if (reply.claim == SolverReply::Claim::Unsatisfiable || !reply.has_values()) return std::nullopt;
    Question& question = built().question;
    const auto model = reply.model_of(question.formula());
    // Some solvers print their last guess when they give up.
    if (!model && !reply.claims_model()) return std::nullopt;
    if (!model)
      refuse("{}: this is no model of the formula; it was cut short, or encode had another input or other flags",
             source);
    if (question.switches().relaxed()) refuse("a model of a relaxation is no layout; leave bounds and non_overlap on");
    return question.layout(*model);
  }

  [[nodiscard]] std::optional<Layout> minizinc_layout(const SolverReply& reply, std::string_view source) const {
    auto layout = MiniZincModel(folding_.problem(), limit_, {}).layout(reply.solution);
    const std::string fault = layout ? audit(job_, query_.command, folding_.unfold(*layout)).fault
                                     : "it lacks x and y within the frame for each copy";
    if (fault.empty()) return layout;
    refuse("{}: this is no layout of the job: {}; give decode the same input and flags as encode", source, fault);
  }

  const Job& job_;
  const Query& query_;
  ExportLegend folding_;
  Cost limit_ = 0;
  std::optional<ExportedFormula> formula_;
};

}  // namespace

std::vector<std::string> formula_extensions() { return {".smt2", ".cnf", ".wcnf", ".opb", ".mzn"}; }

FormulaFormat formula_format(std::string_view extension) {
  const std::vector<std::string> all = formula_extensions();
  return static_cast<FormulaFormat>(std::ranges::find(all, extension) - all.begin());
}

std::string encode(const Job& job, const Query& query, FormulaFormat format) {
  validate(job, query.command);
  return Export(job, query).text(format);
}

Result decode(const Job& job, const Query& query, std::string_view answer, std::string_view source) {
  validate(job, query.command);
  return Export(job, query).result(SolverReply(answer), source);
}

}  // namespace snug
