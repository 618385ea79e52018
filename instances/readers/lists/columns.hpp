#pragma once

#include <array>
#include <optional>

#include "instances/job/units.hpp"
#include "instances/readers/lists/table.hpp"

namespace snug {

enum class Role { Id, Width, Height, Size, Quantity, Rotate, Grain, Value, Bleed, Enabled, Material, Thickness, Unit };
constexpr int kRoles = static_cast<int>(Role::Unit) + 1;

struct Column {
  int index = -1;
  std::string title;
  std::optional<Unit> unit;  // if the title names one

  explicit operator bool() const { return index >= 0; }
};

/// What each column of a cut list means, by its title.
class Columns {
 public:
  /// Nothing if the row names no sizes, and so is no header.
  static std::optional<Columns> recognise(const Row& header);

  [[nodiscard]] const Column& operator[](Role role) const { return columns_[static_cast<int>(role)]; }
  [[nodiscard]] const std::vector<std::string>& unused() const { return unused_; }
  /// Refuses a header that could be misread: a title twice, a misspelt one, or a field that is not supported.
  void check() const;

 private:
  std::array<Column, kRoles> columns_;
  std::vector<std::string> unused_, doubled_;
};

}  // namespace snug
