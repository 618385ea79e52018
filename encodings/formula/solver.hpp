#pragma once

#include <memory>

#include "encodings/formula/formula.hpp"
#include "encodings/formula/tuning.hpp"
#include "instances/model/layout.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// As SMT-LIB has it.
constexpr const char* solver_word(Verdict verdict) {
  return verdict == Verdict::Fits ? "sat" : verdict == Verdict::CannotFit ? "unsat" : "unknown";
}

constexpr bool on_sat_core(Theory theory) { return theory == Theory::None || theory == Theory::BitVector; }

/// Z3 on a formula that may grow between calls. It keeps what it has learnt. One thread may use it at a time.
class Solver {
 public:
  Solver(const Formula& formula, SolverTuning tuning);
  ~Solver();

  static std::string version();
  /// What Z3 has against the tuning, when it is asked for a model of the formula and for the best one.
  static std::optional<std::string> complaint(const Formula& formula, std::span<const Formula::Weight> wishes,
                                              const SolverTuning& tuning);

  Verdict check(std::span<const Literal> assumptions, Budget& budget);
  /// Z3's optimiser: the heaviest set of `wishes` that can hold. It proves nothing here, and only gives a model:
  /// the best so far, if the budget ends first.
  Verdict maximise(std::span<const Formula::Weight> wishes, Budget& budget);

  /// After Fits: moves the model's reals so that the terms add up to the most, as far as `kept` goes on holding. Those
  /// literals must satisfy every clause. The model stays as it is if the budget has ended before.
  void maximise_sum(std::span<const Formula::Term> terms, std::span<const Literal> kept, Budget& budget);

  /// After Fits.
  [[nodiscard]] const Model& model() const { return model_; }
  /// After CannotFit: assumptions that cannot all hold.
  [[nodiscard]] std::vector<Literal> core() const;
  [[nodiscard]] Count conflicts() const;

 private:
  class Z3;
  const Formula& formula_;
  SolverTuning tuning_;
  std::unique_ptr<Z3> z3_;
  std::unique_ptr<Z3> witness_;  // without the tuning's parameters, if those are doubted
  Model model_;
};

}  // namespace snug
