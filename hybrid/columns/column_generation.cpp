#include "hybrid/columns/column_generation.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

namespace snug {
namespace {

/// A short solve is finished even after the time is up, as a layout may still be rounded from it.
constexpr Work kWorkOfShortSolve = 30 * kMilli;

/// Ends a solve when the clock or Ctrl-C says so, but not within its first iterations.
class SolveStopper : public ClpEventHandler {
 public:
  SolveStopper(const Budget& budget, Work free_iterations) : budget_(&budget), free_iterations_(free_iterations) {}

  [[nodiscard]] ClpEventHandler* clone() const override { return new SolveStopper(*this); }

  int event(Event which) override {
    constexpr int kGoOn = -1;
    if (which != endOfIteration) return ClpEventHandler::event(which);
    if (--free_iterations_ >= 0) return kGoOn;
    const Halt halt = budget_->signal();
    return halt == Halt::Time || halt == Halt::Interrupt ? 0 : kGoOn;
  }

 private:
  const Budget* budget_;
  Work free_iterations_;
};

}  // namespace

CoveringLp::CoveringLp(std::span<const double> demands) : simplex_(std::make_unique<ClpSimplex>()) {
  simplex_->setLogLevel(0);
  simplex_->scaling(0);
  simplex_->resize(size_of(demands), 0);
  for (int row = 0; row < size_of(demands); ++row) simplex_->setRowBounds(row, demands[row], COIN_DBL_MAX);
}

CoveringLp::~CoveringLp() = default;

// Clp copies its matrix for each addition, so columns wait until the next solve.
void CoveringLp::add_column(double cost, std::span<const Entry> entries) {
  new_costs_.push_back(cost);
  for (const Entry entry : entries) {
    new_rows_.push_back(entry.row);
    new_amounts_.push_back(entry.amount);
  }
  new_starts_.push_back(size_of(new_rows_));
}

void CoveringLp::remove_columns(std::span<const int> columns) {
  simplex_->deleteColumns(size_of(columns), columns.data());
}

void CoveringLp::allow(int column, bool allowed) {
  if (column >= simplex_->numberColumns()) return;
  simplex_->setColumnUpper(column, allowed ? COIN_DBL_MAX : 0);
  bounds_changed_ = true;
}

void CoveringLp::set_demand(int row, double demand) {
  simplex_->setRowLower(row, demand);
  bounds_changed_ = true;
}

bool CoveringLp::solve(Budget& budget) {
  const bool grown = !new_costs_.empty();
  if (grown) {
    simplex_->addColumns(size_of(new_costs_), nullptr, nullptr, new_costs_.data(), new_starts_.data(), new_rows_.data(),
                         new_amounts_.data());
    new_costs_.clear();
    new_amounts_.clear();
    new_rows_.clear();
    new_starts_.resize(1);
  }
  const auto size = [&] { return Work{simplex_->getNumElements()} + 3 * simplex_->numberColumns(); };
  const auto work_per_iteration = [&] { return Work{250} * simplex_->numberRows() + 3 * size(); };
  simplex_->setMaximumIterations(5000);
  const SolveStopper stopper(budget, kWorkOfShortSolve / (1 + work_per_iteration()));
  simplex_->passInEventHandler(&stopper);
  if (bounds_changed_ && !grown) {
    simplex_->dual();
  } else {
    simplex_->primal();
  }
  bounds_changed_ = false;
  budget.spend(80 * kMicro + 40 * size() + simplex_->numberIterations() * work_per_iteration());
  return simplex_->isProvenOptimal();
}

double CoveringLp::cost() const { return simplex_->objectiveValue(); }

std::span<const double> CoveringLp::amounts() const {
  return {simplex_->primalColumnSolution(), static_cast<std::size_t>(simplex_->numberColumns())};
}

std::span<const double> CoveringLp::prices() const {
  return {simplex_->dualRowSolution(), static_cast<std::size_t>(simplex_->numberRows())};
}

}  // namespace snug
