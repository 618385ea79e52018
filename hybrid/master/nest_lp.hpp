#pragma once

#include "hybrid/columns/column_generation.hpp"
#include "hybrid/master/prices.hpp"
#include "instances/random.hpp"

namespace snug {

/// A load that is not known to be refused. Without a nest it may be in a linear program, but not in a layout.
struct NestColumn {
  Load load;
  Finding finding;

  static NestColumn of(const Nest& nest) {
    return {{nest.contents(), nest.medium}, {nest.reach(), std::make_shared<const Nest>(nest)}};
  }
};

/// The linear program over whole nests (Gilmore and Gomory 1965): the cheapest mix that meets every demand within the
/// stock, or the most valuable one of so many nests. It only steers. Its figures are shares of `unit`.
class NestLp {
 public:
  /// The problem lists its media, and must outlive it.
  explicit NestLp(const Problem& problem);

  /// Says whether it is new.
  bool add(NestColumn column);
  /// The nests of the best layout, if that has changed.
  void add_nests_of(const Incumbent& best);
  /// Lets a kind's surplus stand in for a smaller kind, which makes the prices settle much sooner.
  void add_replacements(const NestTheory& theory);
  /// Of the columns in the solution that lack a nest, keeps what `judge` leaves. Says whether any has gone or changed.
  bool review(const std::function<std::optional<NestColumn>(const NestColumn&)>& judge);

  bool solve(Budget& budget);
  /// The cost of the dearest nest, or the value of the most valuable copy.
  [[nodiscard]] double unit() const { return unit_; }
  [[nodiscard]] double cost() const { return lp_.cost(); }
  [[nodiscard]] double cost_of(const Nest& nest) const { return cost_at(nest.medium, nest.reach()); }
  [[nodiscard]] double cost_at(int medium, Length reach) const;
  /// What a copy adds to a nest.
  [[nodiscard]] double price(int kind) const;
  /// What a nest of the medium must gain over its cost to be of use.
  [[nodiscard]] double hurdle(int medium) const;

  [[nodiscard]] bool would_improve(const NestColumn& column) const;
  /// One of its figures as a price for a proof, which can take any number.
  [[nodiscard]] Count whole(double share) const;
  [[nodiscard]] const CostScale& scale() const { return scale_; }

  /// Takes the whole nests of the solution, and solves again for the copies that are left as long as they cost more
  /// than `until`. `price` may add columns for those copies in between, and says whether it has. The last copies are
  /// packed as a problem of their own, for `work`. Nothing if they find no place.
  std::optional<Layout> round(double until, Work work, Random& random, Budget& budget,
                              const std::function<bool(std::span<const Count> left)>& price = {});

 private:
  struct Rounding;

  void set_demands(const Problem& rest, std::span<const Count> left);
  [[nodiscard]] std::vector<std::pair<double, int>> nests_in_use() const;
  [[nodiscard]] Nest adapted(Nest nest, std::vector<Count> left) const;
  Count take(const Nest& nest, Count wanted, Rounding& rounding) const;

  const Problem& problem_;
  int kinds_;
  CostScale scale_;
  double unit_ = 1;
  ColumnGeneration<NestColumn> lp_;
  std::vector<double> prices_, amounts_;
  std::vector<std::vector<int>> smaller_;  // the kinds that can replace each, the largest first
  Cost seen_cost_ = kImpossible;
};

/// Packs a constrained problem that is part of a search, for `work`.
void pack_part(Incumbent& part, Work work, Budget& budget, std::uint64_t seed);

}  // namespace snug
