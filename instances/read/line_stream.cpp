#include "instances/read/line_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "instances/error.hpp"
#include "instances/read/text_file.hpp"

namespace snug {

LineStream::LineStream(const std::string& path, const std::atomic<bool>& stop)
    : file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)), stop_(stop) {
  if (file_ < 0) refuse("cannot be read: {}", std::strerror(errno));
}

LineStream::~LineStream() { close(file_); }

bool LineStream::read_more() {
  constexpr int kPauseMilliseconds = 100;
  std::array<char, 1 << 16> buffer;
  while (!ended_ && !stop_) {
    pollfd waiting{file_, POLLIN};
    if (poll(&waiting, 1, kPauseMilliseconds) <= 0) continue;
    const ssize_t count = read(file_, buffer.data(), buffer.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) refuse("cannot be read: {}", std::strerror(errno));
    ended_ = count == 0;
    if (count <= 0) continue;
    bytes_.append(buffer.data(), count);
    return true;
  }
  return false;
}

/// A file that PowerShell saved is in UTF-16, where a byte of a line break may be half of another letter.
void LineStream::decode_wide_text() {
  using namespace std::string_view_literals;
  while (bytes_.size() < 2 && read_more()) continue;
  const std::array marks{"\xFF\xFE"sv, "\xFE\xFF"sv, "{\0"sv, "\0{"sv};
  if (std::ranges::none_of(marks, [&](std::string_view mark) { return bytes_.starts_with(mark); })) return;
  while (read_more()) {
    if (bytes_.size() > kLargestFile) refuse("text in UTF-16 is read whole, and this is over the limit of 1 GiB");
  }
  if (!stop_) bytes_ = decoded_text(bytes_);
}

std::optional<LineStream::Line> LineStream::next() {
  if (lines_ == 0) decode_wide_text();
  Line line{++lines_};
  while (!stop_) {
    if (start_ == bytes_.size()) {
      bytes_.clear();
      start_ = 0;
      if (!read_more()) break;
    }
    // The line before ended at a carriage return, without waiting to see whether a line feed follows.
    if (std::exchange(after_return_, false) && bytes_[start_] == '\n') ++start_;
    const std::size_t end = std::min(bytes_.find_first_of("\r\n", start_), bytes_.size());
    line.too_long = line.too_long || line.bytes.size() + (end - start_) > kLargestFile;
    line.too_long ? line.bytes = std::string() : line.bytes.append(bytes_, start_, end - start_);
    start_ = end;
    if (end == bytes_.size()) continue;
    after_return_ = bytes_[start_++] == '\r';
    return line;
  }
  return !stop_ && (line.too_long || !line.bytes.empty()) ? std::optional(std::move(line)) : std::nullopt;
}

}  // namespace snug
