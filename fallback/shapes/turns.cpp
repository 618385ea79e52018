#include "fallback/shapes/searches.hpp"

#include <map>
#include <numeric>
#include <set>

#include "fallback/shapes/agenda.hpp"
#include "instances/model/media.hpp"
#include "instances/model/poses.hpp"
#include "instances/model/rule_keeper.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

/// Enough for a first layout of a few hundred parts.
constexpr Work kFirstWork = 30 * kMilli;
/// A turn searches this many media in the first round, and fewer once it is known how well each can be covered.
constexpr int kFirstCompared = 8, kMostCompared = 3;
/// A layout that so many rounds in a row have not beaten is as good as turns get. Finding a first one may take twice
/// as many.
constexpr int kMostIdleRounds = 30;
/// A copy that must be placed is worth this many of the dearest that may.
constexpr double kRequiredWorth = 1e5;
constexpr double kValueSteps = 1e6;
constexpr std::size_t kMostRemembered = 200;
constexpr double kCoverBeforeNextLevel = 0.7;

class Turns {
 public:
  Turns(const Search& search, const PinCheck& pins_agree, const Setup& setup, Incumbent& best, Budget& budget)
      : search_(search),
        pins_agree_(pins_agree),
        setup_(setup),
        best_(best),
        budget_(budget),
        problem_(*best.shapes()),
        base_(problem_.base),
        agenda_(problem_),
        random_(setup.seed) {
    for (int part = 0; part < size_of(problem_.parts); ++part) {
      largest_ = std::max(largest_, area(part));
      dearest_ = std::max(dearest_, static_cast<double>(problem_.parts[part].value));
      // A part that fits few media, or only counted ones, must get them before others do.
      double media = 0;
      for (const Stock& stock : base_.media)
        media += !holds(stock, part) ? 0 : stock.count == kUnboundedCount ? 100 : 1;
      urgency_.push_back(1 / media);
      by_material_[problem_.parts[part].material].push_back(part);
    }
  }

  void run() {
    const Work start = budget_.spent();
    Work last_gain = 0;
    for (int idle = 0; idle < (best_.has_layout() ? 1 : 2) * kMostIdleRounds; ++round_) {
      const bool gained = pack_once();
      if (round_ == 0 && base_.goal == Goal::Value && !best_.solved()) bound_by_one_nest();
      idle = gained ? 0 : idle + 1;
      const Work elapsed = budget_.spent() - start;
      if (gained) last_gain = elapsed;
      if (best_.solved() || budget_.exhausted() || elapsed - last_gain > std::max(setup_.patience, last_gain)) return;
      // Without a layout, many orders are worth more than long searches.
      expected_ = std::exchange(searches_, 0);
      work_ = std::min(best_.has_layout() ? 4 * work_ : work_ * 5 / 4, setup_.patience / (expected_ + 8) * 2);
    }
  }

 private:
  /// What is left of one material for a fill, and its dearest part.
  struct Promise {
    double value = 0, area = 0;
    int lead = -1;
  };

  [[nodiscard]] double area(int part) const { return static_cast<double>(problem_.parts[part].twice_area) / 2; }

  [[nodiscard]] double area(std::span<const Batch> some) const {
    double total = 0;
    for (const Batch batch : some) total += area(batch.kind) * static_cast<double>(batch.count);
    return total;
  }

  [[nodiscard]] bool holds(const Stock& stock, int part) const {
    const Part& own = problem_.parts[part];
    return compatible(stock.material, own.material) &&
           std::ranges::any_of(own.poses, [&](int pose) { return problem_.poses[pose].box.fits(stock.frame); });
  }

  /// The same by the rules, and by the rotations that this round has chosen.
  [[nodiscard]] bool takes(const Stock& stock, int part) const {
    const auto is_open = [&](int pose) {
      return !barred_[pose] && problem_.poses[pose].box.fits(stock.frame) && rules_admit(problem_, pose, stock.frame);
    };
    return holds(stock, part) && (!base_.rules || std::ranges::any_of(problem_.parts[part].poses, is_open));
  }

  /// Those of the copies that the rules let go on the next nests, if no others do.
  [[nodiscard]] std::vector<Batch> ripe(std::vector<Batch> some) const {
    if (!base_.rules) return some;
    std::vector<Count> counts(left_.size());
    for (const auto [part, count] : some) counts[part] += count;
    agenda_.drop_premature(counts, needed_);
    std::erase_if(some, [&](Batch batch) { return counts[batch.kind] == 0; });
    return some;
  }

  /// Takes the parts out of a turn's nests whose bundles are not whole there, or that come too early.
  void drop_premature(Layout& nests) const {
    if (!base_.rules) return;
    std::vector<Count> counts(left_.size());
    for (const Nest& nest : nests) {
      for (const auto [part, count] : problem_.contents(nest)) counts[part] += count * nest.repeat;
    }
    agenda_.drop_premature(counts, needed_);
    for (Nest& nest : nests)
      std::erase_if(nest.placements,
                    [&](const Placement& placed) { return counts[problem_.poses[placed.kind].part] == 0; });
    std::erase_if(nests, [](const Nest& nest) { return nest.placements.empty(); });
  }

  /// A nest that chooses its parts gets none that must wait for more than it could hold.
  [[nodiscard]] std::vector<Batch> without_late_parts(std::vector<Batch> company, int lead, Size frame) const {
    const auto level = [&](int part) { return agenda_.design(part) != nullptr ? agenda_.design(part)->level : -1; };
    std::map<int, double> areas;
    for (const auto [part, count] : company) {
      if (level(part) >= 0) areas[level(part)] += area(part) * static_cast<double>(std::max<Count>(needed_[part], 0));
    }
    int last = level(lead);
    double below = 0;
    for (const auto& [own, total] : areas) {
      if (below < kCoverBeforeNextLevel * static_cast<double>(frame.area())) last = std::max(last, own);
      below += total;
    }
    std::erase_if(company, [&](Batch batch) { return level(batch.kind) > last; });
    return company;
  }

  /// What a nest that chooses its parts must hold of one, so that the rules leave it at least the lead.
  [[nodiscard]] Count owed(int part, int lead) const {
    if (!base_.rules || needed_[lead] <= 0) return 0;
    return std::ranges::count(agenda_.bundle_of(lead), part) != 0 ? needed_[part] : part == lead ? 1 : 0;
  }

  [[nodiscard]] double worth(int part, bool required) const {
    if (!required) return static_cast<double>(problem_.parts[part].value) / dearest_;
    return kRequiredWorth * (0.001 + area(part) / largest_);
  }

  double noise() { return round_ == 0 ? 1 : 1 + random_.unit() * random_.unit(); }

  /// No nest is worth more than the best one that may choose from all parts, whatever their materials.
  void bound_by_one_nest() {
    if (!problem_.provable || !problem_.pinned.empty() || size_of(stock_) > kFirstCompared) return;
    std::pair<Cost, Source> weakest{1, {}};
    for (int medium = 0; medium < size_of(stock_); ++medium) {
      ShapeSubproblem some(problem_, medium);
      some.problem.base.nests = 1;
      for (int part = 0; part < size_of(left_); ++part)
        some.add(part, at_most_on(medium, part), problem_.parts[part].value);
      if (some.origin.empty()) continue;
      Incumbent nest(some.problem);
      budget_.within(budget_.share(0.2 / size_of(stock_)), [&](Budget& slice) { search_(setup_, nest, slice); });
      if (nest.bound() < weakest.first) weakest = {nest.bound(), nest.bound_source()};
    }
    if (weakest.first <= 0 && weakest.first > best_.bound() / base_.nests)
      best_.raise_bound(weakest.first * base_.nests, weakest.second);
  }

  /// The copies of a part that one nest could hold by area. A core reaches beyond the frame by the overhang.
  [[nodiscard]] Count at_most_on(int medium, int part) const {
    const Length rim = 2 * problem_.overhang + kPoseRounding;
    const Size frame = base_.media[medium].frame;
    const Wide room = 2 * Size{frame.width + rim, frame.height + rim}.area() / problem_.parts[part].twice_area;
    return holds(base_.media[medium], part) ? static_cast<Count>(std::min<Wide>(room, problem_.parts[part].count)) : 0;
  }

  /// Says whether it beat the best layout.
  bool pack_once() {
    needed_ = left_ = agenda_.required();
    barred_ = agenda_.barred_poses(round_);
    for (int part = 0; part < size_of(left_); ++part) {
      if (base_.goal == Goal::Value && problem_.parts[part].value > 0)
        left_[part] = std::max(left_[part], problem_.parts[part].count);
    }
    stock_.clear();
    for (const Stock& stock : base_.media) stock_.push_back(stock.count);
    nests_ = base_.goal == Goal::Material ? kUnboundedCount : base_.nests;
    queue_by_urgency();
    mark_all_promises_stale();
    Layout layout;
    // The first round is finished whatever the budget says.
    for (Count listed = 0; nests_ > 0 && (budget_.spend(Work{50} * size_of(left_)) || round_ == 0);) {
      const int lead = lead_part();
      if (lead < 0) break;
      const Layout nests = best_turn(lead);
      if (nests.empty() && needed_[lead] > 0) break;
      if (nests.empty()) left_[lead] = 0;
      stale_promises_.insert(problem_.parts[lead].material);
      for (const Nest& nest : nests) listed += size_of(nest.placements);
      if (listed >= kMostPlacements) break;
      take(nests, layout);
    }
    for (int part = 0; part < size_of(needed_); ++part) {
      if (needed_[part] > 0) urgency_[part] = std::min(2 * urgency_[part], 1e100);
    }
    return std::ranges::max(needed_) <= 0 && best_.offer(std::move(layout), source_);
  }

  /// A part that names a material is more urgent, since the others can join it.
  void queue_by_urgency() {
    std::vector<std::tuple<bool, double, int>> ranked;
    ranked.reserve(urgency_.size());
    for (int part = 0; part < size_of(urgency_); ++part)
      ranked.emplace_back(problem_.parts[part].material != 0, urgency_[part] * (area(part) * noise()), part);
    std::ranges::sort(ranked);
    queue_.clear();
    for (const auto& [named, rank, part] : ranked) {
      if (needed_[part] > 0) queue_.push_back(part);
    }
  }

  [[nodiscard]] Promise promise_of(int material) const {
    Promise promise;
    for (const int part : by_material_.at(material)) {
      if (left_[part] == 0 || !agenda_.may_start(part, needed_)) continue;
      promise.value += worth(part, false) * static_cast<double>(left_[part]);
      promise.area += area(part) * static_cast<double>(left_[part]);
      if (promise.lead < 0 || problem_.parts[part].value > problem_.parts[promise.lead].value) promise.lead = part;
    }
    return promise;
  }

  void mark_all_promises_stale() {
    for (const auto& [material, parts] : by_material_) stale_promises_.insert(material);
  }

  /// The most urgent part that must be placed. Otherwise the dearest part of the material that promises the most. -1 if
  /// none is left.
  int lead_part() {
    const auto is_owed = [&](int part) { return left_[part] != 0 && needed_[part] > 0; };
    while (!queue_.empty() && !is_owed(queue_.back())) queue_.pop_back();
    const auto first = std::find_if(queue_.rbegin(), queue_.rend(),
                                    [&](int part) { return is_owed(part) && agenda_.may_start(part, needed_); });
    if (first != queue_.rend()) return *first;
    if (base_.goal != Goal::Value) return -1;
    // Under rules, any turn may let the parts of any material start.
    if (base_.rules) mark_all_promises_stale();
    for (const int material : std::exchange(stale_promises_, {})) promises_[material] = promise_of(material);
    std::pair<double, int> dearest{0, -1};
    for (const auto& [material, promise] : promises_) {
      if (promise.lead < 0) continue;
      const double share = std::min(1.0, static_cast<double>(base_.frame.area()) / promise.area);
      dearest = std::max(dearest, {share * promise.value * noise(), promise.lead});
    }
    return dearest.second;
  }

  /// What is left of the parts that may share a nest with `lead`.
  [[nodiscard]] std::vector<Batch> company_of(int lead) const {
    std::vector<Batch> company;
    int material = problem_.parts[lead].material;
    for (const int part : agenda_.bundle_of(lead)) {
      if (material == 0 && needed_[part] > 0) material = problem_.parts[part].material;
    }
    std::vector<int> candidates(material == 0 ? left_.size() : 0);
    std::iota(candidates.begin(), candidates.end(), 0);
    if (material != 0)
      std::ranges::merge(by_material_.at(0), by_material_.at(material), std::back_inserter(candidates));
    for (const int part : candidates) {
      if (left_[part] == 0 || !compatible(material, problem_.parts[part].material)) continue;
      material = std::max(material, problem_.parts[part].material);
      company.push_back({part, left_[part]});
    }
    return company;
  }

  /// The media that are left and hold `lead`, the cheapest for the company's area first.
  std::vector<int> media_for(int lead, std::span<const Batch> company) {
    const double total = area(company);
    std::vector<std::pair<double, int>> ranked;
    for (int index = 0; index < size_of(stock_); ++index) {
      const Stock& stock = base_.media[index];
      const auto is_shut_out = [&](int part) { return needed_[part] > 0 && !takes(stock, part); };
      if (stock_[index] == 0 || !takes(stock, lead) || std::ranges::any_of(agenda_.bundle_of(lead), is_shut_out) ||
          (problem_.parts[lead].at && pins_for({{lead, 1}}, index).empty()))
        continue;
      const auto room = static_cast<double>(stock.frame.area());
      const double price = base_.goal != Goal::Material
                               ? 1 / room
                               : static_cast<double>(stock.cost(stock.frame.height)) /
                                     (base_.trims_nests() ? room : std::min(room, 1.5 * total));
      ranked.emplace_back(price / covered_[index] * noise(), index);
    }
    std::ranges::sort(ranked);
    // Once the clock has run out, media are no longer compared.
    std::vector<int> media(std::min(size_of(ranked), budget_.signal() != Halt::None ? 1
                                                     : round_ == 0                  ? kFirstCompared
                                                                                    : kMostCompared));
    for (int i = 0; i < size_of(media); ++i) media[i] = ranked[i].second;
    return media;
  }

  /// As many of the company's pinned parts as agree on a nest of the medium, the most urgent first.
  [[nodiscard]] std::vector<Placement> pins_for(std::vector<Batch> company, int medium) const {
    std::erase_if(company, [&](Batch batch) {
      return !problem_.parts[batch.kind].at || !holds(base_.media[medium], batch.kind);
    });
    std::ranges::stable_sort(company, std::greater(), [&](Batch batch) { return urgency_[batch.kind]; });
    Nest all{.medium = medium};
    for (const Batch batch : company) {
      const Part& part = problem_.parts[batch.kind];
      all.placements.push_back(problem_.placement(part.poses.front(), *part.at));
    }
    const auto agree = [&](const Nest& pins) { return keeps_rules(base_, pins) && pins_agree_(pins); };
    if (company.empty() || agree(all)) return all.placements;
    Nest some{.medium = medium};
    for (const Placement& pin : all.placements) {
      some.placements.push_back(pin);
      if (!agree(some)) some.placements.pop_back();
    }
    return some.placements;
  }

  /// Those of the company that the rules let go on the medium now. A pin that is not among them takes its bundle along.
  [[nodiscard]] std::vector<Batch> admitted_on(int medium, std::vector<Batch> company) const {
    if (!base_.rules) return company;
    std::erase_if(company, [&](Batch batch) { return !takes(base_.media[medium], batch.kind); });
    company = ripe(std::move(company));
    const std::vector<Placement> pins = pins_for(company, medium);
    std::erase_if(company, [&](Batch batch) {
      const Part& part = problem_.parts[batch.kind];
      return part.at && std::ranges::count(pins, part.poses.front(), &Placement::kind) == 0;
    });
    return ripe(std::move(company));
  }

  /// The plain problem of a turn: to pack the company, or to fill one nest from it.
  [[nodiscard]] ShapeSubproblem turn_on(int medium, const std::vector<Batch>& company, int lead, bool chooses) const {
    ShapeSubproblem some(problem_, medium);
    some.barred = barred_;
    some.problem.base.goal = chooses ? Goal::Value : Goal::Material;
    some.problem.base.nests = 1;
    const auto steps = [&](int part, bool required) {
      return chooses ? 1 + static_cast<Wide>(kValueSteps * worth(part, required)) : 0;
    };
    for (const Placement& pin : pins_for(company, medium)) some.add(problem_.poses[pin.kind].part, 1);
    for (const auto [part, count] : company) {
      if (problem_.parts[part].at || !holds(base_.media[medium], part)) continue;
      const Count copies = chooses ? std::min(count, at_most_on(medium, part)) : count;
      const Count required = std::clamp<Count>(needed_[part], 0, copies);
      some.add(part, required, steps(part, true), chooses ? std::clamp<Count>(owed(part, lead), 0, required) : 0);
      some.add(part, copies - required, steps(part, false));
    }
    return some;
  }

  /// Nests of the company on one medium, as many as there are to be had. Empty if the search finds none.
  Layout packed_on(int medium, const std::vector<Batch>& offered, int lead) {
    const Count most = std::min(stock_[medium], nests_);
    const Size frame = base_.media[medium].frame;
    std::vector<Batch> company = admitted_on(medium, offered);
    if (company.empty()) return {};
    // Where not all can be placed, or some are pinned, a single nest chooses what it holds. The copies of a lead that
    // has one set-up may need several nests, so they are packed alone.
    const bool repeats = agenda_.is_in(lead, RuleKind::OneSetup) && needed_[lead] > 1 && most > 1 && round_ % 2 == 1;
    if (repeats) company = bundle_among(std::move(company), lead);
    const bool too_many = area(company) > static_cast<double>(frame.area()) * static_cast<double>(most);
    const bool chooses = !pins_for(company, medium).empty() || (!repeats && (base_.goal == Goal::Value || too_many));
    if (chooses && base_.rules) company = ripe(without_late_parts(std::move(company), lead, frame));
    const ShapeSubproblem some = turn_on(medium, company, lead, chooses);
    if (some.origin.empty()) return {};
    Incumbent found(some.problem);
    // A question that an earlier round asked goes on from its answer.
    if (earlier_.size() > kMostRemembered) earlier_.clear();
    std::vector<Count> counts = some.problem.base.counts();
    std::ranges::copy(some.problem.required(), std::back_inserter(counts));
    auto& [earlier, by] = earlier_[{medium, chooses, some.origin, counts}];
    if (!earlier.empty()) found.offer(earlier, by);
    // The searches that the last round needed share what is left, and a spare one's share covers the unforeseen.
    Budget share = budget_.share(1.0 / std::max<Count>(expected_ - searches_++ + 1, 2));
    const auto starves = [&](Budget& slice) {
      search_(setup_, found, slice);
      return !slice.spend(0) && (!found.has_layout() || found.layout().empty());
    };
    // A method that is slow to start, as Z3 is, must not lose a medium for that.
    for (Work work = work_; share.within(work, starves) && !share.exhausted() && work < setup_.patience / 4;) work *= 4;
    budget_.absorb(share);
    budget_.spend(10 * kMicro * size_of(company));
    if (!found.has_layout() || found.layout().empty()) return {};
    source_ = by = found.layout_source();
    Layout layout = restored(earlier = found.layout(), some.origin);
    if (!base_.rules || !base_.rules->has(RuleKind::Before))
      std::ranges::stable_sort(layout, std::greater(), &Nest::area);
    const Size used{frame.width, base_.trims_nests() ? layout[0].reach() : frame.height};
    const double covered = area(problem_.contents(layout[0])) / static_cast<double>(used.area());
    covered_[medium] = covered_[medium] == 1 ? covered : std::max(covered_[medium], covered);
    for (Count left = most; Nest & nest : layout) {
      nest.medium = medium;
      nest.repeat = std::min(chooses ? repeats_of(nest) : nest.repeat, left);
      left -= nest.repeat;
    }
    std::erase_if(layout, [](const Nest& nest) { return nest.repeat == 0; });
    drop_premature(layout);
    return layout;
  }

  /// The copies of the company that the lead's bundle needs.
  [[nodiscard]] std::vector<Batch> bundle_among(std::vector<Batch> company, int lead) const {
    for (auto& [part, count] : company)
      count = std::ranges::count(agenda_.bundle_of(lead), part) != 0 ? std::min(count, needed_[part]) : 0;
    std::erase_if(company, [](Batch batch) { return batch.count <= 0; });
    return company;
  }

  /// As often as the copies last, and no more often than its required copies are needed.
  [[nodiscard]] Count repeats_of(const Nest& nest) const {
    RuleKeeper keeper(base_);
    for (const Placement& placed : nest.placements) keeper.add(0, placed);
    Count repeats = keeper.may_repeat(0, nest.placements) ? kUnboundedCount : 1;
    for (const auto [part, count] : problem_.contents(nest))
      repeats = std::min({repeats, left_[part] / count, needed_[part] > 0 ? ceil_div(needed_[part], count) : repeats});
    return repeats;
  }

  /// What the nests hold for what they cost.
  [[nodiscard]] double merit(const Layout& nests) const {
    double total = 0;
    for (const Nest& nest : nests) {
      for (const auto [part, count] : problem_.contents(nest)) {
        const Count required = std::clamp<Count>(needed_[part], 0, count);
        total += static_cast<double>(nest.repeat) * (worth(part, true) * static_cast<double>(required) +
                                                     worth(part, false) * static_cast<double>(count - required));
      }
    }
    return total /
           (1e-9 + static_cast<double>(base_.goal == Goal::Material ? cost_of(base_, nests) : nest_count(nests)));
  }

  Layout best_turn(int lead) {
    const std::vector<Batch> company = company_of(lead);
    Layout chosen;
    // Where only the number of nests counts, the later of two equal media is the smaller.
    for (const int medium : media_for(lead, company)) {
      if (Layout nests = packed_on(medium, company, lead); merit(nests) >= merit(chosen)) chosen = std::move(nests);
    }
    if (base_.goal != Goal::Material || nest_count(chosen) < 2 || chosen.back().repeat > 1) return chosen;
    // The emptiest nest may be cheaper on another medium.
    Nest& last = chosen.back();
    const std::vector<Batch> contents = problem_.contents(last);
    for (const int medium : media_for(contents.front().kind, contents)) {
      const Layout other =
          medium != chosen.front().medium ? packed_on(medium, contents, contents.front().kind) : Layout();
      if (nest_count(other) == 1 && problem_.contents(other[0]) == contents &&
          cost_of(base_, other) < cost_of(base_, {last}))
        last = other[0];
    }
    return chosen;
  }

  void take(const Layout& nests, Layout& layout) {
    for (const Nest& nest : nests) {
      for (const auto [part, count] : problem_.contents(nest)) {
        left_[part] -= count * nest.repeat;
        needed_[part] -= count * nest.repeat;
        stale_promises_.insert(problem_.parts[part].material);
      }
      stock_[nest.medium] -= nest.repeat;
      nests_ -= nest.repeat;
      layout.push_back(nest);
    }
    for (const Nest& nest : base_.rules ? std::span(nests) : std::span<const Nest>()) {
      for (const Batch batch : problem_.contents(nest)) agenda_.retire(batch.kind, left_);
    }
  }

  const Search& search_;
  const PinCheck& pins_agree_;
  const Setup& setup_;
  Incumbent& best_;
  Budget& budget_;
  const ShapeProblem& problem_;
  const Problem& base_;
  PartAgenda agenda_;
  std::vector<bool> barred_;  // the poses that this round does without
  Random random_;
  double largest_ = 1, dearest_ = 1;
  std::vector<double> urgency_;
  std::vector<int> queue_;  // the parts that this round must place, the most urgent last
  std::map<int, std::vector<int>> by_material_{{0, {}}};
  std::map<int, Promise> promises_;
  std::set<int> stale_promises_;  // the materials whose parts have changed since
  std::vector<double> covered_ = std::vector<double>(base_.media.size(), 1);  // the best nest of each medium, or 1
  int round_ = 0;
  Work work_ = kFirstWork;             // for one search
  Count searches_ = 0, expected_ = 0;  // of this round so far, and of the last
  std::vector<Count> left_, needed_;   // of each part: what may still be placed, and what must
  std::vector<Count> stock_;
  Count nests_ = 0;
  Source source_;
  std::map<std::tuple<int, bool, std::vector<int>, std::vector<Count>>, std::pair<Layout, Source>> earlier_;
};

}  // namespace

void pack_in_turns(const Search& search, const PinCheck& pins_agree, const Setup& setup, Incumbent& best,
                   Budget& budget) {
  Turns(search, pins_agree, setup, best, budget).run();
}

}  // namespace snug
