#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// A yes-or-no question about a job, for an outside solver.
struct Query {
  Command command = Command::Fit;
  /// For `pack` the most material, for `fill` the least value. By default, what a greedy layout reaches.
  std::optional<Decimal> limit;
  std::string encoding = "auto";
  Settings::Values settings;
};

enum class FormulaFormat { SmtLib, Dimacs };

std::string encode(const Job& job, const Query& query, FormulaFormat format);

/// Turns what a solver printed for that formula into a verified result. An "unsatisfiable" cannot be checked here, so
/// it gives the status unknown, with a reason that says so.
Result decode(const Job& job, const Query& query, std::string_view answer);

}  // namespace snug
