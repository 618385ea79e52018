#pragma once

#include <string>
#include <string_view>

#include "instances/numbers.hpp"

namespace snug::lab {

/// Up to `length` bytes of an open file.
std::string read_part(int file, Count offset, Count length);

/// A file without a name, which is gone however the program ends.
class TemporaryFile {
 public:
  TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  [[nodiscard]] int descriptor() const { return file_; }
  [[nodiscard]] Count size() const;
  /// Returns where the text begins.
  Count append(std::string_view text) const;

 private:
  int file_;
};

/// Its path holds no character that means anything to a shell.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace snug::lab
