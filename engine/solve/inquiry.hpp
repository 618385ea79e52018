#pragma once

#include "engine/solve/solve.hpp"
#include "instances/model/folded.hpp"

namespace snug {

/// What is asked about a job, or about a part of one.
struct Inquiry {
  Command command;
  const Method& method;
  Setup setup;
  bool explain = true;
  std::function<void(const Progress&)> progress;
  bool search = true;  // if not, the answer is what the first bounds say
  /// The share of the usual work on offcuts that is done once the budget has ended. Many parts divide it among them.
  double late_tidying = 1;
};

/// As `solve`, by a method that need not be in the table (solve.cpp).
Result solve_by(const Method& method, const Job& job, Command command, const Options& options);

/// Answers a valid job: through its parts if it falls apart (runner.cpp), and otherwise by `drive`.
Result answer(const Job& job, const Inquiry& inquiry, Budget& budget);

/// Answers a valid job in one piece (driver.cpp).
Result drive(const Job& job, const Inquiry& inquiry, Budget& budget);

/// Runs `step`, and says whether the memory sufficed.
bool has_memory_for(const std::function<void()>& step);
Stopped why_stopped(bool settled, const Budget& budget);

/// For a job that was proved impossible: fills in the reason; for `fit` and `fill` a small conflict, and for `fit` of
/// rectangles what would make the job fit. It takes a little of `budget`, and more after a hard proof.
void explain_refusal(Result& result, const Folded& folded, const Source& proof, const Inquiry& inquiry, Budget& budget);

/// For rectangles of which one is too large by itself.
void add_misfit_remedies(Result& result, const Inquiry& inquiry, const Budget& budget);

using Sentence = std::optional<std::string>;
/// Changes that were shown to make a job of rectangles fit (remedies.cpp): to the job's terms, and to its items.
std::array<std::optional<Remedy>, 4> remedies_for(const Job& job, std::uint64_t seed, const Budget& budget);
std::optional<Remedy> remedy_by_turning(const Job& job, Command command, std::uint64_t seed, const Budget& budget);
std::optional<Remedy> remedy_within(std::vector<Tally> conflict, const Job& job, std::uint64_t seed,
                                    const Budget& budget);

}  // namespace snug
