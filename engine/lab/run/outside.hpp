#pragma once

#include "engine/lab/rows/row.hpp"
#include "engine/solve/solve.hpp"

namespace snug::lab {

/// Splits at spaces, except within quotes. Nothing else means what it would to a shell.
std::vector<std::string> words_of(std::string_view command);

/// Refuses a command template that names no input, or an unknown placeholder.
void check_template(const std::string& solver);
/// Refuses a template whose program is not there.
void check_installed(const std::string& solver);
bool takes_job_file(std::string_view solver);
bool takes_dimacs(std::string_view solver);

/// Runs the row's solver on the job file, and returns what it gives as its result.
std::string ask_about_job(const std::string& job_text, const Row& row, const std::string& folder);

/// Puts yes-or-no questions to the row's solver, in a binary search over the objective. Its "no" is taken on trust.
Result ask_about_formulas(const Job& job, const Row& row, const std::string& folder,
                          const std::function<void(const Progress&)>& progress);

}  // namespace snug::lab
