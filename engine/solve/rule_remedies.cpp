#include "engine/solve/rule_trials.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/words.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

constexpr Work kWorkOnARemedy = 100 * kMilli;
constexpr int kMostRemedied = 4, kMostDropped = 8;

bool has_own_overrun(const Item& item) { return item.overrun != nullptr; }

/// An overrun that is already higher stays.
void raise_overruns(Job& job, Overrun least) {
  const auto raised = [&](Overrun given) {
    return given.any || (!least.any && given.percent > least.percent) ? given : least;
  };
  job.overrun = raised(job.overrun);
  for (Item& item : job.items) {
    if (item.overrun) item.overrun = std::make_shared<const Overrun>(raised(*item.overrun));
  }
}

std::vector<JobEdit> overrun_edits(Job job, Overrun least) {
  raise_overruns(job, least);
  const auto value = [](Overrun overrun) {
    return overrun.any ? JobEdit::Value("any") : JobEdit::Value(overrun.percent);
  };
  std::vector<JobEdit> edits{{"overrun", value(job.overrun)}};
  for (const Item& item : job.items) {
    if (item.overrun) edits.push_back({"overrun", value(*item.overrun), item.id});
  }
  return edits;
}

class RuleRemedies {
 public:
  RuleRemedies(const Job& job, const RuleTrials& trials, Budget& budget)
      : job_(job), trials_(trials), budget_(budget) {}

  std::vector<Remedy> for_conflict(const std::vector<int>& conflict) {
    std::vector<int> culprits(conflict.begin(), conflict.begin() + std::min(size_of(conflict), kMostRemedied));
    std::erase_if(culprits, [&](int rule) { return !fits(with_rules(job_, rules_but(job_, rule))); });
    for (const int rule : culprits) {
      loosen(rule);
      remedies_.push_back({fmt::format("Drop {}.", describe(job_, rule)), {{.rule = rule}}});
    }
    if (culprits.empty()) drop_several(conflict);
    add_sheets();
    add_setups();
    allow_overrun(conflict);
    return std::move(remedies_);
  }

 private:
  using Limit = std::optional<Decimal> Rule::*;

  bool fits(const Job& job) { return trials_.judge(job, kWorkOnARemedy, budget_) == Verdict::Fits; }

  /// The least number of steps, up to `most`, that was shown to help.
  std::optional<Wide> least_change(Wide most, const std::function<void(Job&, Wide)>& change) {
    const auto helps = [&](Wide steps) {
      Job changed = job_;
      change(changed, steps);
      return fits(changed);
    };
    if (most <= 0 || !helps(most)) return std::nullopt;
    for (Wide too_few = 0; most - too_few > 1 && budget_.spend(0);) {
      const Wide middle = (too_few + most) / 2;
      (helps(middle) ? most : too_few) = middle;
    }
    return most;
  }

  /// The same within the first of `ranges` that helps, where a small change is likelier, or quicker to judge.
  std::optional<Wide> least_change_within(std::initializer_list<Wide> ranges,
                                          const std::function<void(Job&, Wide)>& change) {
    for (const Wide most : ranges) {
      if (const auto steps = least_change(most, change)) return steps;
    }
    return std::nullopt;
  }

  /// Moves a limit towards `end`, in steps that suit the width of the medium.
  void widen(int rule, Limit limit, Decimal end, std::string_view what) {
    const std::optional<Decimal>& given = job_.rules[rule].*limit;
    if (!given) return;
    const Decimal width = job_.media.front().width;
    const int places = width >= Decimal::whole(100) ? 0 : width >= Decimal::whole(10) ? 1 : 3;
    const int sign = limit == &Rule::left || limit == &Rule::bottom ? -1 : 1;
    const auto at = [&](Wide steps) { return std::max(Decimal(), *given + Decimal::from_units(steps, places) * sign); };
    const auto steps = least_change(((end - *given) * sign).units(places, Round::Up),
                                    [&](Job& changed, Wide some) { changed.rules[rule].*limit = at(some); });
    if (!steps) return;
    remedies_.push_back({fmt::format("Widen {} by {}: set {} to {}.", rule_title(job_, rule),
                                     with_unit((at(*steps) - *given) * sign, job_.unit), what, at(*steps).text()),
                         {{.field = std::string(what), .value = at(*steps), .rule = rule}}});
  }

  void loosen(int rule) {
    Decimal width;
    Decimal length;
    for (const Medium& medium : job_.media) {
      width = std::max(width, medium.width);
      length = std::max(length, medium.length.value_or(std::min(medium.width * 100, Decimal::whole(kLongestLength))));
    }
    widen(rule, &Rule::left, {}, "left");
    widen(rule, &Rule::right, width, "right");
    widen(rule, &Rule::bottom, {}, "bottom");
    widen(rule, &Rule::top, length, "top");
    widen(rule, &Rule::within, length, "within");
    const Rule& given = job_.rules[rule];
    if (given.kind == RuleKind::Row &&
        least_change(1, [&](Job& changed, Wide) { changed.rules[rule].along_x = !given.along_x; })) {
      const std::string axis = given.along_x ? "y" : "x";
      remedies_.push_back({fmt::format("Lay {} along {}.", rule_title(job_, rule), axis),
                           {{.field = "axis", .value = axis, .rule = rule}}});
    }
    if (given.kind != RuleKind::MostDesigns) return;
    const auto more = least_change(size_of(job_.items) - given.count, [&](Job& changed, Wide some) {
      changed.rules[rule].count += static_cast<Count>(some);
    });
    if (!more) return;
    remedies_.push_back({fmt::format("Allow {} designs in {}.", given.count + *more, rule_title(job_, rule)),
                         {{.field = "count", .value = Decimal::whole(given.count + *more), .rule = rule}}});
  }

  /// Other rules clash too, so it drops one of each conflict until there is a layout.
  void drop_several(std::vector<int> conflict) {
    std::vector<int> kept = rules_but(job_, -1);
    std::vector<std::string> dropped;
    std::vector<JobEdit> edits;
    const auto job_of = [&](const std::vector<int>& rules) { return with_rules(job_, rules); };
    while (!conflict.empty() && size_of(dropped) < kMostDropped) {
      std::erase(kept, conflict.back());
      dropped.push_back(rule_title(job_, conflict.back()));
      edits.push_back({.rule = conflict.back()});
      const Verdict verdict = trials_.judge(job_of(kept), kWorkOnARemedy, budget_);
      if (verdict == Verdict::Fits)
        remedies_.push_back(
            {fmt::format("Drop {}, as more than one set of rules clashes.", joined(dropped, " and ")), edits});
      if (verdict != Verdict::CannotFit) return;
      conflict = kept;
      trials_.shrink(conflict, job_of, budget_);
    }
  }

  void add_sheets() {
    constexpr Count kMostAdded = 64;
    const bool counted = trials_.command() == Command::Fit || trials_.command() == Command::Fill;
    const auto more = least_change(counted ? kMostAdded : 0,
                                   [](Job& changed, Wide some) { changed.sheets += static_cast<Count>(some); });
    if (!more) return;
    remedies_.push_back({fmt::format("Allow {} {}.", job_.sheets + *more, job_.media.front().roll ? "nests" : "sheets"),
                         {{"sheets", Decimal::whole(job_.sheets + *more)}}});
  }

  [[nodiscard]] bool limits_setups() const { return features_of(job_, trials_.command()).has(Feature::Setups); }

  void add_setups() {
    if (!limits_setups()) return;
    const Count given = job_.max_setups.value_or(0);
    const auto more = least_change_within({1, 4, 8 + Wide{2} * size_of(job_.items)}, [&](Job& changed, Wide some) {
      changed.max_setups = given + static_cast<Count>(some);
    });
    if (more)
      remedies_.push_back(
          {fmt::format("Allow {} set-ups.", given + *more), {{"max_setups", Decimal::whole(given + *more)}}});
  }

  /// Quantities without a common factor can only come from few set-ups with some copies more.
  void allow_overrun(const std::vector<int>& conflict) {
    const auto one_setup = [&](int rule) { return job_.rules[rule].kind == RuleKind::OneSetup; };
    if (!limits_setups() && std::ranges::none_of(conflict, one_setup)) return;
    // Beside a row, an overrun must be below 100%.
    const auto percent = least_change_within(
        {99, 1000}, [](Job& changed, Wide some) { raise_overruns(changed, {Decimal::whole(some)}); });
    const char* const whose = std::ranges::any_of(job_.items, has_own_overrun) ? " for every design" : "";
    if (percent) {
      remedies_.push_back({fmt::format("Allow an overrun of {}%{}.", *percent, whose),
                           overrun_edits(job_, {Decimal::whole(*percent)})});
    } else if (least_change(1, [](Job& changed, Wide) { raise_overruns(changed, {.any = true}); })) {
      remedies_.push_back({fmt::format("Allow any overrun{}.", whose), overrun_edits(job_, {.any = true})});
    }
  }

  const Job& job_;
  const RuleTrials& trials_;
  Budget& budget_;
  std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> rule_remedies(const Job& job, const std::vector<int>& conflict, const RuleTrials& trials,
                                  Budget& budget) {
  return RuleRemedies(job, trials, budget).for_conflict(conflict);
}

}  // namespace snug
