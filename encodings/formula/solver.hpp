#pragma once

#include <memory>

#include "encodings/formula/formula.hpp"
#include "instances/model/layout.hpp"
#include "instances/search/budget.hpp"

namespace snug {

/// Z3 on a formula that may grow between calls. It keeps what it has learnt. One thread may use it at a time.
class Solver {
 public:
  /// `phase` is Z3's `sat.phase`.
  explicit Solver(const Formula& formula, const std::string& phase = "caching");
  ~Solver();

  static std::string version();

  Verdict check(std::span<const Literal> assumptions, Budget& budget);
  /// Z3's optimiser: the heaviest set of `wishes` that can hold. It proves nothing here, and only gives a model.
  Verdict maximise(std::span<const Formula::Weight> wishes, Budget& budget);

  /// After Fits.
  [[nodiscard]] const Model& model() const { return model_; }
  /// After CannotFit: assumptions that cannot all hold.
  [[nodiscard]] std::vector<Literal> core() const;
  [[nodiscard]] Count conflicts() const;

 private:
  class Z3;
  std::unique_ptr<Z3> z3_;
  Model model_;
};

}  // namespace snug
