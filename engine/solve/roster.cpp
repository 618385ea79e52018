#include "engine/solve/roster.hpp"

#include <cmath>

#include "encodings/rectangles/projection.hpp"
#include "engine/solve/rows.hpp"
#include "fallback/rules/searches.hpp"
#include "fallback/search/greedy.hpp"
#include "fallback/search/searches.hpp"
#include "fallback/slices/slicer.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/exact/searches.hpp"
#include "hybrid/master/searches.hpp"
#include "hybrid/ruled_runs/searches.hpp"
#include "hybrid/runs/greedy_strips.hpp"
#include "hybrid/runs/searches.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/model/shape_problem.hpp"
#include "instances/runtime/bisection.hpp"

namespace snug {
namespace {

/// Z3 answers a formula of this many clauses within a few milliseconds.
constexpr double kTinyFormula = 2500;
/// So few copies have so few arrangements that trying them all takes a tenth of a millisecond.
constexpr Count kHandful = 5;
/// Up to here a proof is likely, and the heuristics soon have the optimum. Constraints bring that point forward.
constexpr Count kProvable = 24, kProvableConstrained = 16;
/// Past the first of these a proof is luck, and past the others the formula or the tree is too large to try.
constexpr Count kSeldomProved = 35, kMostToProve = 60, kMostToSweep = 70, kMostToProveConstrained = 40;
/// Past this many, a search that moves single copies gets nowhere within seconds.
constexpr Count kMostSingleItems = 3000;
/// Ruin and recreate pays while a nest is short or has few items across; the skyline search does better on the rest.
constexpr Count kShortRoll = 40;
constexpr double kCrowdedRow = 12;

bool few(const Profile& job) { return job.copies <= kMostSingleItems; }
bool many_sheets(const Profile& job) { return !job.roll && !job.fill && job.frames > 2; }
bool plans_run(const Profile& job) { return on(job, "print_run") && suits_print_run(job.problem); }
bool plans_nests(const Profile& job) { return on(job, "print_run") && !job.strips && suits_pattern_lp(job.problem); }
bool ruins(const Profile& job) { return on(job, "ruin") && !job.strips && suits_ruin(job.problem); }

/// It is over 2.5 widths long, and has few enough items across to come apart into sections.
bool long_roll(const Profile& job) {
  const auto width = static_cast<double>(job.problem.frame.width);
  return job.roll && job.frames * static_cast<double>(job.problem.frame.height) > 2.5 * width && job.across < 8 &&
         job.copies > kTinyJob;
}

/// Then it is bin packing in one dimension.
bool one_item_a_row(const Profile& job) {
  return std::ranges::all_of(job.problem.kinds,
                             [&](const Kind& kind) { return 2 * kind.ways.least_width() > job.problem.frame.width; });
}

/// On a small job the proof is what takes long, so a heuristic's share falls.
Share seeded(const Profile& job, int seeds, double weight, Work delay = 0) {
  const bool small = job.plain ? job.copies <= kProvable && !job.strips : job.copies <= kProvableConstrained;
  return {weight, seeds, delay, !small ? kUnlimited : job.plain ? 500 * kMilli : 200 * kMilli};
}

double proof_weight(const Profile& job) { return job.copies <= kProvable ? 4 : job.copies <= kSeldomProved ? 1 : 0.15; }

Share if_plain(const Profile& job) { return job.plain ? kAlone : kNever; }
Share if_constrained(const Profile& job) { return job.plain ? kNever : kAlone; }
Share if_strips(const Profile& job) { return job.strips ? kAlone : kNever; }

Share by_rules_share(const Profile& job) { return suits_packing_by_rules(job.problem) ? kAlone : kNever; }

Share bundles_share(const Profile& job) {
  return suits_packing_by_rules(job.problem) && job.problem.rules->bundles > 0 && !job.best.has_layout() ? kAlone
                                                                                                         : kNever;
}

/// It gains most on a long roll, where each step of ruin and recreate lays the whole nest out again.
Share rule_orders_share(const Profile& job) {
  if (!suits_packing_by_rules(job.problem)) return kNever;
  return (job.roll && job.copies > 100) || !ruins(job) ? seeded(job, 1, 3) : seeded(job, 1, 0.3);
}

/// Each step of ruin and recreate lays a whole nest out again, which on a long one takes too long.
bool windows_lead(const Profile& job) {
  constexpr double kLongNest = 150;
  return job.roll && job.problem.rules && Features{Feature::Rules}.covers(job.problem.features) &&
         on(job, "sections") && job.best.has_layout() &&
         static_cast<double>(job.copies) > kLongNest * std::max(job.frames, 1.0);
}

/// It leads once a roll holds several windows. Its gains add up on one thread only.
Share windows_share(const Profile& job) {
  if (!job.roll || !suits_packing_by_rules(job.problem) || job.copies <= kProvable) return kNever;
  return seeded(job, 1, job.copies > kShortRoll ? 20 : 3, 5 * kMilli);
}

/// Strips and set-ups that repeat are beyond the searches that move single copies, and so are large quantities.
bool is_ruled_run(const Profile& job) {
  return job.strips || !suits_packing_by_rules(job.problem) || job.problem.rules->has(RuleKind::OneSetup) ||
         job.copies >= std::max<Count>(100, Count{8} * size_of(job.problem.kinds));
}

Share first_lots_share(const Profile& job) {
  return job.problem.rules && (is_ruled_run(job) || !job.best.has_layout()) ? kAlone : kNever;
}

/// It leads from a few hundred copies on.
Share lots_share(const Profile& job) {
  if (first_lots_share(job).weight == 0) return kNever;
  return job.strips || job.copies > 300 ? seeded(job, per_thread(job), 12) : seeded(job, 1, 2);
}

/// A single yes or no is often settled in less time than Z3 takes to start, and so is any job of a handful of copies.
Share first_sweep_share(const Profile& job) {
  return !job.fill && job.copies <= (job.problem.goal == Goal::Fit ? kTinyJob : kHandful) ? kAlone : kNever;
}

Share first_z3_share(const Profile& job) {
  return job.copies <= kTinyJob ? Share{.weight = 1, .most = 25 * kMilli} : kNever;
}

Share required_share(const Profile& job) { return job.fill && !job.best.has_layout() ? kAlone : kNever; }

Share bar_share(const Profile& job) { return job.fill ? kNever : Share{.weight = 1, .delay = 2 * kMilli}; }

/// It leads where single copies are too many to move, or strips are asked for.
Share print_run_share(const Profile& job) {
  Share share = plans_run(job) ? seeded(job, per_thread(job), !few(job) || job.strips ? 4 : 0.5) : kNever;
  share.for_total = job.problem.setups.counted;
  return share;
}

/// `pack` gives up no proved optimum for a plainer plan. It waits for the bar bound.
Share run_at_bound_share(const Profile& job) {
  return !job.strips && job.problem.setups.slack > 0 && plans_run(job) ? seeded(job, 1, 1, 50 * kMilli) : kNever;
}

/// It gains most with a few large designs, and then soon.
Share run_bound_share(const Profile& job) {
  if (!job.strips || !suits_print_run(job.problem)) return kNever;
  return {.weight = size_of(job.problem.kinds) <= 10 ? 4 : 0.5, .delay = 5 * kMilli, .half_life = 4000 * kMilli};
}

/// It leads on short rolls and single sheets. It lists every copy of a nest, so huge nests are not for it.
Share skyline_share(const Profile& job) {
  const bool listable =
      job.copies <= kMostPlacements / 2 || std::floor(job.frames) * kMostSingleItems > static_cast<double>(job.copies);
  if (!listable || (!few(job) && plans_run(job))) return kNever;
  return seeded(job, per_thread(job), !few(job) ? 2 : many_sheets(job) ? 0.5 : long_roll(job) ? 1 : 2);
}

Share sections_share(const Profile& job) {
  if (!few(job) || !(job.strips ? !one_item_a_row(job) : long_roll(job))) return kNever;
  return seeded(job, per_thread(job), job.strips ? 2 : 1.5);
}

/// It leads on several sheets, and under constraints, where the skyline search cannot go.
Share ruin_share(const Profile& job) {
  if (windows_lead(job)) return kNever;
  if (!job.plain) return ruins(job) ? seeded(job, per_thread(job), 6) : kNever;
  if (!few(job) || (job.roll ? job.copies > kShortRoll : job.across >= kCrowdedRow)) return kNever;
  return many_sheets(job) ? seeded(job, per_thread(job), 3) : seeded(job, 1, job.roll ? 0.3 : 1);
}

/// With many kinds to choose from, the plain skyline search settles on the large ones, so this joins when that stalls.
Share skyline_subsets_share(const Profile& job) {
  return few(job) && job.fill && size_of(job.problem.kinds) > 20 ? seeded(job, per_thread(job), 2, 500 * kMilli)
                                                                 : kNever;
}

/// It solves a job of one item a row. Other strips it only stacks again, once good ones have been found.
Share stacking_share(const Profile& job) {
  if (job.roll || job.problem.goal != Goal::Material) return kNever;
  if (one_item_a_row(job)) return seeded(job, job.strips ? per_thread(job) : 1, 2);
  return job.strips ? seeded(job, 1, 0.3, 1000 * kMilli) : kNever;
}

/// Its window holds a dozen items, which must span the frame. It seldom gains, so it comes last.
Share repair_share(const Profile& job) {
  const bool suits =
      job.problem.goal == Goal::Material && few(job) && job.copies > 20 && job.across < 6 && job.best.has_layout();
  return suits ? Share{.weight = 0.1, .delay = 2000 * kMilli} : kNever;
}

/// It leads from a few hundred copies on. A plain `pack` has the print run for that, but a plain `fit` has not.
Share nests_share(const Profile& job) {
  if (!plans_nests(job) || (job.plain && job.problem.goal != Goal::Fit)) return kNever;
  return seeded(job, ruins(job) ? 1 : per_thread(job), job.copies > 300 ? 8 : 2);
}

/// It takes any size, but beside the other two it only helps with some hundreds of copies.
Share slices_share(const Profile& job) {
  if (job.plain) return kNever;
  if (!ruins(job) && !plans_nests(job)) return seeded(job, per_thread(job), 6);
  return seeded(job, 1, job.copies > 200 ? 1.5 : 0.2);
}

/// It ends at once unless the bound leaves no waste, and then it is the likeliest to succeed.
Share tiling_share(const Profile& job) {
  return seeded(job, per_thread(job), job.copies <= kSeldomProved ? 3 : job.copies <= kMostToProve ? 0.8 : 0.2);
}

/// On a roll the sweep along its length does most, and the other two join late. A sheet has no favoured axis.
Share sweep_share(const Profile& job, double on_roll, Work delay, double on_sheets) {
  if (job.fill || job.copies > kMostToSweep) return kNever;
  return {.weight = proof_weight(job) * (job.roll ? on_roll : on_sheets), .delay = job.roll ? delay : 0};
}

/// It succeeds soon or not at all.
Share largest_share(const Profile& job) {
  if (job.fill || job.copies > kMostToRelax) return kNever;
  return {.weight = 0.4, .delay = 100 * kMilli, .half_life = 1000 * kMilli};
}

/// It leads on a free fill, but one that lasts long seldom ends. With cuts, each set takes longer to decide.
Share selection_share(const Profile& job) {
  if (!suits_selection(job.problem) || (!job.plain && job.copies > kMostToProve)) return kNever;
  return {.weight = job.plain ? 4.0 : 1.0, .half_life = 8000 * kMilli};
}

Share dealing_share(const Profile& job) {
  const bool several = job.plain && !job.roll && !job.fill && job.copies <= kMostToProve &&
                       Frames(job.problem, job.best.cost() - 1).nests > 1;
  return several ? Share{.weight = proof_weight(job) * 1.5, .delay = kMilli} : kNever;
}

Share first_choice_share(const Profile& job) {
  if (job.copies > kHandful) return kNever;
  const bool suits = job.fill ? on(job, "selection") && suits_selection(job.problem)
                              : on(job, "assignment") && dealing_share(job).weight > 0;
  return suits ? Share{.weight = 1, .most = 2 * kMilli} : kNever;
}

/// It takes over where a nest holds too many items for their sets to be listed, and follows where dealing leads.
Share assignment_share(const Profile& job) {
  if (!on(job, "z3") || job.copies > kMostToProve) return kNever;
  const Cost limit = open_limit(job.best);
  const bool chooses = job.problem.media.size() > 1 || job.problem.features.has(Feature::Minimums);
  if (!suits_assignment(job.problem, limit) || (!chooses && Frames(job.problem, limit).nests < 2)) return kNever;
  if (dealing_share(job).weight > 0 && !job.strips) return {.weight = proof_weight(job) / 8, .delay = 300 * kMilli};
  if (job.problem.rules) return {.weight = job.copies <= kSeldomProved ? 8.0 : 2.0, .delay = kMilli};
  return {.weight = proof_weight(job) / 2, .delay = 10 * kMilli};
}

/// It leads on sheets that hold a few items each. On a roll it must find each nest's length too, and strips are seldom
/// among its nests.
Share nest_sets_share(const Profile& job) {
  if (!suits_nest_sets(job.problem)) return kNever;
  const double in_a_nest = static_cast<double>(job.copies) / std::max(job.frames, 1.0);
  const double weight = in_a_nest <= 5.5 ? 8 : in_a_nest <= 8 && !job.plain ? 3 : 1;
  const bool led = job.roll || job.strips || job.fill || (on(job, "subsets") && suits_subset_search(job.problem));
  return {.weight = led ? weight / 5 : weight, .delay = 2 * kMilli, .half_life = 3000 * kMilli};
}

/// It leads with many copies, as its table knows no quantities. It makes no strips, so there it only bounds.
Share table_share(const Profile& job) {
  if (!suits_guillotine_table(job.problem)) return kNever;
  return seeded(job, 1, job.strips ? 1 : job.copies > kMostToProve ? 32 : 2);
}

Share beams_share(const Profile& job) { return job.fill || job.strips ? kNever : table_share(job); }

/// Its work doubles with each kind, and up to 17 it ends within seconds.
Share subsets_share(const Profile& job) {
  if (!suits_subset_search(job.problem)) return kNever;
  return {.weight = size_of(job.problem.kinds) <= 17 ? 8 : 1.5, .delay = kMilli};
}

/// It leads where it is the only prover of a small job, and otherwise joins once the quicker ones have had their
/// chance.
Share z3_share(const Profile& job) {
  if (job.plain)
    return job.copies <= kMostToProve ? Share{.weight = 0.3 * proof_weight(job), .delay = 100 * kMilli} : kNever;
  if (job.copies > kMostToProveConstrained) return kNever;
  const bool leads = job.copies <= kProvableConstrained && !(on(job, "subsets") && suits_subset_search(job.problem));
  return leads ? Share{.weight = 6, .delay = 5 * kMilli} : Share{.weight = 0.3, .delay = 500 * kMilli};
}

/// It proves what the sweep does not where an axis has few steps, and nothing in millimetres. Where the bound leaves no
/// waste, a layout is wanted, and the heuristics find that sooner.
template <Axis Along>
Share projection_share(const Profile& job) {
  constexpr Length kMostSteps = 500;
  if (job.copies > kMostToProve || !suits_projection(job.setup, job.problem, open_limit(job.best), Along) ||
      extent(Frames(job.problem, open_limit(job.best)).frame, Along) > kMostSteps)
    return kNever;
  if (job.roll && Wide{job.problem.frame.width} * job.problem.length_for(job.best.bound()) == job.problem.area())
    return kNever;
  return {.weight = std::max(0.7, proof_weight(job) / 2), .delay = 400 * kMilli, .half_life = 8000 * kMilli};
}

/// The least material ends the search, but there may still be set-ups to save.
Share setups_share(const Profile& job) {
  const bool open = job.problem.setups.cost > 0 && !job.problem.setups.counted && job.best.has_layout() &&
                    job.best.layout().size() > 1 && plans_run(job);
  return open ? Share{.weight = 1, .most = 500 * kMilli} : kNever;
}

template <Axis Along, From Start>
void sweep(const Setup& setup, Incumbent& best, Budget& budget) {
  prove_along(Along, Start, Techniques::from(setup.settings), best, budget);
}

template <Axis Along>
void project(const Setup& setup, Incumbent& best, Budget& budget) {
  prove_by_projection(setup, Along, best, budget);
}

void sweep_briefly(const Setup& setup, Incumbent& best, Budget& budget) {
  for (const auto along : {sweep<Axis::Y, From::Above>, sweep<Axis::X, From::Above>}) {
    if (!best.solved()) budget.within(2 * kMilli, [&](Budget& slice) { along(setup, best, slice); });
  }
}

/// Whether `fill` has any layout is a question about far fewer items.
void place_required(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem all = what_must_fit(best.problem());
  const Subproblem required = subproblem(all, all.counts());
  Incumbent fitting(required.problem);
  budget.within(budget.share(0.7), [&](Budget& share) { run_auto(setup, fitting, share); });
  if (fitting.has_layout()) best.offer(restored(fitting.layout(), required.origin), fitting.layout_source());
  if (fitting.bound() >= kImpossible) best.raise_bound(kImpossible, fitting.bound_source());
}

/// A lot has one thread. Its proofs would say nothing about the job, so it gets no prover.
LotSearch lot_search(Setup setup) {
  setup.threads = 1;
  setup.log = nullptr;
  return [setup](Incumbent& lot, Budget& budget) {
    raise_first_bound(lot);
    run_phases({Phase::First, Phase::Bound, Phase::Improve}, setup, lot, budget);
  };
}

constexpr Features kFree{};
constexpr Features kStrips{Feature::Strips};
constexpr Features kCutting = kCuttingFeatures;
constexpr Features kRuled = kCuttingFeatures + Features{Feature::Rules};
constexpr Features kFirstCut{Feature::FirstCut};
constexpr Features kSubsets{Feature::Guillotine, Feature::Media, Feature::Materials, Feature::Minimums};

// clang-format off
constexpr auto kRectangleRows = std::to_array<RosterRow>({
  {"greedy", "", Phase::First, kFree, if_plain,
   [](const Setup&, Incumbent& best, Budget& budget) { pack_greedily(best, budget, "greedy"); },
   "Best-fit placement under a few orders"},
  {"greedy strips", "", Phase::First, kStrips, if_strips, run<pack_strips_greedily>,
   "The same in strips, stacked by first fit"},
  {"first slices", "", Phase::First, kCutting + kStrips + kFirstCut, if_constrained, run<pack_in_slices>,
   "Slices within slices under a few orders"},
  {"greedy by rules", "", Phase::First, kRuled + kTerms + kFirstCut, by_rules_share,
   [](const Setup&, Incumbent& best, Budget& budget) { pack_by_rules(best, budget); },
   "First fit that keeps the rules, under a few orders"},
  {"first lots", "", Phase::First, kRuled + kStrips, first_lots_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) { pack_ruled_run(lot_search(setup), best, budget); },
   "Lots that need no rules, and nests of grids for the copies that do"},

  {"quick bounds", "", Phase::Bound, kRuled + kTerms + kStrips + kFirstCut, always, run<raise_quick_bound>,
   "Area under dual feasible functions, and the cheapest stock"},

  {"first sweep", "one_axis", Phase::Opening, kFree, first_sweep_share, sweep_briefly,
   "A moment of the one-axis search on a tiny fit, or on a handful of items"},
  {"first choice", "", Phase::Opening, kFree, first_choice_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) {
     const auto search = best.problem().goal == Goal::Value ? run<search_selections> : run<deal_to_sheets>;
     search(setup, best, budget);
   },
   "A moment of the selection search or the assignment search on a handful of items"},
  {"first Z3", "z3", Phase::Opening, kFree, first_z3_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) { prove_with_z3(setup, kTinyFormula, best, budget); },
   "Z3 alone, if the formula is tiny"},
  {"required copies", "", Phase::Opening, kCutting + kFirstCut, required_share, place_required,
   "A fill without a layout first fits what it must place"},
  {"bundles", "", Phase::Opening, kRuled, bundles_share, pack_around_bundles,
   "Arranges or refutes the items that must share a nest, each set on its own"},
  {"named copies", "z3", Phase::Opening, kRuled + kTerms + kStrips, if_terms, place_around_named,
   "Z3 places the copies that a term names, and the other searches the rest"},

  {"bar bound", "bar_lp", Phase::Prove, kStrips, bar_share, run<raise_bar_bound>,
   "The linear program over rows of items"},
  {"run bound", "run_bound", Phase::Prove, kStrips, run_bound_share, bound_print_run,
   "The linear program over all nests of strips, priced by branch and bound"},
  {"print run", "print_run", Phase::Improve, kStrips, print_run_share, plan_print_run,
   "Column generation over strips, rounded to few set-ups"},
  {"run at the bound", "print_run", Phase::Improve, kFree, run_at_bound_share, plan_run_at_bound,
   "The same without any slack, where it may meet the bound"},
  {"skyline search", "skyline", Phase::Improve, kFree, skyline_share, run<search_orders>,
   "Anneals the order of best-fit placement"},
  {"section search", "sections", Phase::Improve, kStrips, sections_share, run<search_sections>,
   "Repacks a few full-width sections at a time"},
  {"ruin and recreate", "ruin", Phase::Improve, kRuled + kFirstCut, ruin_share, run<ruin_and_recreate>,
   "Takes items out and puts them back, towards a cheaper layout"},
  {"skyline subsets", "skyline", Phase::Improve, kFree, skyline_subsets_share, run<search_orders_of_subsets>,
   "The skyline search for a fill, without some of the large items"},
  {"1D bin packing", "", Phase::Improve, kStrips, stacking_share, run<restack_strips>,
   "Stacks the strips of the best layout on fewer sheets"},
  {"Z3 repair", "repair", Phase::Improve, {Feature::Rules}, repair_share, repair_with_z3,
   "Z3 repacks the end of a nest, or the weakest sheets"},
  {"column generation", "print_run", Phase::Improve, kCutting + kFirstCut, nests_share, run<search_patterns>,
   "Column generation over whole nests"},
  {"slices", "", Phase::Improve, kCutting + kStrips + kFirstCut, slices_share, run<search_slices>,
   "Slices again and again, with corrected values"},
  {"orders by rules", "", Phase::Improve, kRuled + kTerms + kFirstCut, rule_orders_share, run<search_by_rules>,
   "First fit that keeps the rules, again and again in shaken orders"},
  {"windows", "sections", Phase::Improve, {Feature::Rules}, windows_share, run<search_windows>,
   "Ruin and recreate within a band of a roll, to move all above it down"},
  {"lots", "", Phase::Improve, kRuled + kStrips, lots_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) {
     search_ruled_runs(lot_search(setup), best, budget, setup.seed);
   },
   "Other lots, turns and grids, and ever more work on the best"},
  {"tiling search", "tiling", Phase::Prove, kFree, tiling_share, run<prove_by_tiling>,
   "Fills the narrowest valley in every way, if nothing may be wasted"},
  {"sweep along", "one_axis", Phase::Prove, kFree,
   [](const Profile& job) { return sweep_share(job, 1, 0, 0.7); }, sweep<Axis::Y, From::Above>,
   "The one-axis search: settles y first, just below the best layout"},
  {"sweep across", "one_axis", Phase::Prove, kFree,
   [](const Profile& job) { return sweep_share(job, 0.15, 20 * kMilli, 0.7); }, sweep<Axis::X, From::Above>,
   "The same with x first"},
  {"sweep from below", "one_axis", Phase::Prove, kFree,
   [](const Profile& job) { return sweep_share(job, 0.15, 100 * kMilli, 0); }, sweep<Axis::Y, From::Below>,
   "The same nearer the bound of a roll, to raise it"},
  {"sweep of the largest", "one_axis", Phase::Prove, kFree, largest_share, run<prove_by_largest>,
   "The same on the largest items alone"},
  {"selection search", "selection", Phase::Prove, {Feature::Guillotine}, selection_share, run<search_selections>,
   "Lists the sets that would beat a fill, and asks which fit"},
  {"assignment search", "assignment", Phase::Prove, kFree, dealing_share, run<deal_to_sheets>,
   "Deals the items out to sheets, and asks which fit"},
  {"Z3 assignment", "assignment", Phase::Prove, kAssignedFeatures, assignment_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) {
     assign_with_z3(Techniques::from(setup.settings), &setup, best, budget);
   },
   "Z3 deals the items out to nests, and learns which do not fit"},
  {"nest LP", "nest_lp", Phase::Prove, kMasterFeatures, nest_sets_share, search_nest_sets,
   "The linear program over nests with a proved bound; Z3 then covers the items with nests"},
  {"guillotine LP", "nest_lp", Phase::Prove, kMasterFeatures, table_share, run<search_guillotine_table>,
   "The same for many copies, priced by dynamic programming over the cuts"},
  {"guillotine beams", "nest_lp", Phase::Improve, kMasterFeatures, beams_share, run<search_guillotine_beams>,
   "Its layouts alone, on sheets that hold many items"},
  {"subsets", "subsets", Phase::Prove, kSubsets + kFirstCut, subsets_share, run<search_subsets>,
   "Guillotine cuts: dynamic programming over subsets of the items"},
  {"Z3", "z3", Phase::Prove, kEncodedFeatures, z3_share,
   [](const Setup& setup, Incumbent& best, Budget& budget) {
     prove_with_z3(setup, setup.settings.real("smt_threshold"), best, budget);
   },
   "The whole job as a formula of at most smt_threshold clauses"},
  {"Z3 across", "z3", Phase::Prove, kFree, projection_share<Axis::X>, project<Axis::X>,
   "Z3 settles x first, under the lemmas about columns"},
  {"Z3 along", "z3", Phase::Prove, kFree, projection_share<Axis::Y>, project<Axis::Y>,
   "The same with y first"},

  {"fewer set-ups", "print_run", Phase::Closing, kStrips, setups_share, plan_print_run,
   "The print run again, at the proved material"},
});
// clang-format on

}  // namespace

// A small job is left to Z3 as a whole. A larger one has little else to hope for.
void place_around_named(const Setup& setup, Incumbent& best, Budget& budget) {
  constexpr double kShareAroundNamed = 0.85;
  const Profile job(setup, best);
  const Search begin = [](const Setup& how, Incumbent& rest, Budget& share) {
    run_phases({Phase::First}, how, rest, share);
  };
  const Search improve = [](const Setup& how, Incumbent& rest, Budget& share) {
    run_phases({Phase::First, Phase::Bound, Phase::Opening, Phase::Improve}, how, rest, share);
  };
  const bool large = job.strips || job.copies > (best.shapes() != nullptr ? kProvableOutlines : kTinyJob);
  budget.within(budget.share(kShareAroundNamed),
                [&](Budget& share) { place_named_first(begin, large ? improve : Search(), setup, best, share); });
}

Profile::Profile(const Setup& how, const Incumbent& standing)
    : setup(how),
      best(standing),
      problem(best.problem()),
      copies(best.shapes() != nullptr ? best.shapes()->copies() : problem.copies()),
      plain(!problem.constrained()),
      roll(problem.trims_nests()),
      fill(problem.goal == Goal::Value),
      strips(problem.strip_height > 0) {
  if (best.shapes() != nullptr) return;
  const auto area = static_cast<double>(problem.area());
  frames = area / static_cast<double>(problem.frame.area());
  across = static_cast<double>(problem.frame.width) / std::sqrt(area / static_cast<double>(copies));
}

std::span<const RosterRow> roster() {
  static const std::vector<RosterRow> all = [] {
    std::vector<RosterRow> rows(kRectangleRows.begin(), kRectangleRows.end());
    for (const auto more : {band_rows(), outline_rows(), gang_rows()})
      rows.insert(rows.end(), more.begin(), more.end());
    return rows;
  }();
  return all;
}

}  // namespace snug
