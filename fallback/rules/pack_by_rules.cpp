#include <cmath>

#include "fallback/placers/open_nest.hpp"
#include "fallback/rules/searches.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

/// How many orders a bundle tries in a new nest.
constexpr int kBundleTries = 12;
/// Without a tree of cuts, each place is checked against the whole nest, so a long one is closed.
constexpr int kMostCheckedForCuts = 200;
constexpr Work kWorkOnFirstLayouts = 60 * kMilli;

struct RuledStyle {
  enum class Key { Area, Longest, Height };

  Key key = Key::Area;
  double noise = 0;
  double turning = 0;  // the chance that a class of `same_turn` is turned, if it may be
  double bundle_bias = 1;
};

/// Copies that go into one nest together.
struct Consignment {
  std::vector<int> kinds;  // of each copy; a cluster stands for its members
  bool required = true, pinned = false;
  double room = 1;  // the share of a frame that the tightest of their zones has, if that is small
  int level = -1;
  double size = 0;
};

class RulePacker {
 public:
  RulePacker(const Problem& problem, const RuledStyle& style, const Arranger& arrange, Random& random)
      : problem_(problem),
        set_(*problem.rules),
        style_(style),
        arrange_(arrange),
        random_(random),
        context_(problem),
        ways_(context_.ways),
        used_(problem.media.size()) {}

  /// Nothing if a copy that must be placed finds no place, or the budget ends a packing that is not the `first`.
  std::optional<Layout> pack(Budget& budget, bool first) {
    choose_turns();
    order_media();
    std::vector<bool> full(problem_.kinds.size());
    for (const Consignment& consignment : consignments()) {
      if (!budget.spend(std::exchange(context_.work, 0)) && !first) return std::nullopt;
      if (full[consignment.kinds.front()] || place(consignment)) continue;
      if (consignment.required) return std::nullopt;
      full[consignment.kinds.front()] = true;
    }
    std::ranges::sort(nests_, {}, &OpenNest::rank);
    Layout layout(nests_.size());
    for (int index = 0; index < size_of(nests_); ++index) {
      nests_[index].list(layout[index].placements);
      layout[index].medium = nests_[index].medium();
    }
    return layout;
  }

 private:
  /// The first copy of a class would otherwise choose for all, wherever it happens to fit best.
  void choose_turns() {
    std::vector<int> angles(set_.turn_classes);
    std::ranges::generate(angles, [&] { return random_.chance(style_.turning) ? 90 : 0; });
    const auto turned = [&](int kind, int angle) {
      Ways some;
      for (const Size size : ways_[kind]) {
        if (set_.rotations(problem_.kinds[kind], size).test(angle) && context_.keeper.may_lie(kind, size))
          some.add(size);
      }
      return some;
    };
    for (const bool apply : {false, true}) {
      for (int kind = 0; kind < size_of(ways_); ++kind) {
        const int index = context_.design(kind).turn_class;
        if (index < 0) continue;
        if (!apply && turned(kind, angles[index]).empty() && !ways_[kind].empty()) angles[index] = 90 - angles[index];
        if (apply && !turned(kind, angles[index]).empty()) ways_[kind] = turned(kind, angles[index]);
      }
    }
  }

  void order_media() {
    std::vector<std::pair<double, int>> ranked;
    for (const Stock& stock : problem_.media) {
      const double cost = problem_.goal == Goal::Material ? static_cast<double>(stock.cost(stock.frame.height)) : 1;
      ranked.emplace_back(shaken(cost / static_cast<double>(stock.frame.area() + 1)), size_of(ranked));
    }
    std::ranges::sort(ranked);
    for (const auto& [price, medium] : ranked) media_.push_back(medium);
  }

  double shaken(double number) { return number * (1 + style_.noise * random_.unit()); }

  [[nodiscard]] double size_of_copy(int kind) const {
    const Size size = context_.footprint(kind, ways_[kind].empty() ? problem_.kinds[kind].ways : ways_[kind]);
    const auto side =
        static_cast<double>(style_.key == RuledStyle::Key::Height ? size.height : std::max(size.width, size.height));
    return style_.key == RuledStyle::Key::Area ? static_cast<double>(size.area()) : side * side;
  }

  [[nodiscard]] double room_of(int kind) const {
    constexpr double kTightZone = 0.5;
    Window zone = window_of(problem_, problem_.kinds[kind]);
    zone.narrow({.right = problem_.frame.width, .top = problem_.frame.height});
    const double room = static_cast<double>(Size{zone.right - zone.left, zone.top - zone.bottom}.area()) /
                        static_cast<double>(problem_.frame.area());
    return room < kTightZone ? room : 1;
  }

  void add_copy(Consignment& consignment, int kind) {
    consignment.kinds.push_back(kind);
    consignment.pinned = consignment.pinned || problem_.kinds[kind].at;
    consignment.room = std::min(consignment.room, room_of(kind));
    consignment.level = context_.design(kind).level;
    consignment.size += size_of_copy(kind);
  }

  /// What a fill gains for the room that the copy takes; for some styles, simply what it gains.
  [[nodiscard]] double worth(int kind) const {
    double value = 0;
    for (const auto& [member, offset] : context_.members(kind))
      value += static_cast<double>(problem_.kinds[member].value);
    return style_.key == RuledStyle::Key::Area ? value : value / size_of_copy(kind);
  }

  std::vector<Consignment> consignments() {
    std::vector<Consignment> all(set_.bundles);
    for (int kind = 0; kind < size_of(problem_.kinds); ++kind) {
      if (!context_.leads(kind)) continue;
      const Count least = context_.required(kind);
      const int bundle = context_.design(kind).bundle;
      for (Count copy = 0; copy < problem_.kinds[kind].count; ++copy) {
        const bool required = copy < least;
        add_copy(required && bundle >= 0 ? all[bundle] : all.emplace_back(Consignment{.required = required}), kind);
        if (!required) all.back().size = worth(kind);
      }
    }
    std::erase_if(all, [](const Consignment& some) { return some.kinds.empty(); });
    // What `before` has no say in comes with the last level, and fills what the earlier ones have left. But a tight
    // zone is taken before others fill it.
    int last = 0;
    for (const Consignment& some : all) last = std::max(last, some.level);
    for (Consignment& some : all) {
      if (some.level < 0 && some.room == 1) some.level = last;
      some.size = shaken(some.size) * (some.kinds.size() > 1 ? style_.bundle_bias : 1);
    }
    std::ranges::stable_sort(all, {}, [](const Consignment& some) {
      return std::tuple(!some.pinned, !some.required, some.level, some.room, -some.size);
    });
    context_.work += Work{150} * size_of(all);
    return all;
  }

  bool put(OpenNest& nest, int kind, bool any_way, Length floor) {
    OpenNest::Request request{kind, ways_[kind], problem_.media[nest.medium()].frame.height};
    request.floor = floor;
    request.lowest = set_.roll || context_.design(kind).step > 0;
    if (!any_way && request.ways.size() > 1) request.ways = {request.ways[random_.below(2)]};
    OpenNest::Spot spot;
    if (!nest.find_spot(context_, request, spot)) return false;
    nest.insert(context_, spot);
    return true;
  }

  /// All of the copies, or none.
  bool put(OpenNest& nest, std::span<const int> kinds, bool any_way = true, Length floor = 0) {
    if (kinds.size() == 1) return put(nest, kinds.front(), true, 0);
    if (!std::ranges::all_of(kinds, [&](int kind) { return context_.keeper.window(nest.rank(), kind).has_value(); }))
      return false;
    OpenNest before = nest;
    context_.work += 100 + Work{8} * nest.size();
    if (std::ranges::all_of(kinds, [&](int kind) { return put(nest, kind, any_way, floor); })) return true;
    nest = std::move(before);
    nest.tell_keeper(context_);
    return false;
  }

  void sort_copies(std::vector<int>& kinds, double noise) {
    std::vector<std::tuple<bool, int, double, int>> keys;
    keys.reserve(kinds.size());
    for (const int kind : kinds) {
      keys.emplace_back(!problem_.kinds[kind].at, set_.roll ? context_.design(kind).step : 0,
                        -size_of_copy(kind) * (1 + noise * random_.unit()), kind);
    }
    std::ranges::sort(keys);
    std::ranges::transform(keys, kinds.begin(), [](const auto& key) { return std::get<3>(key); });
  }

  /// The first copy of a bundle may drop into a hole that is too far from any other. So it tries ever nearer the end of
  /// the roll, and last in other orders beyond it.
  bool put_near_end(OpenNest& nest, std::vector<int>& kinds) {
    constexpr int kFloors = 6;
    Length tallest = 0;
    for (const int kind : kinds) tallest = std::max(tallest, problem_.kinds[kind].ways.most_height());
    for (int tries = 0; tries < kFloors + kBundleTries; ++tries) {
      const Length floor = nest.reach() - std::max(0, kFloors - tries) * (2 * tallest / kFloors);
      if (tries > kFloors) sort_copies(kinds, 3);
      if (put(nest, kinds, tries <= kFloors + 1, floor)) return true;
    }
    return false;
  }

  bool place(const Consignment& consignment) {
    std::vector<int> kinds = consignment.kinds;
    if (kinds.size() > 1) sort_copies(kinds, style_.noise);
    double area = 0;
    for (const int kind : kinds) area += static_cast<double>(problem_.kinds[kind].ways.least_area()) * (1 - 1e-9);
    context_.work += 50 + Work{2} * size_of(nests_);
    for (OpenNest& nest : nests_) {
      if (nest.free_area() < area || (problem_.stages > 0 && !nest.is_tree() && nest.size() > kMostCheckedForCuts))
        continue;
      if (put(nest, kinds) || (set_.roll && kinds.size() > 1 && &nest == &nests_.back() && put_near_end(nest, kinds)))
        return true;
    }
    return open_for(kinds);
  }

  void open(Nest nest, double rank) {
    ++used_[nest.medium];
    nests_.emplace_back().load(context_, nest.medium, nest.placements, Axis::Y, rank);
    last_rank_ = std::max(last_rank_, rank);
  }

  bool open_for(std::vector<int>& kinds) {
    if (problem_.goal != Goal::Material && size_of(nests_) >= problem_.nests) return false;
    const auto [low, high] = context_.ranks(kinds);
    if (low >= high) return false;
    const double rank = std::isinf(high) ? last_rank_ + 1 : NestContext::rank_between(low, high, random_);
    for (int tries = 0; tries < (kinds.size() > 1 ? kBundleTries : 1); ++tries) {
      if (tries > 0) sort_copies(kinds, 3);
      for (const int medium : media_) {
        if (used_[medium] == problem_.media[medium].count) continue;
        open({.medium = medium}, rank);
        if (put(nests_.back(), kinds, tries < 2)) return true;
        nests_.pop_back();
        --used_[medium];
      }
    }
    const auto admitted = [&](int kind) { return context_.keeper.window(rank, kind).has_value(); };
    std::optional<Nest> nest = arrange_ && std::ranges::all_of(kinds, admitted) ? arranged(kinds) : std::nullopt;
    if (nest) open(std::move(*nest), rank);
    return nest.has_value();
  }

  std::optional<Nest> arranged(std::span<const int> kinds) {
    std::vector<Count> counts(problem_.kinds.size());
    for (const int kind : kinds) {
      for (const auto& [member, offset] : context_.members(kind)) ++counts[member];
    }
    Subproblem bundle = subproblem(problem_, counts);
    bundle.problem.goal = Goal::Fit;
    bundle.problem.nests = 1;
    for (int medium = 0; medium < size_of(used_); ++medium) bundle.problem.media[medium].count -= used_[medium];
    for (int index = 0; index < size_of(bundle.origin); ++index) {
      Kind& kind = bundle.problem.kinds[index];
      kind.least = 0;
      if (!ways_[bundle.origin[index]].empty()) kind.ways = ways_[bundle.origin[index]];
    }
    const std::optional<Nest> nest = arrange_(bundle);
    return nest ? std::optional(restored({*nest}, bundle.origin).front()) : std::nullopt;
  }

  const Problem& problem_;
  const RuleSet& set_;
  RuledStyle style_;
  const Arranger& arrange_;
  Random& random_;
  NestContext context_;
  std::vector<Ways> ways_;
  std::vector<Count> used_;
  std::vector<int> media_;  // the thriftiest first
  std::vector<OpenNest> nests_;
  double last_rank_ = 0;
};

void pack_in_style(Incumbent& best, const RuledStyle& style, const Arranger& arrange, Random& random, Budget& budget,
                   bool first) {
  if (std::optional<Layout> layout = RulePacker(best.problem(), style, arrange, random).pack(budget, first))
    best.offer(std::move(*layout), "greedy by rules");
  budget.spend(2 * kMicro + Work{300} * best.problem().copies());
}

}  // namespace

void pack_by_rules(Incumbent& best, Budget& budget, const Arranger& arrange) {
  if (!suits_packing_by_rules(best.problem())) return;
  using enum RuledStyle::Key;
  Random random(1);
  const Work start = budget.spent();
  int tried = 0;
  for (const RuledStyle::Key key : {Area, Longest, Height}) {
    for (const double turning : {0, 1}) {
      if (turning > 0 && best.problem().rules->turn_classes == 0) continue;
      pack_in_style(best, {key, 0, turning}, arrange, random, budget, tried++ == 0);
      if (best.solved() || budget.exhausted() || (best.has_layout() && budget.spent() - start > kWorkOnFirstLayouts))
        return;
    }
  }
}

void search_by_rules(Incumbent& best, Budget& budget, std::uint64_t seed) {
  Random random(seed);
  while (!best.solved() && !budget.exhausted()) {
    const auto key = static_cast<RuledStyle::Key>(random.below(3));
    const double noise = std::pow(random.unit(), 2);
    const double turning = random.unit();
    pack_in_style(best, {key, noise, turning, std::pow(4, random.between(-1, 2))}, {}, random, budget, false);
  }
}

}  // namespace snug
