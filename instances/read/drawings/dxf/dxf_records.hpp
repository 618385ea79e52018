#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/curves/extent.hpp"

namespace snug {

struct DxfGroup {
  int code;
  std::string_view text;
  double value;  // not a number, if the text is none

  [[nodiscard]] double number() const;
};

/// An entity, a table's row or a section's head: a group with the code 0, and all up to the next.
struct DxfRecord {
  std::string_view type;
  std::span<const DxfGroup> groups;
  std::size_t line;  // in a binary file, the line that it would have as text

  [[nodiscard]] const DxfGroup* find(int code) const;
  [[nodiscard]] std::string_view text(int code) const;
  [[nodiscard]] double number(int code, double otherwise = 0) const;
  [[nodiscard]] int whole(int code, int otherwise = 0) const;
  [[nodiscard]] Vec2 point(int code) const { return {number(code), number(code + 10)}; }
  [[nodiscard]] std::vector<double> numbers(int code) const;
  [[nodiscard]] std::vector<Vec2> points(int code) const;
};

/// The records of a DXF file, in text or binary. They point into its bytes.
class DxfRecords {
 public:
  explicit DxfRecords(std::string_view bytes);
  DxfRecords(const DxfRecords&) = delete;
  DxfRecords& operator=(const DxfRecords&) = delete;

  /// Its head, and the records within it; none if there is no such section.
  [[nodiscard]] std::span<const DxfRecord> section(std::string_view name) const;
  /// Of the header.
  [[nodiscard]] const DxfGroup* variable(std::string_view name) const;

 private:
  std::vector<DxfGroup> groups_;
  std::vector<DxfRecord> records_;
};

}  // namespace snug
