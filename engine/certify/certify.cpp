#include "engine/certify/certify.hpp"

#include "engine/certify/proofs.hpp"
#include "engine/checker/checker.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

// The checker ignores what it does not know, which is sound only for a feature that takes layouts away.
static_assert(kFeatureCount == 12);

/// Under any other feature, a claim can be certified only if it also holds without that.
constexpr Features kCertifiedFeatures{Feature::Media, Feature::Materials, Feature::Defects, Feature::Pins};

/// Every method starts from the quick bounds whatever its budget is, so their proofs get this much in any case.
constexpr Work kQuickWork = 1000 * kMilli;

// A stated value may be off by a rounding, so "optimal" is a claim about the layout's true one.
std::optional<checker::Claim> claim_of(const Result& result) {
  if (result.status == Status::Infeasible) return checker::Claim{result.command};
  if (!result.has_layout() || !result.bound || result.command == Command::Fit) return std::nullopt;
  if (result.status != Status::Optimal) return checker::Claim{result.command, result.bound};
  return checker::Claim{result.command, audit(result.job, result.command, result.plan).value.value_or(*result.bound)};
}

/// What the nests of a material cost in the result's layout, in the terms of its statement.
std::optional<Wide> material_cost(const Result& result, int material) {
  if (!result.has_layout()) return std::nullopt;
  const Job& job = result.job;
  std::vector<std::string> names{""};
  const auto number = [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const Medium& medium : job.media) number(medium.material);
  std::ranges::for_each(materials_of(job), number);
  Plan own;
  std::ranges::copy_if(result.plan.nests, std::back_inserter(own.nests), [&](const PlannedNest& nest) {
    return std::ranges::any_of(
        nest.placements, [&](const PlacedItem& placed) { return job.items[placed.item].material == names[material]; });
  });
  Decimal cost;
  for (int medium = 0; const Usage& used : usage_of(job, own)) {
    const Decimal amount = result.on_roll() ? used.length : Decimal::whole(used.nests);
    cost += job.media.size() > 1 ? amount * price_of(job.media[medium++]) : amount;
  }
  return checker::statement_of(job, {result.command, cost}).limit + 1;
}

/// Which layouts the command is about.
std::string scope_of(const Result& result) {
  const Job& job = result.job;
  if (result.command == Command::Pack) return "";
  if (result.command == Command::Strips) return " in strips of at most " + with_unit(job.highest_strip(), job.unit);
  return (result.on_roll() ? " in " : " on ") + counted(job.sheets, result.on_roll() ? "nest" : "sheet");
}

std::string why_none(const Result& result, Verdict verdict, const Budget& budget) {
  const std::vector<std::string> ignored = names_of(features_of(result.job, result.command) - kCertifiedFeatures);
  if (verdict == Verdict::Fits && !ignored.empty())
    return fmt::format("the claim rests on {}, which certificates do not cover", joined(ignored, " or "));
  if (verdict == Verdict::Fits) return "the claim rests on something that certificates do not cover";
  if (budget.halt() == Halt::Interrupt) return "the search for a certificate was interrupted";
  const bool ran_out = budget.halt() != Halt::None || budget.left() == 0;
  return std::string(ran_out ? "no certificate was found within the budget" : "no form of certificate suits this job") +
         (ignored.empty() ? "" : fmt::format("; certificates make no use of {}", joined(ignored, " or ")));
}

}  // namespace

Certificate certify(const Result& result, const Options& options) {
  const std::optional<checker::Claim> claim = claim_of(result);
  if (!claim) return {"", result.has_layout() ? "a layout that fits is its own proof" : "there is no answer to prove"};
  Budget budget = budget_for(options, result.job);
  Proof proof;
  try {
    const checker::Statement statement = checker::statement_of(result.job, *claim);
    Budget quick(kQuickWork, {}, options.interrupt);
    proof = prove_quickly(statement, quick);
    if (!proof.found())
      proof = prove_slowly(statement, std::bind_front(material_cost, std::cref(result)), threads_for(options), budget);
  } catch (const InputError& error) {
    return {"", error.what()};
  } catch (const std::bad_alloc&) {
    return {"", "the search for a certificate ran out of memory"};
  }
  if (proof.verdict != Verdict::CannotFit) return {"", why_none(result, proof.verdict, budget)};
  std::string text = fmt::format("{} {} {}\n{}", checker::kFormat, name_of(claim->command),
                                 claim->bound ? claim->bound->text() : "impossible", proof.text);
  if (const auto fault = certificate_fault(result, text)) return {"", "the checker refused it: " + *fault};
  return {std::move(text), ""};
}

std::optional<std::string> certificate_fault(const Result& result, std::string_view certificate) {
  try {
    if (const auto claim = claim_of(result)) checker::check(result.job, *claim, certificate);
    return std::nullopt;
  } catch (const InputError& fault) {
    return fault.what();
  }
}

std::string claim_text(const Result& result) {
  const std::string none = "no layout" + scope_of(result);
  const std::optional<Decimal> bound = claim_of(result).value_or(checker::Claim()).bound;
  if (!bound) return "there is " + none;
  if (result.command == Command::Fill) return none + " has a value above " + bound->text();
  if (result.job.media.size() > 1) return none + " costs less than " + bound->text();
  if (result.on_roll()) return none + " is shorter than " + with_unit(*bound, result.job.unit);
  return fmt::format("{} takes fewer than {} sheet{}", none, bound->text(), bound == Decimal::whole(1) ? "" : "s");
}

std::string trust_lines(const Result& result, bool certified) {
  if (!claim_of(result)) return certified ? "It claims no bound, so the certificate was not read.\n" : "";
  std::string text = certified ? fmt::format("The certificate proves that {}.\n", claim_text(result))
                               : "The layout was checked. The bound was not checked; that takes --proof FILE.\n";
  if (!result.has_layout()) text += "The reason that the result gives for that was not checked.\n";
  if (certified && result.total_bound > result.bound.value_or(Decimal()) + result.job.setup_cost.value_or(Decimal()))
    text += "The bound on the total with set-ups was not checked, as certificates are about material.\n";
  return text;
}

}  // namespace snug
