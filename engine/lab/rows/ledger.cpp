#include "engine/lab/rows/ledger.hpp"

#include <fmt/format.h>

namespace snug::lab {

std::string run_name(const Row& row) {
  const Variant& variant = *row.variant;
  if (!variant.name.empty()) return fmt::format("{}, seed {}", variant.name, row.seed);
  std::string name = variant.method;
  if (variant.encoding != "auto") name += " " + variant.encoding;
  for (const auto& [key, value] : variant.set) name += fmt::format(" {}={}", key, value);
  return fmt::format("{}, seed {}", name, row.seed);
}

std::optional<std::string> Ledger::add(const Row& row) {
  Account& account = accounts_[{row.job, row.question}];
  if (row.outcome == Outcome::Invalid) {
    return fmt::format("{}: the answer of ({}) is invalid: {}", row.instance, run_name(row), row.message);
  }
  if (row.failed()) return std::nullopt;
  if (row.has_layout() &&
      (account.layout_by.empty() || (row.value && (!account.value || row.prefers(*row.value, *account.value))))) {
    account.value = row.value;
    account.layout_by = run_name(row);
  }
  if (row.bound && (!account.bound || row.prefers(*account.bound, *row.bound))) {
    account.bound = row.bound;
    account.bound_by = run_name(row);
  }
  if (row.outcome == Outcome::Infeasible) account.refusal_by = run_name(row);
  if (account.in_doubt || account.layout_by.empty()) return std::nullopt;
  if (!account.refusal_by.empty()) {
    account.in_doubt = true;
    return fmt::format("{}: ({}) says that there is no layout, but ({}) has a valid one", row.instance,
                       account.refusal_by, account.layout_by);
  }
  if (!account.value || !account.bound || !row.prefers(*account.value, *account.bound)) return std::nullopt;
  account.in_doubt = true;
  return fmt::format("{}: ({}) claims the bound {}, but ({}) has a valid layout of {}", row.instance, account.bound_by,
                     account.bound->text(), account.layout_by, account.value->text());
}

}  // namespace snug::lab
