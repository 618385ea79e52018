#pragma once

#include "encodings/formula/formula.hpp"

namespace snug {

/// If `guard` holds, the true literals weigh at most `most`. Large weights are rounded down, which allows a little
/// more, so whoever needs it exactly checks the model.
inline void limit_weight(Formula& formula, Literal guard, std::vector<Formula::Weight> weights, Wide most) {
  constexpr Wide kHeaviestSum = 1 << 29;
  if (most < 0) return formula.require({-guard});
  Wide total = 0;
  std::erase_if(weights, [&](const Formula::Weight& term) {
    if (term.weight > most) formula.require({-guard, -term.literal});
    total += term.weight > most ? 0 : term.weight;
    return term.weight > most;
  });
  const Wide grain = 1 + total / kHeaviestSum;
  Formula::Threshold threshold{guard, {}, -(most / grain)};
  for (const Formula::Weight& term : weights) {
    if (term.weight < grain) continue;
    threshold.weights.push_back({-term.literal, term.weight / grain});
    threshold.least += term.weight / grain;
  }
  if (threshold.least > 0) formula.require(std::move(threshold));
}

/// The same for at least `least`. Large weights are rounded up.
inline void demand_weight(Formula& formula, Literal guard, std::vector<Formula::Weight> weights, Wide least) {
  if (least <= 0) return;
  Wide total = 0;
  for (Formula::Weight& term : weights) {
    term = {-term.literal, std::min(term.weight, least)};
    total += term.weight;
  }
  if (least > 1) return limit_weight(formula, guard, std::move(weights), total - least);
  std::vector<Literal> clause{-guard};
  for (const Formula::Weight& term : weights) {
    if (term.weight > 0) clause.push_back(-term.literal);
  }
  formula.require(clause);
}

}  // namespace snug
