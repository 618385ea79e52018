#pragma once

#include <chrono>

#include "engine/lab/rows/row.hpp"

namespace snug::lab {

/// Adds a file's rows to `rows`. A row that its writer did not finish is passed over, and counted in the result.
/// Anything else that is no row is refused.
int read_rows(const std::string& path, std::vector<Row>& rows);

/// The first few bytes of a plain file.
std::string head_of(const std::string& path);
/// Whether the file begins as one of rows does.
bool holds_rows(const std::string& path);

/// One row for each run, in an order that does not depend on the files'. Of several, the one that ended first stands.
std::vector<Row> merged(std::vector<Row> rows);

/// Appends to a file of rows, which other processes may append to as well.
class RowFile {
 public:
  explicit RowFile(std::string path);
  RowFile(const RowFile&) = delete;
  RowFile& operator=(const RowFile&) = delete;
  ~RowFile();

  void append(const Row& row);

 private:
  void mend_last_line() const;
  [[noreturn]] void fail() const;

  std::string path_;
  int file_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace snug::lab
