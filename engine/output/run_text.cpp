#include "engine/output/run_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/output/amounts.hpp"
#include "engine/output/nest_text.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr int kMostDesignsListed = 30;
/// A longer name pushes only its own row to the right.
constexpr int kWidestTextColumn = 40;

/// The cells of a terminal that UTF-8 text takes: none for an accent, and two for the scripts of East Asia and emoji.
int terminal_width(std::string_view text) {
  int width = 0;
  for (const unsigned char byte : text) {
    const bool continues = (byte & 0xC0) == 0x80;
    const bool wide = (byte >= 0xE3 && byte <= 0xED) || byte >= 0xF0;
    width += continues || byte == 0xCC ? 0 : wide ? 2 : 1;
  }
  return width;
}

/// One column holds words, and the others numbers. A column without any is left out.
std::string aligned_lines(const TextTable& table, int column_of_words) {
  std::vector<std::string> lines(table.size());
  for (int column = 0; column < size_of(table.front()); ++column) {
    if (std::all_of(table.begin() + 1, table.end(), [&](const auto& row) { return row[column].empty(); })) continue;
    int width = 0;
    for (const auto& row : table) width = std::max(width, std::min(terminal_width(row[column]), kWidestTextColumn));
    for (int row = 0; row < size_of(table); ++row) {
      const std::string& cell = table[row][column];
      const std::string padding(std::max(0, width - terminal_width(cell)), ' ');
      lines[row] += "  " + (column == column_of_words ? cell + padding : padding + cell);
    }
  }
  std::string text;
  for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  return text;
}

std::string verdict_on(const Result& result, const SetupTrade& row) {
  if (row.status == Status::Optimal) return "least material, proved";
  if (row.status == Status::Infeasible) return "impossible";
  const std::string bound =
      row.bound ? fmt::format(" (bound: {})", objective_text(result, *row.bound, Round::Down)) : "";
  if (!row.value || !row.bound) return "no layout found, and none ruled out" + bound;
  return fmt::format("at most {} above the least material{}", gap_text(*row.value, *row.bound), bound);
}

}  // namespace

bool is_print_run(const Result& result) {
  const Job& job = result.job;
  if (!result.has_layout() || result.command != Command::Pack)
    return result.has_layout() && result.command == Command::Strips;
  return job.max_setups || job.setup_cost ||
         std::ranges::any_of(result.plan.nests,
                             [&](const PlannedNest& nest) { return nest.repeat > 1 && !job.bars; }) ||
         std::ranges::any_of(job.items, [&](const Item& item) { return job.overrun_of(item) != Overrun(); });
}

std::vector<Count> made_copies(const Result& result) {
  std::vector<Count> made(result.job.items.size());
  for (const PlannedNest& nest : result.plan.nests) {
    for (const PlacedItem& placed : nest.placements) made[placed.item] += nest.repeat;
  }
  return made;
}

std::string extra_text(const Item& item, Count made) {
  const Count ordered = item.quantity.value_or(made);
  if (made <= ordered) return "";
  const double percent = 100.0 * static_cast<double>(made - ordered) / static_cast<double>(ordered);
  return fmt::format("{} ({})", made - ordered, percent < 0.05 ? "<0.1%" : fmt::format("{:.1f}%", percent));
}

std::string setups_sentence(const Result& result) {
  const int setups = size_of(result.plan.nests);
  Count prints = 0;
  for (const PlannedNest& nest : result.plan.nests) prints += nest.repeat;
  if (prints == setups) return counted(setups, "set-up") + (setups == 1 ? ", printed once." : ", each printed once.");
  return fmt::format("{}, printed {} times{}.", counted(setups, "set-up"), prints, setups == 1 ? "" : " in all");
}

std::string within_setup_limit(const Result& result) {
  const std::optional<Count>& most = result.job.max_setups;
  if (!most || (result.command != Command::Pack && result.command != Command::Strips)) return "";
  return *most == 1 ? " with 1 set-up" : fmt::format(" with up to {} set-ups", *most);
}

std::optional<std::string> total_sentences(const Result& result) {
  const Decimal price = result.job.setup_cost.value_or(Decimal());
  if (!result.total || !result.total_bound || price <= Decimal()) return std::nullopt;
  const int setups = size_of(result.plan.nests);
  const std::string sum =
      fmt::format("With {} at {}{}, the total is {}. ", counted(setups, "set-up"), cost_text(result, price, Round::Up),
                  setups == 1 ? "" : " each", cost_text(result, *result.total, Round::Up));
  if (result.total == result.total_bound) {
    return sum + fmt::format("No total{} is lower, as proved{}.", within_setup_limit(result),
                             result.total_bound_by.empty() ? "" : " by " + result.total_bound_by);
  }
  return sum + fmt::format("That is at most {} above the best possible{} (bound: {}).",
                           gap_text(*result.total, *result.total_bound), within_setup_limit(result),
                           objective_text(result, *result.total_bound, Round::Down));
}

std::optional<Decimal> total_of(const Result& result, const SetupTrade& row) {
  const Decimal price = result.job.setup_cost.value_or(Decimal());
  if (!row.value || price <= Decimal()) return std::nullopt;
  // A row that saves nothing has the plan of an earlier one.
  const Count setups = std::ranges::find(result.trade, row.value, &SetupTrade::value)->setups;
  if (row.value->to_double() + price.to_double() * static_cast<double>(setups) > 9e19) return std::nullopt;
  return *row.value + price * setups;
}

TextTable trade_table(const Result& result) {
  const auto amount = [&](const std::optional<Decimal>& number, Round round) {
    return number ? objective_text(result, *number, round) : "";
  };
  const std::string_view name = counts_area(result) ? "area" : result.objective_name();
  TextTable table{{"Set-ups", capitalised(name), "Saving", "Total", "What is known"}};
  table.reserve(result.trade.size() + 1);
  std::optional<Decimal> before;
  for (const SetupTrade& row : result.trade) {
    table.push_back({std::to_string(row.setups), amount(row.value, Round::Up),
                     before && row.value ? amount(*before - *row.value, Round::Down) : "",
                     amount(total_of(result, row), Round::Up), verdict_on(result, row)});
    before = row.value;
  }
  return table;
}

std::string design_lines(const Result& result) {
  const std::vector<Item>& items = result.job.items;
  const std::vector<Count> made = made_copies(result);
  const auto ordered = [&](int item) { return items[item].quantity.value_or(0); };
  std::vector<int> shown(items.size());
  std::iota(shown.begin(), shown.end(), 0);
  // Where not all can be listed, those with extra copies matter most.
  std::ranges::stable_partition(shown, [&](int item) { return made[item] > ordered(item); });
  Count ordered_rest = 0;
  Count made_rest = 0;
  for (; size_of(shown) > kMostDesignsListed; shown.pop_back()) {
    ordered_rest += ordered(shown.back());
    made_rest += made[shown.back()];
  }
  std::ranges::sort(shown);
  TextTable table{{"Design", "Ordered", "Made", "Extra"}};
  const auto add = [&](const std::string& name, const Item& item, Count copies) {
    table.push_back({replaced(name, "\n", " "), std::to_string(item.quantity.value_or(0)), std::to_string(copies),
                     extra_text(item, copies)});
  };
  for (const int item : shown) add(items[item].id, items[item], made[item]);
  if (shown.size() < items.size())
    add(fmt::format("and {} more", items.size() - shown.size()), {.quantity = ordered_rest}, made_rest);
  return aligned_lines(table, 0);
}

std::string trade_lines(const Result& result) {
  if (result.trade.empty()) return "";
  const TextTable table = trade_table(result);
  return fmt::format("\n{}\n{}", kTradeTitle, aligned_lines(table, size_of(table.front()) - 1));
}

}  // namespace snug
