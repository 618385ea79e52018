#include "engine/solve/view.hpp"

#include "instances/model/constraints.hpp"

namespace snug {

void View::start(const Portfolio::Search& search, Incumbent& best, Budget& budget) {
  search(start_, budget);
  const Layout* seen = nullptr;
  pass_on(start_, best, seen);
}

void View::run(const Portfolio::Search& search, Incumbent& best, Budget& budget) const {
  const Layout* seen = nullptr;
  bool listening = false;
  Incumbent own(plain_.problem, [&](const Incumbent& found, std::string_view, const Readings&) {
    if (listening) pass_on(found, best, seen);
  });
  // A layout that obeys the constraints is one of the relaxation too, and tells its provers what to ask.
  Cost taken = kImpossible;
  const auto catch_up = [&] {
    if (!relaxation_ || best.cost() >= std::min(taken, own.cost())) return false;
    listening = false;
    taken = best.cost();
    own.offer(best.layout(), best.layout_source());
    seen = own.has_layout() ? &own.layout() : nullptr;
    listening = true;
    return false;
  };
  own.absorb(start_);
  catch_up();
  listening = true;
  if (!own.solved()) budget.within(budget.until(catch_up), [&](Budget& watched) { search(own, watched); });
}

void View::pass_on(const Incumbent& found, Incumbent& best, const Layout*& seen) const {
  if (relaxation_) best.raise_bound(found.bound(), found.bound_source());
  if (!found.has_layout() || std::exchange(seen, &found.layout()) == &found.layout()) return;
  Layout layout = restored(found.layout(), plain_.origin);
  for (Nest& nest : layout) {
    nest.medium = medium_;
    if (!obeys(best.problem(), nest)) return;
  }
  best.offer(std::move(layout), found.layout_source());
}

std::vector<int> thriftiest_media(const Problem& problem) {
  // Each view divides the work, and the fourth cheapest medium seldom holds the best layout alone.
  constexpr int kMostViews = 3;
  std::vector<int> found;
  for (int index = 0; index < size_of(problem.media); ++index) {
    const Stock& stock = problem.media[index];
    const auto fits = [&](const Kind& kind) { return !ways_on(stock, kind).empty(); };
    const bool holds = problem.goal == Goal::Value ? std::ranges::any_of(problem.kinds, fits)
                                                   : std::ranges::all_of(problem.kinds, fits) &&
                                                         ceil_div(problem.area(), stock.frame.area()) <= stock.count;
    if (stock.defects.empty() && holds) found.push_back(index);
  }
  std::ranges::stable_sort(found, {}, [&](int index) {
    const Stock& stock = problem.media[index];
    return static_cast<double>(stock.cost(stock.frame.height)) / static_cast<double>(stock.frame.area());
  });
  found.resize(std::min(size_of(found), kMostViews));
  return found;
}

}  // namespace snug
