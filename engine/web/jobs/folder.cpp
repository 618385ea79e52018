#include "engine/web/jobs/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ctime>

namespace snug::web {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPrefix = "snug-serve-";

std::string random_id() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0) throw std::system_error(errno, std::generic_category(), "getentropy");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

int open_folder(const Path& path) { return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC); }

/// A living server holds a lock on its folder, except in its first moment.
void remove_if_abandoned(const Path& path) {
  const int folder = open_folder(path);
  if (folder < 0) return;
  struct stat status {};
  std::error_code ignored;
  if (fstat(folder, &status) == 0 && status.st_uid == geteuid() && std::time(nullptr) - status.st_mtime > 60 &&
      flock(folder, LOCK_EX | LOCK_NB) == 0) {
    fs::remove_all(path, ignored);
  }
  close(folder);
}

}  // namespace

Folder::Folder(const Path& parent, const std::string& prefix) : id_(random_id()), path_(parent / (prefix + id_)) {
  if (mkdir(path_.c_str(), 0700) != 0) throw std::system_error(errno, std::generic_category(), "a temporary folder");
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

ServerFolder::ServerFolder() : Folder(fs::absolute(fs::temp_directory_path()), kPrefix), lock_(open_folder(path())) {
  flock(lock_, LOCK_EX);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(path().parent_path(), ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(kPrefix) && name.size() == path().filename().string().size()) remove_if_abandoned(entry);
  }
}

ServerFolder::~ServerFolder() { close(lock_); }

std::uintmax_t ServerFolder::bytes() const {
  std::uintmax_t sum = 0;
  std::error_code vanished;
  for (fs::recursive_directory_iterator entry(path(), vanished), end; !vanished && entry != end;
       entry.increment(vanished)) {
    struct stat status {};
    if (stat(entry->path().c_str(), &status) == 0 && status.st_nlink > 0) sum += status.st_size / status.st_nlink;
  }
  return sum;
}

bool is_bare_name(std::string_view name) {
  const auto harmful = [](unsigned char letter) { return letter < ' ' || letter == '/' || letter == '\\'; };
  // To the readers, `-` is standard input.
  return !name.empty() && name.size() <= 255 && name != "." && name != ".." && name != "-" &&
         std::ranges::none_of(name, harmful);
}

void link_files(const Path& source, const Path& target) {
  for (const fs::directory_entry& entry : fs::directory_iterator(source))
    fs::create_hard_link(entry, target / entry.path().filename());
}

}  // namespace snug::web
