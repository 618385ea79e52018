#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// The steps that every way of answering a job shares.

/// It keeps back the time that checking and writing a layout of `problem` will take.
Budget budget_for(const Options& options, const Problem& problem);
/// Refuses a command, an encoding or a setting that the method does not take.
Setup setup_for(const Method& method, Command command, const Options& options);
/// If the search finds its formula too large, or runs out of memory, its best so far stands and `result` says why.
void run_search(Result& result, const std::function<void()>& search);
Stopped why_stopped(bool proved, Budget& budget);
/// Once the result has its status.
void note_why_stopped(Result& result, Budget& budget);

/// Puts a plan into `result`, whose bound is set, with its true figures and its status. Throws if it is not valid.
void adopt_plan(Result& result, Plan plan);

}  // namespace snug
