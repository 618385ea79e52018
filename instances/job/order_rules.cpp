#include "instances/job/order_rules.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <span>

#include "instances/job/materials.hpp"
#include "instances/job/orders.hpp"

namespace snug {
namespace {

/// Items that go together, such as those of an order or of a due.
struct ItemGroup {
  std::string name;
  std::vector<const Item*> items;
};

constexpr int kNoDue = std::numeric_limits<int>::max();

/// The place of each due's text among all, from 0. Two spellings of one due have the same.
using DueRanks = std::map<std::string_view, int>;

std::vector<std::string> ids_in(std::span<const ItemGroup> batches) {
  std::vector<std::string> ids;
  for (const ItemGroup& batch : batches) {
    for (const Item* item : batch.items) ids.push_back(item->id);
  }
  return ids;
}

/// In the order in which their names first appear.
template <class Name>
std::vector<ItemGroup> batches_by(const Job& job, const Name& name_of_item) {
  std::vector<ItemGroup> batches;
  std::map<std::string, int> known;
  for (const Item& item : job.items) {
    const auto [found, fresh] = known.try_emplace(name_of_item(item), size_of(batches));
    if (fresh) batches.push_back({found->first});
    batches[found->second].items.push_back(&item);
  }
  return batches;
}

void check_comparable(const std::multimap<Count, std::string_view>& sorted, Due::Scale scale) {
  constexpr Count kHalfYear = 183 * kMinutesInDay;
  if (scale != Due::Scale::DateWithoutYear || sorted.rbegin()->first - sorted.begin()->first < kHalfYear) return;
  refuse(R"(the dues "{}" and "{}" may be in different years; write the years)", sorted.begin()->second,
         sorted.rbegin()->second);
}

/// Nothing if a due cannot be read in this way.
std::optional<DueRanks> ranks_in(DueRanks ranks, DateOrder order) {
  std::multimap<Count, std::string_view> sorted;
  std::optional<Due::Scale> scale;
  for (const auto& entry : ranks) {
    const std::optional<Due> due = parse_due(entry.first, order);
    if (!due) return std::nullopt;
    if (scale && scale != due->scale) {
      refuse(R"(the dues "{}" and "{}" cannot be compared; write all in one way)", ranks.begin()->first, entry.first);
    }
    scale = due->scale;
    sorted.emplace(due->key, entry.first);
  }
  check_comparable(sorted, *scale);
  int rank = 0;
  for (auto due = sorted.begin(); due != sorted.end(); ++due) {
    if (due != sorted.begin() && std::prev(due)->first != due->first) ++rank;
    ranks[due->second] = rank;
  }
  return ranks;
}

[[noreturn]] void refuse_dues(const Job& job, std::optional<DateOrder> order) {
  for (const Item& item : job.items) {
    const std::string& due = order_of(item).due;
    if (due.empty() || parse_due(due, order.value_or(DateOrder::DayFirst)) ||
        parse_due(due, order.value_or(DateOrder::MonthFirst)))
      continue;
    refuse(R"(item "{}": the due "{}" is not understood; write a date such as 2026-04-03, or a priority such as 1)",
           item.id, due);
  }
  refuse("some dues start with the day and others with the month; write them as 2026-04-03");
}

void refuse_leading_years(const DueRanks& dues) {
  for (const auto& entry : dues) {
    const std::optional<Due> due = parse_due(entry.first, DateOrder::DayFirst);
    if (due && due->year == Due::Year::MayLead)
      refuse("the due \"{}\" may start with the day or the year; give --dates dmy, or write 2026-04-03", entry.first);
  }
}

DueRanks due_ranks(const Job& job, std::optional<DateOrder> order) {
  DueRanks dues;
  for (const Item& item : job.items) {
    if (!order_of(item).due.empty()) dues[order_of(item).due];
  }
  if (dues.empty()) refuse("no item has a due; give the list a column \"due\" or \"priority\"");
  const auto by_day = ranks_in(dues, order.value_or(DateOrder::DayFirst));
  const auto by_month = ranks_in(dues, order.value_or(DateOrder::MonthFirst));
  if (!by_day && !by_month) refuse_dues(job, order);
  if (!order) refuse_leading_years(dues);
  if (!by_day || !by_month || by_day == by_month) return by_day ? *by_day : *by_month;
  const auto unclear = std::ranges::find_if(dues, [](const auto& due) {
    return parse_due(due.first, DateOrder::DayFirst) != parse_due(due.first, DateOrder::MonthFirst);
  });
  refuse("the due \"{}\" may start with the day or the month; give --dates dmy or --dates mdy, or write 2026-04-03",
         unclear->first);
}

int rank_of(const Item& item, const DueRanks& ranks) {
  const auto found = ranks.find(order_of(item).due);
  return found == ranks.end() ? kNoDue : found->second;
}

std::vector<ItemGroup> due_batches(const Job& job, const DueRanks& ranks) {
  std::map<int, ItemGroup> by_rank;
  for (const Item& item : job.items) {
    ItemGroup& batch = by_rank[rank_of(item, ranks)];
    if (batch.items.empty()) batch.name = order_of(item).due.empty() ? "the rest" : "due " + order_of(item).due;
    batch.items.push_back(&item);
  }
  std::vector<ItemGroup> batches;
  batches.reserve(by_rank.size());
  for (auto& entry : by_rank) batches.push_back(std::move(entry.second));
  return batches;
}

/// By their earliest due, and then as they are listed. The items of no order come last.
std::vector<ItemGroup> order_batches(const Job& job, const DueRanks& ranks) {
  std::vector<ItemGroup> listed = batches_by(job, [](const Item& item) { return order_of(item).name; });
  if (listed.size() == 1 && listed[0].name.empty())
    refuse(R"(no item has an order; give the list a column "order", "customer" or "job")");
  std::multimap<std::pair<int, bool>, ItemGroup> sorted;
  for (ItemGroup& batch : listed) {
    int earliest = kNoDue;
    for (const Item* item : batch.items) earliest = std::min(earliest, rank_of(*item, ranks));
    const bool rest = batch.name.empty();
    sorted.emplace(std::pair(earliest, rest),
                   ItemGroup{rest ? "the rest" : "order " + batch.name, std::move(batch.items)});
  }
  listed.clear();
  for (auto& entry : sorted) listed.push_back(std::move(entry.second));
  return listed;
}

/// One rule between each batch and the next. If a whole batch may be left out, a chain of neighbours would break there.
/// So each half then comes before the other, which orders every pair, and names an item only log n times.
void add_sequence(std::span<const ItemGroup> batches, bool all_placed, std::vector<Rule>& rules) {
  if (batches.size() < 2) return;
  const auto first = batches.first(batches.size() / 2);
  const auto then = batches.subspan(first.size());
  add_sequence(first, all_placed, rules);
  rules.push_back({.kind = RuleKind::Before,
                   .groups = {ids_in(all_placed ? first.last(1) : first), ids_in(all_placed ? then.first(1) : then)},
                   .name = first.back().name + " before " + then.front().name});
  add_sequence(then, all_placed, rules);
}

bool outgrows_every_nest(const Job& job, const ItemGroup& batch) {
  double area = 0;
  for (const Item* item : batch.items)
    area += item->area().to_double() * static_cast<double>(item->quantity.value_or(0));
  return !job.media.empty() && std::ranges::all_of(job.media, [&](const Medium& medium) {
    return medium.length && area > medium.width.to_double() * medium.length->to_double();
  });
}

/// Two materials never share a nest, so an order is kept together on each.
void add_together(const Job& job, bool all_placed, OrderRuling& ruling) {
  const bool materials = materials_of(job).size() > 1;
  const auto name = [&](const Item& item) -> std::string {
    if (order_of(item).name.empty()) return "";
    return "order " + order_of(item).name + (materials && !item.material.empty() ? " in " + item.material : "");
  };
  for (const ItemGroup& batch : batches_by(job, name)) {
    if (batch.name.empty()) continue;
    ruling.rules.push_back({.kind = RuleKind::Together, .groups = {ids_in({&batch, 1})}, .name = batch.name});
    if (all_placed && ruling.notes.empty() && outgrows_every_nest(job, batch)) {
      ruling.notes.push_back(batch.name +
                             " is larger than one nest, so it cannot stay together; --orders in-turn keeps each order "
                             "on nests that follow each other");
    }
  }
}

}  // namespace

OrderRuling order_rules(const Job& job, const OrderWishes& wishes) {
  OrderRuling ruling;
  const DueRanks ranks = wishes.by_due ? due_ranks(job, wishes.dates) : DueRanks();
  if (wishes.by_due) add_sequence(due_batches(job, ranks), wishes.all_placed, ruling.rules);
  if (!wishes.together && !wishes.apart && !wishes.in_turn) return ruling;
  const std::vector<ItemGroup> orders = order_batches(job, ranks);
  if (wishes.together) add_together(job, wishes.all_placed, ruling);
  if (wishes.apart && orders.size() > 1) {
    Rule& rule = ruling.rules.emplace_back(Rule{.kind = RuleKind::Apart, .name = "orders apart"});
    for (const ItemGroup& order : orders) rule.groups.push_back(ids_in({&order, 1}));
  }
  // An endless roll is one nest, in which `together` alone would let the orders mix.
  const bool endless = std::ranges::any_of(job.media, [](const Medium& medium) { return !medium.length; });
  const bool would_mix = wishes.together && endless && !wishes.apart && !wishes.in_turn && orders.size() > 1;
  if (would_mix) ruling.notes.emplace_back("the roll has no longest nest, so the orders follow each other along it");
  if (wishes.in_turn || would_mix) add_sequence(orders, wishes.all_placed, ruling.rules);
  return ruling;
}

}  // namespace snug
