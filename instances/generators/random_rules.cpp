#include <algorithm>

#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

/// The rule `before` names this many different items.
constexpr int kFewestDesigns = 5;

/// Nothing if the job lacks the items for such a rule.
std::optional<Rule> drawn_rule(RuleKind kind, const Job& job, Random& random) {
  std::vector<std::string> ids;
  for (const Item& item : job.items) {
    if (kind != RuleKind::Row || item.quantity == 1) ids.push_back(item.id);
  }
  if (ids.size() < 2) return {};
  random.shuffle(ids);
  Rule rule{kind};
  const auto add_group = [&](int size) {
    rule.groups.emplace_back(ids.end() - size, ids.end());
    ids.resize(ids.size() - size);
  };
  const Medium& medium = job.media.front();
  switch (kind) {
    case RuleKind::Together:
      add_group(random.between(2, 3));
      if (medium.roll) rule.within = medium.width;
      break;
    case RuleKind::Apart:
    case RuleKind::Before:
      add_group(2);
      add_group(kind == RuleKind::Apart ? 2 : 3);
      break;
    case RuleKind::Zone: {
      add_group(2);
      const Decimal closed = Decimal::whole(medium.width.units(0, Round::Down) * 3 / 10);
      if (random.below(2) == 0) {
        rule.left = closed;
      } else {
        rule.right = medium.width - closed;
      }
      break;
    }
    case RuleKind::Row:
      add_group(2);
      rule.along_x = false;
      break;
    case RuleKind::MostDesigns:
      rule.count = random.between(3, 4);
      break;
    default:
      add_group(2);
  }
  return rule;
}

Generated job_with_rules(const Settings& settings, Random& random) {
  constexpr std::array<std::pair<int, int>, 3> kSheets{{{700, 1000}, {1220, 2440}, {1250, 2500}}};
  const bool roll = settings.word("media") == "roll";
  auto [width, height] = one_of(kSheets, random);
  if (roll) width = height = one_of(std::array{1067, 1270, 1370, 1524}, random);
  const int gap = one_of(std::array{0, 4, 10}, random);
  Job job = job_in_mm(roll ? whole_roll(width) : whole_sheet(width, height), gap, one_of(std::array{0, 10}, random));
  for (int left = settings.whole("count"); left > 0;) {
    const auto side = [&](int frame) { return random.between(frame * 15 / 100, frame * 60 / 100) / 10 * 10; };
    const int across = side(width);
    const int along = side(height);
    const int to_come = std::max(0, kFewestDesigns - size_of(job.items) - 1);
    const int copies = std::min(left - to_come, one_of(std::array{1, 1, 1, 2, 3}, random));
    add_item(job, across, along, copies);
    left -= copies;
  }
  using enum RuleKind;
  auto kinds = roll ? std::vector{Together, Before, Zone, SameTurn, Row}
                    : std::vector{Together, Together, Apart, Apart, Before, Zone, SameTurn, Row, MostDesigns};
  random.shuffle(kinds);
  kinds.resize(random.between(2, roll ? 4 : 6));
  for (const RuleKind kind : kinds) {
    if (auto rule = drawn_rule(kind, job, random)) job.rules.push_back(std::move(*rule));
  }
  return {std::move(job)};
}

}  // namespace

Generator rules_generator() {
  return {"rules",
          "Large items under a few random rules, which may clash",
          {whole_parameter("count", 16, kFewestDesigns, 10'000, "How many items"),
           choice_parameter("media", {"sheet", "roll"}, "What the items go on")},
          job_with_rules};
}

}  // namespace snug
