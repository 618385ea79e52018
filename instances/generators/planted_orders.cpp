#include <algorithm>
#include <numeric>
#include <span>

#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

constexpr int kOrderGap = 4;
/// A sheet holds one batch of items, and on a roll a batch takes `kBatchLength`. Each has one order.
constexpr int kBatch = 10;
constexpr int kBatchLength = 1100;

/// An item as it lies in the planted layout.
struct Planted {
  int nest, x, y, width, height;
  int item = 0;
  bool turned = false;

  [[nodiscard]] std::string id() const { return std::to_string(item + 1); }
  [[nodiscard]] int top() const { return y + height; }
};

/// Cuts the largest piece across its longer side until there are `count`, and then leaves each a little loose.
std::vector<Planted> loose_pieces(const Planted& frame, int count, Random& random) {
  std::vector pieces{frame};
  while (size_of(pieces) < count) {
    Planted& largest =
        *std::ranges::max_element(pieces, {}, [](const Planted& at) { return Count{at.width} * at.height; });
    Planted rest = largest;
    const auto [start, side] =
        rest.width > rest.height ? std::pair(&Planted::x, &Planted::width) : std::pair(&Planted::y, &Planted::height);
    largest.*side = rest.*side * random.between(30, 70) / 100;
    rest.*start += largest.*side;
    rest.*side -= largest.*side;
    pieces.push_back(rest);
  }
  for (Planted& piece : pieces) {
    for (int* side : {&piece.width, &piece.height}) *side = (*side - kOrderGap) * random.between(89, 98) / 100;
    piece.turned = random.below(2) == 0;
  }
  return pieces;
}

using PlantedOrder = std::span<const Planted>;

std::vector<std::string> ids_in(PlantedOrder order) {
  std::vector<std::string> ids;
  for (const Planted& piece : order) ids.push_back(piece.id());
  return ids;
}

int top_of(PlantedOrder order) { return std::ranges::max(order, {}, &Planted::top).top(); }

/// One early order comes before all that the layout has after it. On a roll, the pieces are listed from the bottom.
Rule urgent_order(const std::vector<PlantedOrder>& orders, Random& random) {
  const PlantedOrder urgent = orders[random.below(size_of(orders) / 3 + 1)];
  Rule rule{RuleKind::Before, {ids_in(urgent), {}}};
  for (const PlantedOrder order : orders) {
    const bool above = order[0].nest == urgent[0].nest && order[0].y >= top_of(urgent) + kOrderGap;
    if (above || order[0].nest > urgent[0].nest) std::ranges::move(ids_in(order), std::back_inserter(rule.groups[1]));
  }
  return rule;
}

/// A tenth of the items, out of those that suit.
template <class Suits>
std::vector<std::string> a_tenth(std::vector<Planted> pieces, Suits suits, Random& random) {
  const std::size_t wanted = pieces.size() / 10;
  std::erase_if(pieces, [&](const Planted& piece) { return !suits(piece); });
  random.shuffle(pieces);
  return ids_in(std::span(pieces).first(std::min(wanted, pieces.size())));
}

/// Rules that the layout keeps.
std::vector<Rule> planted_rules(const std::vector<Planted>& pieces, bool roll, int width, Random& random) {
  std::vector<Rule> rules;
  std::vector<PlantedOrder> orders;
  for (int start = 0; start < size_of(pieces); start += kBatch) {
    const PlantedOrder order = orders.emplace_back(&pieces[start], random.between(roll ? 3 : 2, 5));
    rules.push_back({RuleKind::Together, {ids_in(order)}});
    if (roll) rules.back().within = Decimal::whole(ceil_div(top_of(order) - order[0].y, 100) * 100);
  }
  for (int left = roll ? 0 : size_of(orders) / 2; left > 0; --left) {
    const int one = random.below(size_of(orders));
    const int other = (one + random.between(1, size_of(orders) - 1)) % size_of(orders);
    rules.push_back({RuleKind::Apart, {ids_in(orders[one]), ids_in(orders[other])}});
  }
  rules.push_back(urgent_order(orders, random));
  rules.push_back({RuleKind::Zone,
                   {a_tenth(
                       pieces, [&](const Planted& piece) { return piece.x >= width / 5; }, random)}});
  rules.back().left = Decimal::whole(width / 5);
  rules.push_back({RuleKind::SameTurn,
                   {a_tenth(
                       pieces, [](const Planted& piece) { return piece.turned; }, random)}});
  std::erase_if(rules, [](const Rule& rule) { return rule.groups.back().empty(); });
  // Their order would give away that of the nests.
  random.shuffle(rules);
  return rules;
}

Generated planted_orders(const Settings& settings, Random& random) {
  constexpr std::array<std::pair<int, int>, 3> kSheets{{{700, 1000}, {1220, 2440}, {1250, 2500}}};
  const int count = settings.whole("count");
  if (count % kBatch != 0) refuse("the count must be a multiple of {}", kBatch);
  const bool roll = settings.word("media") == "roll";
  const auto [width, height] =
      roll ? std::pair(one_of(std::array{1370, 1524}, random), count / kBatch * kBatchLength) : one_of(kSheets, random);
  std::vector<Planted> pieces;
  Plan plan;
  while (size_of(pieces) < count) {
    std::vector<Planted> cut = loose_pieces({size_of(plan.nests), 0, 0, width, height}, roll ? count : kBatch, random);
    random.shuffle(cut);
    if (roll) std::ranges::stable_sort(cut, {}, &Planted::y);
    plan.nests.push_back({.length = Decimal::whole(roll ? top_of(cut) : height)});
    std::ranges::copy(cut, std::back_inserter(pieces));
  }
  std::vector<int> listing(count);
  std::iota(listing.begin(), listing.end(), 0);
  random.shuffle(listing);
  Job job = job_in_mm(roll ? whole_roll(width) : whole_sheet(width, height), kOrderGap, 0);
  for (const int index : listing) {
    Planted& piece = pieces[index];
    piece.item = size_of(job.items);
    add_item(job, piece.turned ? piece.height : piece.width, piece.turned ? piece.width : piece.height, 1);
    plan.nests[piece.nest].placements.push_back(
        {piece.item, Decimal::whole(piece.x), Decimal::whole(piece.y), piece.turned ? 90 : 0});
  }
  job.rules = planted_rules(pieces, roll, width, random);
  return {std::move(job), Command::Pack, std::move(plan)};
}

}  // namespace

Generator orders_generator() {
  return {"orders",
          "Many orders under rules, cut from a loose layout that keeps them",
          {whole_parameter("count", 100, kBatch, 5000, "How many items, in tens"),
           choice_parameter("media", {"sheet", "roll"}, "What the items go on")},
          planted_orders};
}

}  // namespace snug
