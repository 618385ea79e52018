#include "engine/solve/roster.hpp"

#include <deque>
#include <numeric>

#include "encodings/formula/tuning.hpp"
#include "encodings/rectangles/encoding.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/view.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/shape_rules.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

using Phases = std::initializer_list<Phase>;

/// What a view can leave out, and check afterwards.
constexpr Features kViewFeatures =
    kCuttingFeatures + Features{Feature::Strips, Feature::Rules, Feature::Terms, Feature::FirstCut};

/// Past this many copies, a free layout is seldom proved, and seldom comes apart into strips.
constexpr Count kMostStripsAsPack = 24;

/// Calls `visit` for each row of these phases that runs on the problem, with its share.
template <class Visit>
void for_each_row(Phases phases, const Profile& job, const Visit& visit) {
  for (const RosterRow& row : roster()) {
    if (std::ranges::count(phases, row.phase) == 0 || !row.takes(job.problem.features) ||
        (!row.setting.empty() && !job.setup.settings.on(row.setting)))
      continue;
    if (const Share share = row.share(job);
        share.weight > 0 && (row.phase == Phase::Closing || share.for_total || !job.best.solved()))
      visit(row, share);
  }
}

/// Of the media without defects that could hold the whole job, the few cheapest by area; without costs, the largest.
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

/// A view knows no limit on stages, and strips from the table of cuts would seldom keep one.
Setup suited_to(const Problem& problem, Setup setup) {
  if (problem.stages == 0 || problem.stages == kAnyStages) return setup;
  Settings::Values values = setup.settings.values();
  values["cut_table"] = "off";
  setup.settings = tuned_settings(auto_method().parameters, values);
  return setup;
}

/// The searches that run side by side.
class Team {
 public:
  Team(Phases phases, const Setup& setup, Incumbent& best, Budget& budget)
      : setup_(suited_to(best.problem(), setup)), best_(best), budget_(budget) {
    add_rows(phases, nullptr, 1);
    if (best.problem().constrained() && !best.solved() && kViewFeatures.covers(best.problem().features)) add_views();
  }

  void run() const { portfolio_.run(best_, budget_, setup_.threads, setup_.patience); }

 private:
  void add_rows(Phases phases, const View* view, double part, Work delay = 0) {
    for_each_row(phases, Profile(setup_, view != nullptr ? view->at_start() : best_),
                 [&](const RosterRow& row, const Share& share) {
                   const int runs = std::max(share.seeds, 1);
                   for (int i = 0; i < runs; ++i) {
                     const std::uint64_t seed =
                         share.seeds > 0 ? Random(setup_.seed * 1000 + ++seeds_).next() : setup_.seed;
                     const auto search = [this, &row, view, seed](Incumbent& best, Budget& budget) {
                       Setup setup = setup_;
                       setup.seed = seed;
                       const auto run = [&](Incumbent& own, Budget& slice) { row.run(setup, own, slice); };
                       StatisticsLog::book(setup.log, row.name, best, budget,
                                           [&] { view != nullptr ? view->run(run, best, budget) : run(best, budget); });
                     };
                     portfolio_.add({search, share.weight / runs * part, share.delay + delay, share.half_life,
                                     share.for_total && view == nullptr});
                   }
                 });
  }

  void add_views() {
    const Problem& problem = best_.problem();
    const bool strips = problem.strip_height > 0;
    // Free layouts seldom come apart by edge-to-edge cuts, though strips often do, and never heed materials or pins.
    const bool may_obey = (problem.stages == 0 || strips) && material_count(problem) == 1 && !has_pins(problem);
    const bool improves = may_obey && problem.media.size() == 1 && !has_defects(problem) && !problem.rules;
    // Under rules, only a view gets the bar bound and the run bound, which take any quantities.
    const bool proves = problem.rules || (!strips && problem.copies() <= kMostToRelax);
    if (relaxes(problem) && (improves || proves)) {
      std::vector<int> same(problem.kinds.size());
      std::iota(same.begin(), same.end(), 0);
      const View* view = add_view({relaxed(problem), std::move(same)}, 0, true);
      if (view != nullptr && improves) add_rows({Phase::Improve}, view, 1);
      // A relaxation's optimum is often below the job's, so its provers wait, and get little if that is all it has.
      if (view != nullptr && proves)
        add_rows({Phase::Prove}, view, improves ? 1 : problem.copies() <= 24 ? 0.25 : 0.15, 2 * kMilli);
    }
    if (problem.first_axis) add_views_of_either_way();
    if (strips && problem.rules && problem.copies() <= kMostStripsAsPack) add_view_as_pack();
    // One medium alone is often as good as any mixture, but only often, so each gets half a share.
    for (const int medium :
         may_obey && !problem.rules && problem.media.size() > 1 ? thriftiest_media(problem) : std::vector<int>()) {
      if (const View* view = add_view(relaxed_on(problem, medium), medium, false))
        add_rows({Phase::Improve}, view, 0.5);
    }
  }

  /// Few provers know the direction of the first cut, but what they prove without it holds. And with one stage less, a
  /// layout may start either way, which serves the jobs that no search with the direction takes.
  void add_views_of_either_way() {
    Subproblem free{best_.problem(), std::vector<int>(best_.problem().kinds.size())};
    std::iota(free.origin.begin(), free.origin.end(), 0);
    free.problem.free_first_cut();
    free.problem.setups.counted = false;
    if (const View* view = add_view(free, View::kSameMedia, true)) add_rows({Phase::Prove}, view, 0.25, 2 * kMilli);
    if (best_.has_layout() || --free.problem.stages == 0) return;
    if (const View* view = add_view(std::move(free), View::kSameMedia, false)) add_rows({Phase::Improve}, view, 1);
  }

  /// Few provers know strips, but every layout of strips is one of `pack` under the same rules.
  void add_view_as_pack() {
    Subproblem free = subproblem(best_.problem(), best_.problem().counts());
    free.problem.kinds = best_.problem().kinds;
    if (const View* view = add_view(std::move(free), View::kSameMedia, true))
      add_rows({Phase::Improve, Phase::Prove}, view, 1);
  }

  /// Nothing if there is no more to do on it.
  const View* add_view(Subproblem plain, int medium, bool relaxation) {
    if (best_.solved() || budget_.exhausted()) return nullptr;
    View& view = views_.emplace_back(std::move(plain), medium, relaxation);
    const auto open = [&](Incumbent& own, Budget& budget) {
      Setup quiet = setup_;
      quiet.log = nullptr;
      raise_first_bound(own);
      run_phases({Phase::First, Phase::Bound}, quiet, own, budget);
    };
    StatisticsLog::book(setup_.log, "views", best_, budget_, [&] { view.start(open, best_, budget_); });
    return view.at_start().solved() ? nullptr : &view;
  }

  Setup setup_;
  Incumbent& best_;
  Budget& budget_;
  std::uint64_t seeds_ = 0;
  std::deque<View> views_;
  Portfolio portfolio_;
};

}  // namespace

void run_phases(Phases phases, const Setup& setup, Incumbent& best, Budget& budget) {
  const Profile job(setup, best);
  const auto wanted = [&](Phase phase) { return std::ranges::count(phases, phase) > 0; };
  const auto open = [&] { return !best.settled() && !budget.exhausted(); };
  const auto run_alone = [&](Phase phase) {
    for_each_row({phase}, job, [&](const RosterRow& row, const Share& share) {
      if (phase != Phase::First && phase != Phase::Closing && !open()) return;
      budget.within(share.most, [&](Budget& slice) {
        StatisticsLog::book(setup.log, row.name, best, slice, [&] { row.run(setup, best, slice); });
      });
    });
  };
  for (const Phase phase : {Phase::First, Phase::Bound, Phase::Opening}) {
    if (wanted(phase) && !best.settled()) run_alone(phase);
  }
  if (wanted(Phase::Improve) && open())
    (wanted(Phase::Prove) ? Team({Phase::Improve, Phase::Prove}, setup, best, budget)
                          : Team({Phase::Improve}, setup, best, budget))
        .run();
  // Counted set-ups have been searched for all along.
  if (wanted(Phase::Closing) && best.solved() && !best.problem().setups.counted) run_alone(Phase::Closing);
}

void run_auto(const Setup& setup, Incumbent& best, Budget& budget) {
  run_phases({Phase::First, Phase::Bound, Phase::Opening, Phase::Improve, Phase::Prove, Phase::Closing}, setup, best,
             budget);
}

Method auto_method() {
  return {"auto",
          "Heuristics, bounds, exact searches and Z3 side by side on all cores",
          {Command::Pack, Command::Fit, Command::Fill, Command::Strips},
          Parameters{switch_parameter("skyline", true, "anneal the order of best-fit placement"),
                     switch_parameter("ruin", true, "ruin and recreate"),
                     switch_parameter("sections", true, "repack a long roll a few sections at a time"),
                     switch_parameter("repair", true, "let Z3 repack a window or the weakest sheets"),
                     switch_parameter("print_run", true, "plan large quantities by linear programming"),
                     switch_parameter("cut_table", true, "print runs: strips with any number of stages of cuts"),
                     switch_parameter("run_bound", true, "strips: the bound from the linear program over all strips"),
                     switch_parameter("gangs", true, "few set-ups: choose the runs of the plates, and prove them"),
                     switch_parameter("z3", true, "ask Z3 about the whole job"),
                     whole_parameter("smt_threshold", 200'000, 0, 1'200'000, "the most clauses for that"),
                     switch_parameter("one_axis", true, "settle one axis first"),
                     switch_parameter("tiling", true, "the search for layouts without any waste"),
                     switch_parameter("assignment", true, "several sheets: deal the items out first"),
                     switch_parameter("nest_lp", true, "the linear program over nests, and Z3's cover after it"),
                     switch_parameter("subsets", true, "guillotine: dynamic programming over subsets of the items"),
                     switch_parameter("selection", true, "fill: choose the items first")} +
              technique_parameters() + encoding_parameters(),
          {run_auto, kCuttingFeatures +
                         Features{Feature::Strips, Feature::Rules, Feature::Terms, Feature::Setups, Feature::FirstCut}},
          kUnboundedCount,
          {run_auto, kRuledNestingFeatures + Features{Feature::Strips, Feature::Terms, Feature::Setups}},
          false};
}

}  // namespace snug
