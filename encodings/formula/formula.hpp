#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

#include "instances/numbers.hpp"

namespace snug {

/// A Boolean variable, or its negation if negative, as in DIMACS.
using Literal = int;
constexpr Literal kTrue = 1;
constexpr Literal kFalse = -1;

/// What the atoms of a formula mean. None: there are no atoms. Real: the "integers" may take any value in their range.
enum class Theory { None, Difference, Linear, BitVector, Real };

/// How a limit on a weighted sum is said. Native: in whatever way the formula's solver does best.
enum class SumForm { Native, Adders, Diagram, Totalizer };

/// Clauses over Booleans, some of which stand for comparisons. It knows no solver, so that one formula can be solved,
/// written out, and used to check a model.
class Formula {
 public:
  struct Integer {
    Wide least, most;
  };
  struct Term {
    int integer;
    bool negated = false;
    Wide factor = 1;  // above 0, and above 1 only in linear arithmetic

    [[nodiscard]] Wide times(Wide value) const { return (negated ? -factor : factor) * value; }
  };
  /// `literal` says that the terms add up to at most `bound`.
  struct Atom {
    Literal literal;
    std::vector<Term> terms;
    Wide bound;
  };
  struct Weight {
    Literal literal;
    Wide weight;
  };
  /// If `guard` holds, the true literals weigh at least `least`.
  struct Threshold {
    Literal guard;
    std::vector<Weight> weights;
    Wide least;
  };

  /// A formula for export has names, and nothing that DIMACS cannot say but its atoms.
  /// Z3 counts reals in steps of `unit`, which changes no answer but keeps its numbers small.
  Formula(Theory theory, bool for_export, Length unit = 1);

  template <class... Args>
  Literal boolean(fmt::format_string<Args...> name, Args&&... args) {
    if (for_export_) boolean_names_.push_back(fmt::format(name, std::forward<Args>(args)...));
    return ++booleans_;
  }
  Literal helper() { return boolean("aux{}", booleans_ + 1); }
  int integer(std::string name, Wide least, Wide most);
  Literal at_most(std::vector<Term> terms, Wide bound);

  void require(std::span<const Literal> clause);
  void require(std::initializer_list<Literal> clause) { require(std::span(clause.begin(), clause.size())); }
  void require(Threshold threshold) { thresholds_.push_back(std::move(threshold)); }
  void spell_sums_as(SumForm form) { sums_ = form; }

  [[nodiscard]] Theory theory() const { return theory_; }
  [[nodiscard]] bool for_export() const { return for_export_; }
  [[nodiscard]] SumForm sums() const { return sums_; }
  [[nodiscard]] Length unit() const { return unit_; }
  [[nodiscard]] int booleans() const { return booleans_; }
  [[nodiscard]] Count clause_count() const { return clause_count_; }
  /// All clauses, each ended by 0.
  [[nodiscard]] const std::vector<Literal>& clauses() const { return clauses_; }
  [[nodiscard]] const std::vector<Integer>& integers() const { return integers_; }
  [[nodiscard]] const std::vector<Atom>& atoms() const { return atoms_; }
  [[nodiscard]] const std::vector<Threshold>& thresholds() const { return thresholds_; }
  [[nodiscard]] const std::string& boolean_name(int variable) const { return boolean_names_[variable]; }
  [[nodiscard]] const std::string& integer_name(int integer) const { return integer_names_[integer]; }
  /// The width of a signed bit vector that holds any difference of two integers.
  [[nodiscard]] int bits() const;

 private:
  Theory theory_;
  bool for_export_;
  Length unit_;
  SumForm sums_ = SumForm::Native;
  int booleans_ = kTrue;
  Count clause_count_ = 1;
  std::vector<Literal> clauses_{kTrue, 0};
  std::vector<Integer> integers_;
  std::vector<Atom> atoms_;
  std::vector<Threshold> thresholds_;
  std::vector<std::string> boolean_names_{"", "always"}, integer_names_;
};

/// A value for each variable.
struct Model {
  std::vector<bool> booleans;
  std::vector<Wide> integers;  // reals are rounded down

  [[nodiscard]] bool holds(Literal literal) const { return booleans[std::abs(literal)] == (literal > 0); }
  /// Sets the atoms' literals from the integers, and says whether all of the formula then holds.
  bool complete_and_check(const Formula& formula);
  /// Whether the clauses and thresholds hold, with the atoms' literals as they are.
  [[nodiscard]] bool satisfies(const Formula& formula) const;
};

}  // namespace snug
