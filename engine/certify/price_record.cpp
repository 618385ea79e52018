#include <fmt/ranges.h>

#include "engine/certify/compositions.hpp"
#include "engine/certify/refutations.hpp"
#include "engine/checker/price_tree.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/master/searches.hpp"

namespace snug {
namespace {

using checker::PriceTree;

constexpr int kYardsticks = 4;
constexpr Wide kUsualHighestPrice = Wide{1} << 40;
constexpr Work kSetPatience = 25 * kMicro;
/// In a longer set, a copy is seldom refused for the sake of a few others.
constexpr int kLongestShortened = 12;

/// Prices, and what a nest of each supply may be worth if they are to prove a statement.
struct PriceList {
  std::vector<Count> prices;
  std::vector<Wide> most;
  Count unit = 1;

  [[nodiscard]] bool proves(const checker::Statement& statement, checker::Meter& meter) const {
    meter.charge(Count{30} * size_of(prices));
    return checker::outprices(statement, prices, unit, most, meter);
  }
};

/// A fill takes the copies that are worth most for their price, and the first that has no room sets the rate.
Count rate_of_exchange(const checker::Statement& statement, const PriceList& list) {
  std::vector<std::pair<double, double>> copies;
  for (int index = 0; index < size_of(list.prices); ++index) {
    const auto price = static_cast<double>(list.prices[index]);
    const checker::Piece& piece = statement.pieces[index];
    if (price > 0 && piece.value > 0)
      copies.emplace_back(price / static_cast<double>(piece.value), price * static_cast<double>(piece.count));
  }
  std::ranges::sort(copies);
  double room = static_cast<double>(std::ranges::max(list.most)) * static_cast<double>(statement.nests);
  double rate = 1;
  for (const auto& [own_rate, price] : copies) {
    if (room >= 0) rate = own_rate;
    room -= price;
  }
  return static_cast<Count>(std::clamp<double>(std::round(rate), 1, checker::kHighestPrice));
}

/// A piece without a place adds nothing to any nest, so it may have the highest price.
void price_misfits(const checker::Statement& statement, std::vector<Count>& prices) {
  std::vector<bool> fits(prices.size());
  for (int supply = 0; supply < size_of(statement.supplies); ++supply) {
    checker::Pile pile = statement.pile(supply);
    pile.simplify();
    for (int piece = 0; piece < size_of(fits); ++piece) fits[piece] = fits[piece] || !pile.pieces[piece].ways.empty();
  }
  for (int piece = 0; piece < size_of(fits); ++piece) {
    if (!fits[piece]) prices[piece] = checker::kHighestPrice;
  }
}

/// The same prices with as much room as still proves the statement, which makes the trees smallest.
std::optional<PriceList> widened(const checker::Statement& statement, PriceList list, Budget& budget) {
  if (statement.fill) list.unit = rate_of_exchange(statement, list);
  price_misfits(statement, list.prices);
  const Proof end = walk(budget, [&](checker::Meter& meter) {
    if (!list.proves(statement, meter)) throw LeaveTree{};
    // Trying every mix of several supplies takes long, so those get only a few steps.
    const Wide room = list.most.size() > 1 ? std::ranges::max(list.most) : 0;
    for (Wide step = room > 0 ? room / 16 : Wide{1} << 60; step > room / 1024; step /= 2) {
      PriceList wider = list;
      for (Wide& most : wider.most) most += step;
      if (wider.proves(statement, meter)) list = std::move(wider);
    }
    return "";
  });
  return end.found() ? std::optional(std::move(list)) : std::nullopt;
}

/// Finds the fewest copies of a set that do not fit, and writes down why.
class Blamer {
 public:
  Blamer(const checker::Statement& statement, Budget& budget) : restated_(Restated::from(statement)), budget_(budget) {
    if (restated_) theory_.emplace(restated_->problem, Techniques());
  }

  PriceTree::Blame blame(const PriceTree& tree, int supply, const std::vector<int>& set, std::string& text) {
    if (!theory_) throw LeaveTree{};
    const std::optional<int> last = first_refused(supply, set);
    PriceTree::Blame blame{last.value_or(size_of(set) - 1), last.value_or(size_of(set) - 1)};
    while (last && blame.start > 0 && blame.last < kLongestShortened &&
           ask(load_of(supply, set, {blame.start - 1, blame.last}), kSetPatience, nullptr).least >
               theory_->height(supply))
      --blame.start;
    // Where the searches found a place for all, only a flaw or a pin can still be in the way.
    const checker::Pile pile = tree.blamed(set, blame);
    const Proof proof = last                  ? refute_frame(pile, budget_)
                        : pile.has_fixtures() ? refute_by_clauses(pile, budget_)
                                              : Proof{};
    if (!proof.found()) throw LeaveTree{};
    limit_length(text += fmt::format("{} {} {}", blame.start, blame.last, proof.text));
    return blame;
  }

 private:
  [[nodiscard]] Load load_of(int supply, const std::vector<int>& set, PriceTree::Blame part) const {
    Load load{{}, supply};
    for (const int piece : std::span(set).first(part.start)) add_copies(load.contents, restated_->kinds[piece], 1);
    add_copies(load.contents, restated_->kinds[set[part.last]], 1);
    return load;
  }

  Finding ask(const Load& load, Work work, const Nest* start) {
    if (!budget_.spend(200)) throw LeaveTree{};
    return theory_->ask(load, theory_->height(load.medium), work, budget_, start);
  }

  /// Nothing if the whole set fits.
  std::optional<int> first_refused(int supply, const std::vector<int>& set) {
    for (Work work = kSetPatience; work < kUnlimited / 16; work *= 8) {
      auto nest = std::make_shared<const Nest>(Nest{.medium = supply});
      for (int last = 0; last < size_of(set); ++last) {
        Finding finding =
            ask(load_of(supply, set, {last, last}), last + 1 == size_of(set) ? 8 * work : work, nest.get());
        if (finding.least > theory_->height(supply)) return last;
        nest = std::move(finding.nest);
      }
      if (nest) break;
    }
    return std::nullopt;
  }

  std::optional<Restated> restated_;
  std::optional<NestTheory> theory_;
  Budget& budget_;
};

struct Yardsticks {
  std::vector<PriceTree::Yardstick> chosen;
  std::string text;
};

/// Area, and the pairs of scales under which a nest is worth least.
Yardsticks choose_yardsticks(const checker::Pile& pile, const std::vector<Count>& prices, Wide most, bool bars,
                             checker::Meter& meter, Budget& budget) {
  const PriceTree::Yardstick area(pile, checker::plain_weighing(pile, 0), checker::plain_weighing(pile, 1));
  std::optional<Problem> problem = problem_of(pile);
  if (!problem || PriceTree(pile, prices, {area}, meter).loose_most() <= most) return {{area}, "1 plain plain\n"};
  problem->goal = Goal::Value;
  for (int piece = 0, kind = 0; piece < size_of(prices); ++piece) {
    if (!pile.pieces[piece].ways.empty()) problem->kinds[kind++].value = prices[piece];
  }
  problem->frame = useful_frame(*problem);
  Scales scales(*problem, {});
  if (bars) budget.within(200 * kMilli, [&](Budget& slice) { scales.add_bar_scales(*problem, slice); });
  std::array<std::vector<WrittenScale>, 2> own;
  for (const Scale& scale : scales.x) own[0].push_back(written(scale, pile, 0, meter));
  for (const Scale& scale : scales.y) own[1].push_back(written(scale, pile, 1, meter));
  std::vector<std::tuple<Wide, int, int>> ranked;
  for (int x = 0; x < size_of(own[0]); ++x) {
    for (int y = 0; y < size_of(own[1]); ++y) {
      meter.charge(Count{100} * size_of(prices));
      const PriceTree tree(pile, prices, {{pile, own[0][x].weighing, own[1][y].weighing}}, meter);
      ranked.emplace_back(x + y == 0 ? -1 : tree.loose_most(), x, y);
    }
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(size_of(ranked), kYardsticks));
  Yardsticks yardsticks{{}, std::to_string(ranked.size()) + "\n"};
  for (const auto& [worth, x, y] : ranked) {
    yardsticks.chosen.emplace_back(pile, own[0][x].weighing, own[1][y].weighing);
    yardsticks.text += own[0][x].text + own[1][y].text + "\n";
  }
  return yardsticks;
}

Proof record_prices(const checker::Statement& statement, const PriceList& list, bool trees, Budget& budget) {
  return walk(budget, [&](checker::Meter& meter) {
    std::string text = fmt::format("prices {}\n{}\n", list.unit, fmt::join(list.prices, " "));
    Blamer blamer(statement, budget);
    for (int supply = 0; supply < size_of(list.most); ++supply) {
      checker::Pile pile = statement.pile(supply);
      pile.simplify();
      const Wide most = list.most[supply];
      Yardsticks yardsticks = choose_yardsticks(pile, list.prices, most, statement.fill && trees, meter, budget);
      text += fmt::format("{} {}", most, yardsticks.text);
      PriceTree tree(pile, list.prices, std::move(yardsticks.chosen), meter);
      if (!trees && tree.loose_most() > most) throw LeaveTree{};
      tree.replay(most, [&](const std::vector<int>& set) { return blamer.blame(tree, supply, set, text); });
    }
    return text;
  });
}

/// Brings some amounts into the range of prices, and keeps them exact where that is possible.
PriceList in_range(const std::vector<Wide>& amounts, std::vector<Wide> most) {
  Wide step = 0;
  for (const Wide amount : amounts) step = common_factor(step, amount);
  const Wide highest = std::max<Wide>(1, std::ranges::max(amounts));
  if (step == 0 || highest / step > kUsualHighestPrice) step = highest / kUsualHighestPrice + 1;
  const Wide factor = std::max<Wide>(1, kUsualHighestPrice / std::max<Wide>(1, highest / step));
  PriceList list{{}, std::move(most)};
  for (const Wide amount : amounts) list.prices.push_back(static_cast<Count>(amount / step * factor));
  for (Wide& room : list.most) room = checker::times(room / step, factor);
  return list;
}

}  // namespace

Proof prove_by_plain_prices(const checker::Statement& statement, bool trees, Budget& budget) {
  if (statement.pieces.empty()) return {};
  std::vector<Wide> areas;
  std::vector<Wide> values;
  for (const checker::Piece& piece : statement.pieces) {
    const auto area = [](const checker::Extent& way) { return way[0] * way[1]; };
    areas.push_back(piece.ways.empty() ? 0 : std::min(area(piece.ways.front()), area(piece.ways.back())));
    values.push_back(piece.value);
  }
  std::vector<Wide> rooms;
  rooms.reserve(statement.supplies.size());
  for (const checker::Supply& supply : statement.supplies)
    rooms.push_back(checker::times(supply.frame[0], supply.frame[1]));
  const std::vector<Wide> none(rooms.size());
  for (const PriceList& list : {in_range(values, none), in_range(areas, rooms)}) {
    const auto wide = widened(statement, list, budget);
    if (Proof proof = wide ? record_prices(statement, *wide, trees, budget) : Proof{}; proof.found()) return proof;
  }
  return {};
}

Proof prove_by_nest_prices(const checker::Statement& statement, Budget& budget) {
  const std::optional<Restated> restated = Restated::from(statement);
  if (!restated || restated->problem.trims_nests() || !suits_nest_sets(restated->problem)) return {};
  std::optional<PriceList> wide;
  const auto listen = [&](const std::vector<Count>& prices, const std::vector<Wide>& rooms) {
    std::vector<Wide> amounts;
    amounts.reserve(restated->kinds.size());
    for (const int kind : restated->kinds) amounts.push_back(kind < 0 ? 0 : prices[kind]);
    const PriceList as_they_are{{amounts.begin(), amounts.end()}, rooms};
    if (!wide) wide = widened(statement, statement.fill ? in_range(amounts, rooms) : as_they_are, budget);
  };
  budget.within(budget.until([&] { return wide.has_value(); }),
                [&](Budget& slice) { suggest_prices(restated->problem, listen, slice); });
  return wide ? record_prices(statement, *wide, true, budget) : Proof{};
}

}  // namespace snug
