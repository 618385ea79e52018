#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "instances/job/decimal.hpp"

namespace snug {

/// The lines of a file or a pipe, each as soon as it has come, so that the writer may wait for an answer to it.
class LineStream {
 public:
  struct Line {
    Count number;
    std::string bytes;      // without the line's end
    bool too_long = false;  // for the limit on a file; it then has no bytes
  };

  /// `-` is standard input. Once `stop` is set, there are no more lines.
  LineStream(const std::string& path, const std::atomic<bool>& stop);
  ~LineStream();
  LineStream(const LineStream&) = delete;
  LineStream& operator=(const LineStream&) = delete;

  std::optional<Line> next();

 private:
  bool read_more();
  void decode_wide_text();

  int file_;
  const std::atomic<bool>& stop_;
  std::string bytes_;
  std::size_t start_ = 0;  // of what is not yet handed out
  Count lines_ = 0;
  bool ended_ = false, after_return_ = false;
};

}  // namespace snug
