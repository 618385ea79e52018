#pragma once

#include <optional>
#include <vector>

#include "instances/job/job.hpp"
#include "instances/model/problem.hpp"

namespace snug {

/// What boxes and areas alone say about a job with outlines on several media. The job must outlive it.
class MediaRoom {
 public:
  explicit MediaRoom(const Job& job);

  /// Whether the medium is of the item's material, and has room for it at some angle.
  [[nodiscard]] bool holds(const Medium& medium, int item) const { return holds(medium, item, 0); }
  /// The first item that fits no medium, however lengths are rounded.
  [[nodiscard]] std::optional<int> misfit() const;
  /// The media, the cheapest by area first.
  [[nodiscard]] std::vector<int> by_price() const;
  /// The price of the items' area from the cheapest stock; nothing if there is too little.
  [[nodiscard]] std::optional<double> price_from_stock() const;
  /// For `pack`, if there is no misfit.
  [[nodiscard]] Decimal bound() const;

 private:
  [[nodiscard]] bool holds(const Medium& medium, int item, Length slack) const;
  [[nodiscard]] bool may_hold(const Medium& medium, int item) const;

  const Job& job_;
  std::vector<std::vector<Size>> boxes_;  // of each item, at each of its angles
};

}  // namespace snug
