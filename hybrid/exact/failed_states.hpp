#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace snug {

/// An item that the sweep line crosses.
struct Running {
  std::int32_t end, width;
  int shape;
};

/// States of the one-axis search that led nowhere. `key` stands for the items that are left, `now` is the sweep line,
/// and `running` is sorted by falling end.
class FailedStates {
 public:
  /// Whether a failed state had the same items left, and at least as much room at every height.
  bool covers(std::uint64_t key, std::int32_t now, std::span<const Running> running, int& steps) const;
  /// Does nothing once the memory for it is used up.
  void add(std::uint64_t key, std::int32_t now, std::span<const Running> running);

 private:
  enum Field { Next, KeyLow, KeyHigh, Now, Size, Steps };

  [[nodiscard]] std::uint64_t key_at(int entry) const;
  [[nodiscard]] std::size_t bucket(std::uint64_t key) const { return (key * 0x9e3779b97f4a7c15) >> (64 - bits_); }
  void link(int entry);

  int bits_ = 6;
  int count_ = 0;
  std::vector<int> buckets_ = std::vector<int>(1 << 6, -1);
  std::vector<std::int32_t> entries_;  // the fields, then an end and a width for each step
};

}  // namespace snug
