#include "fallback/papers/methods.hpp"

#include <set>
#include <unordered_set>

#include "fallback/papers/shapes/graph/choices.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr Count kDeepest = 5000;
// These keep the memory under 1 GB.
constexpr int kMostNodes = 1'000'000;
constexpr int kMostSeen = 2'000'000;
constexpr Count kMostPartialBytes = 300'000'000;
constexpr Count kMostCachedSides = 8'000'000;

/// A successor, or all successors of one pose. Those are picked and rated only once the best of them could be next,
/// which changes nothing in their order.
struct Node {
  int depth = 0;
  bool optional = false;  // fill can do without its part
  Rating first{}, second{};
  Count serial = 0;
  std::shared_ptr<const Partial> parent;
  int pose = 0;
  std::optional<Point> at;

  bool operator<(const Node& other) const {
    return std::tie(other.depth, optional, first, second, serial) <
           std::tie(depth, other.optional, other.first, other.second, other.serial);
  }
};

using Fringe = std::set<Node>;

class GraphSearch {
 public:
  GraphSearch(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget)
      : setup_(setup),
        base_(problem.base),
        best_(best),
        space_(problem, budget),
        filter_(space_, setup.settings.word("filter")),
        chooser_(space_, filter_, setup.settings),
        random_(setup.seed),
        value_first_(setup.settings.word("priority") == "value"),
        extends_(base_.trims_nests() && setup.settings.on("extension")),
        capacity_(setup.settings.word("fringe") == "bounded" ? setup.settings.whole("limit") : kMostNodes),
        span_(setup.settings.word("fringe") == "random" ? setup.settings.whole("span") : 1),
        fringes_(setup.settings.whole("fringes")) {
    capacity_ = std::min(capacity_, kMostNodes / size_of(fringes_));
  }

  void run() {
    visit(space_.start(), fringes_.front());
    for (int turn = 0; !best_.solved() && space_.budget.spend(200); turn = (turn + 1) % size_of(fringes_)) {
      Fringe& fringe = fringes_[turn];
      if (fringe.empty()) refill(fringe);
      if (std::ranges::all_of(fringes_, &Fringe::empty) || space_.no_fits.sides() > kMostCachedSides) break;
      if (!fringe.empty()) step(fringe);
    }
    best_.report(setup_.name, {{"iterations", iterations_}, {"expanded", expanded_}, {"largest_fringe", largest_}});
  }

 private:
  /// From the fullest fringe, all but its best nodes.
  void refill(Fringe& fringe) {
    Fringe& donor = *std::ranges::max_element(fringes_, {}, &Fringe::size);
    const int kept = setup_.settings.whole("keep");
    space_.budget.spend(50 * size_of(donor));
    while (size_of(donor) > kept) fringe.insert(fringe.begin(), donor.extract(std::prev(donor.end())));
  }

  void push(Fringe& fringe, Node node) {
    node.serial = ++serial_;
    fringe.insert(std::move(node));
    if (size_of(fringe) > capacity_) fringe.erase(std::prev(fringe.end()));
    largest_ = std::max(largest_, size_of(fringe));
    space_.budget.spend(250);
  }

  /// The best node, or one of the best successors that come before any that are still to be picked.
  Node pop(Fringe& fringe) {
    auto chosen = fringe.begin();
    int seen = 0;
    for (auto node = chosen; node != fringe.end() && node->at && seen < span_; ++node) {
      if (random_.below(++seen) == 0) chosen = node;
    }
    return std::move(fringe.extract(chosen).value());
  }

  void step(Fringe& fringe) {
    const Node node = pop(fringe);
    const Partial& parent = *node.parent;
    if (parent.nest().reach() > ceiling(parent)) return;
    if (!node.at) {
      for (const Chooser::Choice& choice : chooser_.choices(parent, node.pose)) {
        Node successor = node;
        (value_first_ ? successor.first : successor.second) = choice.rating;
        successor.at = Point{choice.placed.x, choice.placed.y};
        push(fringe, std::move(successor));
      }
      return;
    }
    ++iterations_;
    const Placement placed = space_.problem.placement(node.pose, *node.at);
    if (size_of(seen_) == kMostSeen) seen_.clear();
    if (placed.top() > ceiling(parent) || !seen_.insert(parent.key_with(placed)).second) return;
    visit(space_.with(parent, placed), fringe);
  }

  /// The most that the last nest and any further ones may cost, if the layout is to be better than the best.
  [[nodiscard]] Cost allowance(const Partial& partial) const {
    space_.budget.spend(3 * partial.depth);
    return best_.cost() - 1 - cost_of(base_, partial.layout) + base_.nest_cost(partial.nest().reach());
  }

  /// How high the last nest may be used. Below 0 if not at all.
  [[nodiscard]] Length ceiling(const Partial& partial) const {
    if (base_.goal != Goal::Material) return base_.frame.height;
    const Cost most = allowance(partial);
    if (most < base_.per_nest) return -1;
    return base_.trims_nests() ? std::min(base_.frame.height, base_.length_for(most)) : base_.frame.height;
  }

  [[nodiscard]] bool in_last_nest(const Partial& partial) const {
    if (base_.goal != Goal::Material) return size_of(partial.layout) >= base_.nests;
    return allowance(partial) <= base_.nest_cost(base_.frame.height) + (base_.trims_nests() ? 0 : base_.per_nest - 1);
  }

  /// The length of the last nest, if it took all that is left without waste.
  [[nodiscard]] Length area_length(const Partial& partial) const {
    const ShapeProblem& problem = space_.problem;
    Wide area = 0;
    for (const Placement& placed : partial.nest().placements)
      area += problem.parts[problem.poses[placed.kind].part].twice_area;
    for (int part = 0; part < size_of(partial.left); ++part)
      area += problem.parts[part].twice_area * partial.left[part];
    const Wide length = ceil_div<Wide>(area, 2 * (base_.frame.width + 2 * problem.overhang)) - 2 * problem.overhang;
    return static_cast<Length>(std::clamp<Wide>(length, 1, base_.frame.height));
  }

  /// Sets the node's limit and domains, and says whether it is worth expanding.
  bool admit(Partial& partial) {
    const Length most = ceiling(partial);
    const bool last = in_last_nest(partial);
    if (most < partial.nest().reach()) return false;
    std::optional<Length> limit = !extends_ ? most : partial.limit > 0 ? partial.limit : area_length(partial);
    while (limit && space_.budget.spend(100)) {
      space_.set_limit(partial, std::min(*limit, most));
      limit = partial.limit == most && !last ? std::nullopt : filter_.objection(partial);
      if (limit && partial.limit == most) return false;
    }
    return !limit && (base_.goal != Goal::Value || promises_more(partial, last));
  }

  [[nodiscard]] bool promises_more(const Partial& partial, bool last) const {
    Cost cost = cost_of(base_, partial.layout);
    for (int index = 0; index < size_of(partial.left); ++index) {
      const Part& part = space_.problem.parts[index];
      const auto open = [&](int pose) { return !partial.domains[pose].empty(); };
      if (!last || std::ranges::any_of(part.poses, open)) cost -= part.value * partial.left[index];
    }
    return cost < best_.cost();
  }

  void visit(Partial partial, Fringe& fringe) {
    bool complete = true;
    for (int part = 0; part < size_of(partial.left); ++part) complete = complete && space_.needed(partial, part) == 0;
    if (complete && cost_of(base_, partial.layout) < best_.cost()) best_.offer(partial.layout, setup_.name);
    if ((complete && base_.goal != Goal::Value) || !admit(partial)) return;
    if (std::ranges::all_of(partial.domains, &FreeRegion::empty)) {
      if (in_last_nest(partial) || partial.nest().placements.empty()) return;
      space_.open_nest(partial);
      return visit(std::move(partial), fringe);
    }
    expand(std::make_shared<const Partial>(std::move(partial)), fringe);
  }

  void expand(const std::shared_ptr<const Partial>& partial, Fringe& fringe) {
    ++expanded_;
    for (int pose = 0; pose < size_of(partial->domains); ++pose) {
      if (partial->domains[pose].empty()) continue;
      constexpr Rating kUnrated{std::numeric_limits<double>::lowest()};
      const Rating own = chooser_.rate_pose(*partial, pose);
      push(fringe, {partial->depth + 1, space_.needed(*partial, space_.problem.poses[pose].part) == 0,
                    value_first_ ? kUnrated : own, value_first_ ? own : kUnrated, 0, partial, pose});
    }
    // Each level keeps its parent's regions alive, so a large job forgets the top of its tree.
    const Count levels = 1 + kMostPartialBytes / size_of(fringes_) / partial->bytes();
    while (fringe.rbegin()->depth + levels < partial->depth) fringe.erase(std::prev(fringe.end()));
  }

  const Setup& setup_;
  const Problem& base_;
  Incumbent& best_;
  SearchSpace space_;
  NodeFilter filter_;
  Chooser chooser_;
  Random random_;
  bool value_first_, extends_;
  int capacity_, span_;
  std::vector<Fringe> fringes_;
  std::unordered_set<std::uint64_t> seen_;
  Count serial_ = 0, iterations_ = 0, expanded_ = 0;
  int largest_ = 0;
};

}  // namespace

Method graph_search_method() {
  Method method{
      "graph-search",
      "For outlines: a search over the collision-free regions, with heuristics and filters (Nguyen Huu)",
      free_layout_commands(),
      {choice_parameter("picker", {"convex", "vertex", "regular", "min-box", "box-overlap", "dominant"},
                        "which positions of a part's domain are tried"),
       real_parameter("spacing", 0.05, 0.001, 1, "between the regular picker's points, as a share of the width"),
       choice_parameter("variable", {"area", "box", "diameter", "mrv", "none"},
                        "which part comes first: the largest by that measure, or the one with the least room"),
       choice_parameter("value", {"length", "box-overlap", "hull", "exact", "lcv", "dead-area", "none"},
                        "which position comes first"),
       switch_parameter("balanced", true, "length, box-overlap and hull are divided by the size of what is placed"),
       choice_parameter("priority", {"variable", "value"}, "which heuristic decides first, after the depth"),
       choice_parameter("filter", {"empty-domain", "dead-regions", "area-knapsack"},
                        "what drops a node, or extends its length; each includes those before it"),
       switch_parameter("extension", true,
                        "a roll starts at the area bound and grows; off: just under the best length"),
       choice_parameter("fringe", {"normal", "bounded", "random"}, "the queue of nodes"),
       whole_parameter("limit", 500, 1, kMostNodes, "the nodes that a bounded fringe holds"),
       whole_parameter("span", 3, 1, 1000, "a random fringe takes one of this many best nodes"),
       whole_parameter("fringes", 1, 1, 100, "how many fringes take turns"),
       whole_parameter("keep", 1, 1, kMostNodes, "the nodes that a fringe keeps when it shares with an empty one")}};
  method.most_copies = kDeepest;
  const auto run = [](const Setup& setup, Incumbent& best, Budget& budget) {
    GraphSearch(setup, *best.shapes(), best, budget).run();
  };
  method.outlines = {run, kNestingFeatures};
  return method;
}

}  // namespace snug
