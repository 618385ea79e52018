#pragma once

#include <bitset>

#include "hybrid/master/prices.hpp"

namespace snug {

/// Goes through the sets of items that may fit one nest of a medium and gain more than a floor, largest items first.
/// Knapsack tables under several gauges prune it. Only a set that would do is put to the theory, and a refusal is
/// kept for all later runs, at the shortest start of the set that still causes it.
class SetSearch {
 public:
  static constexpr int kMostKinds = 256;

  /// It is told each set that is not refused, and returns the new floor.
  using Visit = std::function<Count(const Load&, const Finding&, Count gain)>;

  struct Terms {
    Count floor = 0;
    Work patience = kMilli;              // for each question to the theory
    Length cells = 500;                  // of each table
    Work per_start = kUnlimited;         // if limited, each first item gets this much, and starts from `floor` again
    bool only_best = true;               // whether a set may be skipped if swapping an item makes it no worse
    bool past_undecided = true;          // whether to go on to the sets that hold an undecided one
    std::span<const char> even_if_free;  // kinds without a price are left out, unless this marks them
    std::function<Count()> floor_now;    // if others may raise the floor meanwhile
  };

  /// The theory must outlive it.
  SetSearch(NestTheory& theory, int medium, Budget& budget);

  /// No set gains more than this, by the tables alone. It must come before `run`, with the same terms.
  Count prepare(const CostScale& scale, std::span<const Count> values, const Terms& terms, Budget& budget);
  /// Returns a limit on the gain of the sets that it has not got to, or nothing if it has seen them all.
  std::optional<Count> run(const Visit& visit, Budget& budget);
  /// Of the set that is being visited.
  [[nodiscard]] int first_kind() const { return order_[path_[1].place]; }

 private:
  static constexpr int kTables = 8;
  using Places = std::bitset<kMostKinds>;

  /// Under one gauge: the most that the kinds from each place on can add within each room.
  struct Table {
    int gauge = 0;
    std::vector<Count> sizes, values, best;
    std::vector<int> by_density;
    Count rooms = 0;

    [[nodiscard]] Count most(int place, Count room) const { return best[place * rooms + room]; }
  };
  /// A start of a set that the theory has been asked about.
  struct Node {
    Places refused;  // what no set with this start can hold besides
    std::shared_ptr<const Nest> nest;
    Work asked = 0;
  };
  struct Step {
    int place = -1, node = 0;
    Places blocked, forced;
    std::array<Count, kTables> rooms{}, values{};
    Count value = 0;
  };

  void choose_gauges(Budget& budget);
  void fill_table(Table& table, Length cells, Budget& budget) const;
  [[nodiscard]] Count ceiling(const Step& step, int place) const;
  [[nodiscard]] bool may_gain(const Step& step, int place) const;
  bool push(int place);
  void pop();
  void take(int place, Budget& budget);
  void extend(int from, Budget& budget);
  void examine(Budget& budget);
  bool starts_may_fit(Budget& budget);
  void learn_refusal(int depth, Load load, Budget& budget);

  static constexpr int kNone = std::numeric_limits<int>::max();

  NestTheory& theory_;
  int medium_;
  const Stock& stock_;
  std::vector<int> order_;   // the kind at each place
  std::vector<Count> most_;  // copies of each place in one nest
  std::vector<Places> clashes_, larger_, better_;
  std::vector<Gauge> gauges_;
  std::vector<Node> nodes_{1};
  HashIndex children_;
  int runs_ = 0;

  std::optional<CostScale> scale_;
  std::vector<Count> values_;  // by place
  Terms terms_;
  std::vector<Table> tables_;
  const Visit* visit_ = nullptr;
  Count floor_ = 0;
  std::vector<Step> path_;  // the first step holds nothing
  std::vector<Count> taken_;
  int refuted_ = kNone;  // the path up to this step is of no use
};

}  // namespace snug
