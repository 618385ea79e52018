#include "engine/output/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

/// Behind a symbolic link it is the file that is replaced, not the link.
fs::path destination(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : resolved;
}

}  // namespace

std::string extension_of(const std::string& path) { return lowered(fs::path(path).extension().string()); }

bool same_destination(const std::string& a, const std::string& b) { return destination(a) == destination(b); }

void check_writable(const std::string& path, const std::vector<std::string>& inputs) {
  const fs::path target = destination(path);
  std::error_code error;
  const fs::file_status status = fs::status(target, error);
  if (fs::exists(status) &&
      std::ranges::any_of(inputs, [&](const std::string& input) { return fs::equivalent(target, input, error); })) {
    refuse("{}: this is an input; write to another file", path);
  }
  if (fs::exists(status) && !fs::is_regular_file(status)) refuse("{}: cannot be written: it is not a plain file", path);
  if (!fs::is_directory(target.parent_path(), error)) refuse("{}: cannot be written: its folder does not exist", path);
  if (access(target.parent_path().c_str(), W_OK) != 0 || (fs::exists(status) && access(target.c_str(), W_OK) != 0)) {
    refuse("{}: cannot be written: {}", path, std::strerror(errno));
  }
}

bool write_whole(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count < 0 && errno != EINTR) return false;
    text.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

void write_file(const std::string& path, std::string_view content) {
  const fs::path target = destination(path);
  const fs::path draft = target.parent_path() / fmt::format(".snug-{}-{}.tmp", getpid(), gettid());
  unlink(draft.c_str());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) refuse("{}: cannot be written: {}", path, std::strerror(errno));
  struct stat old {};
  if (stat(target.c_str(), &old) == 0) fchmod(file, old.st_mode & 0777);
  int failure = write_whole(file, content) && fsync(file) == 0 ? 0 : errno;
  if (close(file) != 0 && failure == 0) failure = errno;
  if (failure == 0 && rename(draft.c_str(), target.c_str()) != 0) failure = errno;
  if (failure == 0) return;
  unlink(draft.c_str());
  throw std::runtime_error(fmt::format("{}: cannot be written: {}", path, std::strerror(failure)));
}

}  // namespace snug
