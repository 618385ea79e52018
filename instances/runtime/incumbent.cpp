#include "instances/runtime/incumbent.hpp"

#include <stdexcept>

#include "instances/model/media.hpp"

namespace snug {

Incumbent::Incumbent(const Problem& problem, Listener listener) : problem_(&problem), listener_(std::move(listener)) {
  if (problem.constrained()) ceiling_ = cost_ceiling(problem);
  if (problem.goal != Goal::Value) return;
  for (const Kind& kind : problem.kinds) bound_ -= kind.value * kind.count;
  bound_source_ = "the total value";
}

bool Incumbent::offer(Layout layout, std::string_view source) {
  std::erase_if(layout, [](const Nest& nest) { return nest.placements.empty(); });
  if (problem_->goal != Goal::Material && nest_count(layout) > problem_->nests) return false;
  if (problem_->constrained() && !keeps_counts(*problem_, layout)) return false;
  const Cost cost = cost_of(*problem_, layout);
  Rank rank{cost + problem_->setup_cost * size_of(layout), problem_->frame.height};
  if (nest_count(layout) > problem_->stock) rank.first += kImpossible / 2;
  if (!problem_->trims_nests()) {
    for (const Nest& nest : layout) rank.second = std::min(rank.second, nest.reach());
  }
  return keep(std::make_shared<const Layout>(std::move(layout)), cost, rank, source);
}

bool Incumbent::keep(std::shared_ptr<const Layout> layout, Cost cost, Rank rank, std::string_view source) {
  if (rank >= rank_) return false;
  layout_ = std::move(layout);
  cost_ = cost;
  rank_ = rank;
  layout_source_ = source;
  check_consistent();
  report(source, {});
  return true;
}

void Incumbent::raise_bound(Cost bound, std::string_view source) {
  if (bound <= bound_) return;
  // Whole sheets only, and any layout that fits costs 0.
  if (problem_->goal == Goal::Material && !problem_->trims_nests() && bound < kImpossible) {
    bound = ceil_div(bound, problem_->per_nest) * problem_->per_nest;
  }
  bound_ = problem_->goal == Goal::Fit || bound > ceiling_ ? kImpossible : bound;
  bound_source_ = source;
  check_consistent();
  report(source, {});
}

void Incumbent::record(Answer answer, Cost limit, std::string_view source) {
  if (answer.verdict == Verdict::Fits) offer(std::move(answer.layout), source);
  if (answer.verdict == Verdict::CannotFit) raise_bound(limit + 1, source);
}

void Incumbent::report(std::string_view source, const Readings& readings) const {
  if (listener_) listener_(*this, source, readings);
}

Incumbent Incumbent::snapshot() const {
  Incumbent copy = *this;
  copy.listener_ = nullptr;
  return copy;
}

bool Incumbent::absorb(const Incumbent& snapshot) {
  const std::pair before{rank_.first, bound_};
  if (snapshot.layout_) keep(snapshot.layout_, snapshot.cost_, snapshot.rank_, snapshot.layout_source_);
  raise_bound(snapshot.bound_, snapshot.bound_source_);
  return before != std::pair{rank_.first, bound_};
}

void Incumbent::check_consistent() const {
  if (bound_ > cost_) {
    throw std::logic_error("the bound from " + bound_source_ + " is refuted by a layout from " + layout_source_);
  }
}

}  // namespace snug
