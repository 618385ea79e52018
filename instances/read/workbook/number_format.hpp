#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snug {

/// What a number format shows beyond the number.
struct Look {
  bool date = false;
  bool percent = false;
  std::string unit;
  double scale = 1;  // the number times this is in `unit`
};

/// How a workbook shows the numbers of a cell.
class NumberFormat {
 public:
  /// A built-in format has only its `id`, and any other only its `code`. The first release knew no conditions, scales,
  /// brackets or East Asian dates.
  NumberFormat(int id, std::string_view code, bool first_release);

  [[nodiscard]] Look look_of(double number) const;

 private:
  /// One of the parts between semicolons.
  struct Section {
    Look look;
    std::string comparison;  // such as `>=`; empty: it takes any number
    double limit = 0;
  };

  std::vector<Section> sections_;
};

}  // namespace snug
