#include "engine/lab/run/temporary.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include "engine/output/files.hpp"

namespace snug::lab {
namespace {

std::string name_pattern() {
  std::error_code error;
  const std::string folder = std::filesystem::temp_directory_path(error).string();
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("/._-").find(static_cast<char>(letter)) != std::string::npos;
  };
  return (folder.starts_with('/') && std::ranges::all_of(folder, plain) ? folder : "/tmp") + "/snug-XXXXXX";
}

[[noreturn]] void fail() {
  throw std::runtime_error(fmt::format("{}: cannot be written: {}", name_pattern(), std::strerror(errno)));
}

}  // namespace

std::string read_part(int file, Count offset, Count length) {
  std::string text(length, '\0');
  Count done = 0;
  while (done < length) {
    const ssize_t count = pread(file, text.data() + done, length - done, offset + done);
    if (count == 0 || (count < 0 && errno != EINTR)) break;
    done += std::max<ssize_t>(count, 0);
  }
  text.resize(done);
  return text;
}

TemporaryFile::TemporaryFile() {
  std::string path = name_pattern();
  file_ = mkostemp(path.data(), O_CLOEXEC | O_APPEND);
  if (file_ < 0) fail();
  unlink(path.c_str());
}

TemporaryFile::~TemporaryFile() { close(file_); }

Count TemporaryFile::size() const { return lseek(file_, 0, SEEK_END); }

Count TemporaryFile::append(std::string_view text) const {
  const Count offset = size();
  if (!write_whole(file_, text)) fail();
  return offset;
}

TemporaryFolder::TemporaryFolder() : path_(name_pattern()) {
  if (mkdtemp(path_.data()) == nullptr) fail();
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace snug::lab
