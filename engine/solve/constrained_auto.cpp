#include "engine/solve/constrained_auto.hpp"

#include <deque>
#include <numeric>
#include <utility>

#include "encodings/rectangles/prover.hpp"
#include "engine/solve/auto.hpp"
#include "fallback/search/nest_search.hpp"
#include "fallback/slices/slicing.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/bounds/stock_bounds.hpp"
#include "hybrid/exact/subset_search.hpp"
#include "hybrid/runs/pattern_lp.hpp"
#include "instances/model/media.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr Count kMostForZ3 = 40;
constexpr int kMostViews = 3;

void ask_z3_about(const Setup& setup, double most_clauses, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  const Cost limit = std::min(best.cost() - 1, cost_ceiling(problem));
  if (const Encoding* encoding = best.solved() ? nullptr : choose_encoding(problem, limit, setup, most_clauses)) {
    Prover prover(problem, limit, *encoding, setup);
    bisect(prover, limit, 0, best, budget);
  }
}

/// A plain problem that stands for a constrained one, so that the plain searches can work on it. Its layouts count if
/// they happen to obey the rules. Its bounds count only if it is a relaxation.
class View {
 public:
  View(Subproblem plain, int stock, bool relaxation)
      : plain_(std::move(plain)), stock_(stock), relaxation_(relaxation), start_(plain_.problem) {}

  void start(Incumbent& best, const Techniques& techniques, Budget& budget) {
    raise_simple_bound(start_);
    pack_at_once(start_, budget);
    if (!start_.solved()) raise_quick_bound(start_, techniques, budget);
    const Layout* seen = nullptr;
    pass_on(start_, best, seen);
  }
  [[nodiscard]] const Incumbent& at_start() const { return start_; }

  void run(const Portfolio::Search& search, Incumbent& best, Budget& budget) const {
    const Layout* seen = nullptr;
    bool listening = false;
    Incumbent own(plain_.problem, [&](const Incumbent& found, std::string_view, const Readings&) {
      if (listening) pass_on(found, best, seen);
    });
    // A layout that obeys the rules is one of the relaxation too, and tells its provers what to ask.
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
    Budget watched = budget.until(catch_up);
    if (!own.solved()) search(own, watched);
    budget.absorb(watched);
  }

 private:
  void pass_on(const Incumbent& found, Incumbent& best, const Layout*& seen) const {
    if (relaxation_) best.raise_bound(found.bound(), found.bound_source());
    if (!found.has_layout() || std::exchange(seen, &found.layout()) == &found.layout()) return;
    Layout layout = restored(found.layout(), plain_.origin);
    for (Nest& nest : layout) {
      nest.stock = stock_;
      if (!obeys(best.problem(), nest)) return;
    }
    best.offer(std::move(layout), found.layout_source());
  }

  Subproblem plain_;
  int stock_;
  bool relaxation_;
  Incumbent start_;
};

class ConstrainedTeam {
 public:
  ConstrainedTeam(const Setup& setup, Incumbent& best, Budget& budget)
      : setup_(setup), problem_(best.problem()), best_(best), budget_(budget), copies_(problem_.copies()) {
    add_heuristics();
    add_provers();
    add_views();
  }

  void run() const { portfolio_.run(best_, budget_, setup_.threads, setup_.patience); }

 private:
  [[nodiscard]] bool on(std::string_view name) const { return setup_.settings.on(name); }

  void add_seeded(int count, double weight, void (*search)(Incumbent&, Budget&, std::uint64_t)) {
    for (int i = 0; i < count; ++i) {
      portfolio_.add([search, seed = random_.next()](Incumbent& own, Budget& budget) { search(own, budget, seed); },
                     weight / count, 0, copies_ <= 16 ? 200 * kMilli : kUnlimited);
    }
  }

  void add_heuristics() {
    const int each = std::max(2, setup_.threads);
    const bool ruin = on("ruin") && suits_nest_search(problem_);
    const bool patterns = on("print_run") && suits_pattern_lp(problem_);
    if (ruin) add_seeded(each, 6, search_nests);
    if (patterns) add_seeded(ruin ? 1 : each, copies_ > 300 ? 8 : 2, search_patterns);
    add_seeded(ruin || patterns ? 1 : each, !ruin && !patterns ? 6 : copies_ > 200 ? 1.5 : 0.2, search_slices);
  }

  void add_provers() {
    const bool subsets = on("subsets") && suits_subset_search(problem_);
    if (subsets) portfolio_.add(search_subsets, size_of(problem_.kinds) <= 17 ? 8 : 1.5, kMilli);
    if (!on("z3") || copies_ > kMostForZ3 || problem_.strip_height > 0) return;
    portfolio_.add([this](Incumbent& own,
                          Budget& budget) { ask_z3_about(setup_, setup_.settings.real("smt_threshold"), own, budget); },
                   subsets || copies_ > 16 ? 0.3 : 6, subsets || copies_ > 16 ? 500 * kMilli : 5 * kMilli);
  }

  void add_views() {
    const bool strips = problem_.strip_height > 0;
    // Free layouts seldom come apart by edge-to-edge cuts, but strips often do.
    const bool useful = (problem_.stages == 0 || strips) && material_count(problem_) == 1 && !has_pins(problem_);
    const bool alone = problem_.stocks.size() == 1;
    const Roles roles{useful && alone && !has_defects(problem_), !strips && copies_ <= 200};
    if (relaxes(problem_) && (roles.heuristics || roles.provers)) {
      std::vector<int> same(problem_.kinds.size());
      std::iota(same.begin(), same.end(), 0);
      add_view({relaxed(problem_), std::move(same)}, 0, true, roles,
               roles.heuristics ? 1
               : copies_ <= 24  ? 0.25
                                : 0.15);
    }
    if (!useful || alone) return;
    for (const int stock : thriftiest_stocks()) add_view(relaxed_on(problem_, stock), stock, false, {true, false}, 0.5);
  }

  /// Of those without defects that could hold the whole job, the cheapest by area; without costs, the largest.
  [[nodiscard]] std::vector<int> thriftiest_stocks() const {
    std::vector<int> found;
    for (int index = 0; index < size_of(problem_.stocks); ++index) {
      const Stock& stock = problem_.stocks[index];
      const auto fits = [&](const Kind& kind) { return !ways_on(stock, kind).empty(); };
      const bool holds = problem_.goal == Goal::Value
                             ? std::ranges::any_of(problem_.kinds, fits)
                             : std::ranges::all_of(problem_.kinds, fits) &&
                                   ceil_div(problem_.area(), stock.frame.area()) <= stock.count;
      if (stock.defects.empty() && holds) found.push_back(index);
    }
    std::ranges::stable_sort(found, {}, [&](int index) {
      const Stock& stock = problem_.stocks[index];
      return static_cast<double>(stock.cost(stock.frame.height)) / static_cast<double>(stock.frame.area());
    });
    found.resize(std::min(size_of(found), kMostViews));
    return found;
  }

  void add_view(Subproblem plain, int stock, bool relaxation, Roles roles, double share) {
    if (best_.solved() || budget_.exhausted()) return;
    if (!relaxation) plain.problem.stock = problem_.stocks[stock].count;
    View& view = views_.emplace_back(std::move(plain), stock, relaxation);
    view.start(best_, Techniques::from(setup_.settings), budget_);
    if (view.at_start().solved()) return;
    for (Portfolio::Entry& entry : plain_searches(setup_, view.at_start(), roles)) {
      portfolio_.add(
          [&view, search = std::move(entry.search)](Incumbent& own, Budget& budget) { view.run(search, own, budget); },
          entry.weight * share, entry.delay + (roles.heuristics ? 0 : 2 * kMilli), entry.half_life);
    }
  }

  const Setup& setup_;
  const Problem& problem_;
  Incumbent& best_;
  Budget& budget_;
  Count copies_;
  Random random_{setup_.seed};
  std::deque<View> views_;
  Portfolio portfolio_;
};

/// Whether `fill` has any layout is a question about far fewer items.
void place_required(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem all = what_must_fit(best.problem());
  const Subproblem required = subproblem(all, all.counts());
  Incumbent fitting(required.problem);
  Budget share = budget.share(0.7);
  search_constrained(setup, fitting, share);
  budget.absorb(share);
  if (fitting.has_layout()) best.offer(restored(fitting.layout(), required.origin), fitting.layout_source());
  if (fitting.bound() >= kImpossible) best.raise_bound(kImpossible, fitting.bound_source());
}

}  // namespace

Problem what_must_fit(Problem problem) {
  for (Kind& kind : problem.kinds) {
    if (problem.goal == Goal::Value) kind.count = kind.least;
  }
  problem.goal = Goal::Fit;
  return problem;
}

void search_constrained(const Setup& setup, Incumbent& best, Budget& budget) {
  pack_in_slices(best, budget);
  if (best.solved() || budget.exhausted()) return;
  raise_constrained_bound(best, Techniques::from(setup.settings), budget);
  if (!best.solved() && !best.has_layout() && best.problem().goal == Goal::Value) place_required(setup, best, budget);
  if (!best.solved()) ConstrainedTeam(setup, best, budget).run();
}

bool refutes(const Problem& problem, Budget& budget) {
  Incumbent best(problem);
  raise_constrained_bound(best, {}, budget);
  if (!best.solved()) pack_in_slices(best, budget);
  if (!best.solved() && suits_subset_search(problem)) {
    search_subsets(best, budget);
  } else if (problem.copies() <= kMostForZ3) {
    ask_z3_about({Settings(encoding_parameters()), ""}, static_cast<double>(budget.left()) / (5 * kMicro), best,
                 budget);
  }
  return best.bound() >= kImpossible;
}

}  // namespace snug
