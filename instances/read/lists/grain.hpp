#pragma once

#include "instances/read/lists/columns.hpp"

namespace snug {

/// Which of an item's sides, as its columns give them, the grain runs along.
enum class Grain : std::uint8_t { None, AlongHeight, AlongWidth, Unclear };

/// Reads the grain column of one list.
class GrainCells {
 public:
  GrainCells(const Columns& columns, std::span<const Row> rows);

  [[nodiscard]] Grain read(const Row& row) const;

 private:
  int column_;
  SideName width_, height_;    // what the titles call the two sides
  std::optional<SideName> h_;  // `h` is "horizontal" beside `v`, and "height" beside `w`
};

}  // namespace snug
