#pragma once

#include "engine/result.hpp"

namespace snug {

/// A size or a position as it was given, or to four places if a change of unit has left it with more than six.
Decimal legible(Decimal length);
/// The nearest length that can be measured, for one that a search has worked out to the millionth.
Decimal measurable(Decimal length, Unit unit);
/// Material that is used, rounded up to what can be measured: `529.65 mm`.
std::string used_length(Decimal length, Unit unit);

/// What so many sheets, or such a length of a roll, cost. Nothing if the medium has no cost.
std::optional<Decimal> price_of_use(const Medium& medium, Decimal amount);
/// What the material costs, if every medium that is used has a cost.
std::optional<Decimal> material_price(const Result& result);
/// To two places, as in `7.29`; more if it would otherwise be 0.
std::string money_text(Decimal amount);

/// Without any prices but those of free offcuts, the cost of several media is the area of the others.
bool counts_area(const Result& result);
/// A value of the objective, or a bound on it. A cost that is not to be rounded down reads as its `money_text`.
std::string objective_text(const Result& result, Decimal amount, Round round);
/// The same with what it counts: `3 sheets`.
std::string cost_text(const Result& result, Decimal amount, Round round);
/// To a tenth of a per cent, with halves rounded up, as the workbench does from the six digits of a result file.
std::string coverage_text(double share);
/// How far a value is from its bound: `0.7%`. It is rounded up, so that "at most" stays true.
std::string gap_text(Decimal value, Decimal bound);

}  // namespace snug
