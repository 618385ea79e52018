#include "encodings/formula/formula.hpp"

#include <algorithm>

namespace snug {

Formula::Formula(Theory theory, bool for_export, Length unit) : theory_(theory), for_export_(for_export), unit_(unit) {}

int Formula::integer(std::string name, Wide least, Wide most) {
  integer_names_.push_back(std::move(name));
  integers_.push_back({least, most});
  return size_of(integers_) - 1;
}

Literal Formula::at_most(std::vector<Term> terms, Wide bound) {
  // Deciding these here also keeps every bound within the width of a bit vector.
  Wide least = 0;
  Wide most = 0;
  for (const Term term : terms) {
    const Integer range = integers_[term.integer];
    least += term.times(term.negated ? range.most : range.least);
    most += term.times(term.negated ? range.least : range.most);
  }
  if (most <= bound) return kTrue;
  if (least > bound) return kFalse;
  atoms_.push_back({helper(), std::move(terms), bound});
  return atoms_.back().literal;
}

void Formula::require(std::span<const Literal> clause) {
  if (std::ranges::find(clause, kTrue) != clause.end()) return;
  const std::size_t start = clauses_.size();
  std::ranges::remove_copy(clause, std::back_inserter(clauses_), kFalse);
  if (clauses_.size() == start) clauses_.push_back(kFalse);
  clauses_.push_back(0);
  ++clause_count_;
}

int Formula::bits() const {
  int bits = 2;
  for (const Integer range : integers_) {
    while (range.most >> (bits - 1) != 0) ++bits;
  }
  return bits;
}

bool Model::complete_and_check(const Formula& formula) {
  for (int i = 0; i < size_of(integers); ++i) {
    if (integers[i] < formula.integers()[i].least || integers[i] > formula.integers()[i].most) return false;
  }
  for (const Formula::Atom& atom : formula.atoms()) {
    Wide sum = 0;
    for (const Formula::Term term : atom.terms) sum += term.times(integers[term.integer]);
    booleans[atom.literal] = sum <= atom.bound;
  }
  return satisfies(formula);
}

bool Model::satisfies(const Formula& formula) const {
  bool satisfied = false;
  for (const Literal literal : formula.clauses()) {
    if (literal == 0 && !satisfied) return false;
    satisfied = literal != 0 && (satisfied || holds(literal));
  }
  return std::ranges::all_of(formula.thresholds(), [&](const Formula::Threshold& threshold) {
    Wide sum = 0;
    for (const Formula::Weight& term : threshold.weights) sum += holds(term.literal) ? term.weight : 0;
    return !holds(threshold.guard) || sum >= threshold.least;
  });
}

}  // namespace snug
