#pragma once

#include "instances/runtime/incumbent.hpp"

namespace snug {

/// The area bounds, for rectangles under any scale and for outlines alike. They rest on one fact: items do not overlap,
/// so those of a nest have no more area than it offers. Where doubles are used, the result is moved to the safe side by
/// far more than their rounding.

/// A kind or a part, as area sees it.
struct Demand {
  Wide area = 0;  // of one copy, at least
  Count count = 0;
  Wide value = 0;
  Count required = 0;  // of `count`
  int material = 0;
};

/// The area of so many copies of each demand, or less if that is too large to hold, which only weakens a bound.
Wide total_area(std::span<const Demand> demands, std::span<const Batch> some);

/// No choice of copies that holds the required ones is worth more within `room`.
Wide most_value(std::span<const Demand> demands, long double room);

/// How the items and the nests of a problem are measured.
struct Areas {
  /// What one copy takes of a medium at least.
  struct Footing {
    Wide area = 0;
    Length height = 0;
  };

  /// What is known about some copies that must all be placed.
  struct Closer {
    std::vector<Wide> rooms;  // what one nest of each medium offers them; 0 if none of them fits
    Count nests = 1;          // they need so many at least
    Cost cost = 0;            // and so much of a roll, before refunds

    /// If only one has room.
    [[nodiscard]] std::optional<int> only_medium() const {
      if (std::ranges::count(rooms, 0) + 1 != size_of(rooms)) return std::nullopt;
      return static_cast<int>(std::ranges::max_element(rooms) - rooms.begin());
    }
  };

  std::vector<Demand> demands;
  std::vector<Wide> rooms;  // of one full nest of each medium
  /// A nest of a roll offers as much area as if it were this much longer than its reach.
  Length rim = 0;
  /// By so much each copy may shorten a roll, as its position is rounded.
  Length play = 0;
  /// Nothing if the demand does not fit the medium.
  std::function<std::optional<Footing>(int demand, const Stock&)> footing;
  std::function<Closer(std::span<const Batch>)> look_closer;
};

/// From the cheapest choice of `media` that has the area and the number of nests that all items need, and that each
/// material needs; for a value, from the area of the largest nests.
void raise_area_bound(Incumbent& best, std::span<const Stock> media, const Areas& areas, const std::string& name);

}  // namespace snug
