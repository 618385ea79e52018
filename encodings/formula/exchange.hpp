#pragma once

#include <optional>

#include "encodings/formula/formula.hpp"

namespace snug {

/// Both need a formula that was made for export. `comment` may have several lines.
std::string to_smtlib(const Formula& formula, std::string_view comment);
/// Refuses a formula with integers.
std::string to_dimacs(const Formula& formula, std::string_view comment);

/// Reads what a solver printed for either export. Nothing if it says "unsatisfiable"; refuses any other text that is
/// not a model of the formula.
std::optional<Model> read_model(const Formula& formula, std::string_view text);

}  // namespace snug
