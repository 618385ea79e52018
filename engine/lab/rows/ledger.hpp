#pragma once

#include "engine/lab/rows/row.hpp"

namespace snug::lab {

/// Keeps the best layout and the strongest claim for each job, and so finds the runs that cannot all be right.
class Ledger {
 public:
  /// Says what is wrong if the row is invalid, or is the first to put its job in doubt.
  std::optional<std::string> add(const Row& row);

  [[nodiscard]] std::optional<Decimal> best_value(const Row& row) const { return account_of(row).value; }
  [[nodiscard]] std::optional<Decimal> best_bound(const Row& row) const { return account_of(row).bound; }

 private:
  struct Account {
    std::optional<Decimal> value, bound;
    std::string layout_by, bound_by, refusal_by;
    bool in_doubt = false;
  };

  [[nodiscard]] const Account& account_of(const Row& row) const { return accounts_.at({row.job, row.question}); }

  std::map<std::pair<std::string, Command>, Account> accounts_;
};

/// Such as `smt-basic order mirror=off, seed 3`.
std::string run_name(const Row& row);

}  // namespace snug::lab
