#include "engine/output/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/order_list.hpp"
#include "engine/output/run_text.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr int kMostOrdersListed = 30;

/// Where set-ups have a cost, it is the total that was made small, and the material's own gap would mislead.
std::string quality(const Result& result, Decimal value, Decimal bound) {
  if (const auto total = total_sentences(result)) return *total;
  const std::string within = within_setup_limit(result);
  if (result.status == Status::Optimal) {
    if (result.bound_by.empty()) return fmt::format("Proved optimal{}.", within);
    return fmt::format("Proved optimal{}{} by {}.", within, within.empty() ? "" : ",",
                       result.job.bars ? replaced(result.bound_by, "area", "length") : result.bound_by);
  }
  const bool fill = result.command == Command::Fill;
  return fmt::format("At most {} {} the best possible{} (bound: {}).", gap_text(value, bound), fill ? "below" : "above",
                     within, objective_text(result, bound, fill ? Round::Up : Round::Down));
}

std::string no_answer(const Result& result) {
  const Job& job = result.job;
  const std::string within = within_setup_limit(result);
  const bool ran_out = result.stopped != Stopped::Done;
  std::string text =
      !result.reason.empty()
          ? result.reason
          : fmt::format("No answer: no layout{} was found, and none was ruled out. Try {}.", within,
                        ran_out || result.method == "auto" ? "a larger --effort or --time" : "--method auto");
  if (!within.empty() && !std::ranges::all_of(job.items, [&](const Item& item) { return job.overrun_of(item).any; }))
    text += " Few set-ups seldom give the quantities exactly, so a larger --overrun may help.";
  return text;
}

std::string cost_range(const Result& result, const RuleCost& cost) {
  if (cost.most <= Decimal()) return "nothing";
  const std::string most = cost_text(result, cost.most, Round::Up);
  if (cost.least == cost.most) return "exactly " + most;
  const std::string least = objective_text(result, cost.least, Round::Down);
  return fmt::format("between {} and {}", least.substr(0, least.find(' ')), most);
}

/// The rules that clash, unless the reason has named them.
std::string clashing_rules(const Result& result) {
  const auto named = [&](int rule) { return result.reason.find(rule_title(result.job, rule)) != std::string::npos; };
  if (std::ranges::all_of(result.conflict_rules, named)) return "";
  std::string text = result.conflict_rules.size() == 1 ? "This rule cannot hold:\n" : "These rules cannot all hold:\n";
  for (const int rule : result.conflict_rules) text += "  " + describe(result.job, rule) + "\n";
  return text;
}

std::string material(const Result& result) {
  const Unit unit = result.job.unit;
  const std::vector<Usage> usage = usage_of(result.job, result.plan);
  std::vector<std::string> parts;
  for (int index = 0; index < size_of(usage); ++index) {
    const Medium& medium = result.job.media[index];
    const auto [nests, length] = usage[index];
    if (nests == 0) continue;
    parts.push_back(result.job.bars
                        ? fmt::format("{} of {}", counted(nests, "bar"), with_unit(legible(*medium.length), unit))
                    : medium.roll ? fmt::format("{} of a roll {} wide{}", used_length(length, unit),
                                                with_unit(legible(medium.width), unit),
                                                nests > 1 ? ", in " + counted(nests, "nest") : "")
                                  : fmt::format("{} of {} × {}", counted(nests, "sheet"), legible(medium.width).text(),
                                                with_unit(legible(medium.length.value_or(Decimal())), unit)));
    if (!medium.material.empty()) parts.back() += " (" + medium.material + ")";
  }
  return parts.empty() ? "no material" : joined(parts, " and ");
}

/// With several media, `pack` and `strips` make their cost or their area least. Otherwise it is only what they cost.
std::string cost_phrase(const Result& result) {
  if (result.objective_name() != "cost" || !result.value) {
    const std::optional<Decimal> price = material_price(result);
    return price ? ", at a cost of " + money_text(*price) : "";
  }
  const std::string amount = objective_text(result, *result.value, Round::Up);
  if (!counts_area(result)) return ", at a cost of " + amount;
  if (std::ranges::any_of(result.job.media, [](const Medium& medium) { return medium.cost.has_value(); }))
    return result.value == Decimal() ? ", with no new material" : fmt::format(", with {} of new material", amount);
  return (result.job.bars ? ", with a length of " : ", with an area of ") + amount;
}

std::string order_lines(const Result& result) {
  const std::vector<OrderPlace> places = order_places(result);
  std::string text = places.empty() ? "" : result.command == Command::Strips ? "\nOrders\n" : "Orders:\n";
  for (int index = 0; index < std::min(size_of(places), kMostOrdersListed); ++index) {
    const std::string name = with_single_blanks(places[index].order.name);
    const std::string due = with_single_blanks(places[index].order.due);
    const std::string title = due.empty() ? name : name.empty() ? "Due " + due : fmt::format("{}, due {}", name, due);
    text += fmt::format("  {}: {}\n", title, nests_text(result, places[index]));
  }
  if (size_of(places) > kMostOrdersListed)
    text += fmt::format("  and {} more; --report FILE.pdf lists them all\n", size_of(places) - kMostOrdersListed);
  return text;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string plain(text);
  std::ranges::replace_if(
      plain, [](unsigned char letter) { return (letter < ' ' && letter != '\n') || letter == 0x7f; }, ' ');
  return replaced(replaced(std::move(plain), "\xEF\xBF\xBE", " "), "\xEF\xBF\xBF", " ");
}

std::string headline(const Result& result) {
  if (result.status == Status::Infeasible) return "It does not fit. " + result.reason;
  if (result.status == Status::Unknown) return no_answer(result);
  if (result.plan.nests.empty() && result.status == Status::Optimal) return "No item with any value fits.";
  Count copies = 0;
  for (const PlannedNest& nest : result.plan.nests) copies += nest.repeat * size_of(nest.placements);
  const bool bars = result.job.bars;
  const std::string text =
      fmt::format("{} {} {}, {} {}{}", counted(copies, bars ? "piece" : "item"), bars ? "from" : "on", material(result),
                  coverage_text(result.coverage), bars ? "used" : "covered", cost_phrase(result));
  if (!result.value || !result.bound) return "It fits: " + text + ".";
  const std::string total =
      result.command == Command::Fill ? ", with a value of " + objective_text(result, *result.value, Round::Down) : "";
  return text + total + ". " + quality(result, *result.value, *result.bound);
}

std::vector<std::string> rule_cost_sentences(const Result& result) {
  std::vector<std::string> sentences;
  for (const RuleCost& cost : result.cost_of_rules) {
    const std::string range = cost_range(result, cost);
    sentences.push_back(cost.rule ? fmt::format("Dropping {} would save {}.", describe(result.job, *cost.rule), range)
                                  : fmt::format("The rules cost {}.", range));
  }
  return sentences;
}

std::string summary(const Result& result) {
  std::string text = headline(result) + "\n";
  if (result.method == "smt-coverage" && result.has_layout() && !result.found_by.empty() &&
      result.found_by != result.method)
    text += "Z3 did not better every greedy nest. The layout is by " + result.found_by + ".\n";
  if (result.stopped == Stopped::Interrupt) text += "Interrupted; this is the best so far.\n";
  if (result.stopped == Stopped::Memory && result.has_layout())
    text += "The search ran out of memory. This is the best so far.\n";
  if (result.status == Status::Infeasible && result.command == Command::Fit && !result.conflict.empty() &&
      !result.reason_lists_conflict) {
    text += "These alone cannot fit: " + listed(result.job, result.conflict) + ".\n";
  }
  text += clashing_rules(result);
  if (!result.remedies.empty()) text += "Each of these would make it fit:\n";
  for (const Remedy& remedy : result.remedies) text += "  " + remedy.text + "\n";
  if (!result.unplaced.empty()) text += "Left out: " + listed(result.job, result.unplaced) + ".\n";
  for (const std::string& sentence : rule_cost_sentences(result)) text += sentence + "\n";
  text += trade_lines(result);
  if (is_print_run(result)) text += fmt::format("\n{}\n{}\n", setups_sentence(result), design_lines(result));
  return printable(text + nest_lines(result) + offcut_lines(result) + order_lines(result));
}

std::string statistics_text(const Statistics& statistics) {
  std::string text = "search                  effort  layouts   bounds\n";
  for (const auto& [name, record] : statistics.searches)
    text +=
        fmt::format("{:<19} {:>10.1f} {:>8} {:>8}\n", name, record.effort(), record.gains.layouts, record.gains.bounds);
  if (statistics.searches.empty()) text = "No search was needed.\n";
  if (statistics.calls.empty()) return text + "\nZ3 was not called.\n";
  text += "\nencoding    answer   variables    clauses  conflicts  build s  solve s\n";
  for (const SolverCall& call : statistics.calls) {
    text += fmt::format("{:<11} {:<7} {:>10} {:>10} {:>10} {:>8.3f} {:>8.3f}\n", call.encoding, call.answer,
                        call.variables, call.clauses, call.conflicts, call.build_seconds, call.seconds);
  }
  return text;
}

}  // namespace snug
