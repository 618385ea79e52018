#include <unordered_map>

#include "hybrid/master/cover.hpp"

namespace snug {
namespace {

/// Most sets give way to a fuller one, so this many times as many are listed as may stay.
constexpr int kListedForEachKept = 4;

struct Listed {
  Count reduced_cost;
  NestColumn column;
};

/// Keeps the cheapest, and returns the reduced cost up to which none is missing.
Wide keep_cheapest(std::vector<Listed>& listed, int most, Wide reach) {
  if (size_of(listed) <= most) return reach;
  std::ranges::stable_sort(listed, {}, &Listed::reduced_cost);
  reach = listed[most].reduced_cost - 1;
  std::erase_if(listed, [&](const Listed& entry) { return entry.reduced_cost > reach; });
  return reach;
}

// A cover may hold a copy too many, so a nest with one more item for no more cost can take the place of another.
void drop_parts_of_others(std::vector<Listed>& listed, const Problem& problem) {
  std::unordered_map<Load, Cost, LoadHash> fuller;
  for (const Listed& entry : listed) {
    const NestColumn& column = entry.column;
    for (const Batch batch : column.finding.nest ? column.load.contents : Contents()) {
      Load part = column.load;
      add_copies(part.contents, batch.kind, -1);
      const Cost cost = problem.media[part.medium].cost(column.finding.nest->reach());
      Cost& known = fuller.try_emplace(std::move(part), cost).first->second;
      known = std::min(known, cost);
    }
  }
  std::erase_if(listed, [&](const Listed& entry) {
    const auto known = fuller.find(entry.column.load);
    return known != fuller.end() &&
           known->second <= problem.media[known->first.medium].cost(entry.column.finding.least);
  });
}

}  // namespace

std::optional<Catalogue> list_nests(const NestTheory& theory, std::span<SetSearch> searches, const Prices& prices,
                                    std::span<const char> wanted, Wide reach, int most, Work patience, Budget& budget) {
  std::vector<Listed> listed;
  // No nest is further than this from its medium's surplus.
  const Wide all = Wide{2} * CostScale::kUnit + std::max<Count>(0, std::ranges::max(prices.surplus));
  const Wide asked = std::exchange(reach, std::min(reach, all));
  for (int medium = 0; medium < size_of(searches); ++medium) {
    const Count surplus = std::max<Count>(prices.surplus[medium], 0);
    const auto floor = [&] { return static_cast<Count>(surplus - reach - 1); };
    searches[medium].prepare(prices.scale, prices.values,
                             {.floor = floor(), .patience = patience, .only_best = false, .even_if_free = wanted},
                             budget);
    const auto visit = [&](const Load& load, const Finding& finding, Count gain) {
      if (surplus - gain <= reach) listed.push_back({surplus - gain, {load, finding}});
      if (size_of(listed) > most * kListedForEachKept * 5 / 4)
        reach = keep_cheapest(listed, most * kListedForEachKept, reach);
      budget.spend(2 * kMicro);
      return floor();
    };
    if (searches[medium].run(visit, budget) || reach < 0) return std::nullopt;
  }
  drop_parts_of_others(listed, theory.problem());
  reach = keep_cheapest(listed, most, reach);
  Catalogue catalogue{{}, reach == all ? asked : reach};
  for (Listed& entry : listed) catalogue.columns.push_back(std::move(entry.column));
  return catalogue;
}

}  // namespace snug
