#pragma once

#include "engine/lab/report/tables.hpp"

namespace snug::lab {

std::string terminal_report(const Study& study);
std::string markdown_report(const Study& study);
/// Tables for the booktabs package.
std::string latex_report(const Study& study);
/// A line for each variant, with all its figures.
std::string summary_csv(const Study& study);
std::string runs_csv(const Study& study);

/// `1.25 ± 0.03`, or a dash.
std::string cell_text(const Cell& cell);

}  // namespace snug::lab
