#include "engine/web/jobs/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "instances/job/words.hpp"

namespace snug::web {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPrefix = "snug-serve-";

std::string random_id() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0) throw std::system_error(errno, std::generic_category(), "getentropy");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

void make_private_folder(const Path& path) {
  if (mkdir(path.c_str(), 0700) != 0) throw std::system_error(errno, std::generic_category(), "a temporary folder");
}

int open_folder(const Path& path) { return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC); }

/// A living server holds a lock on its folder.
void remove_if_abandoned(const Path& path) {
  const int folder = open_folder(path);
  if (folder < 0) return;
  struct stat status {};
  std::error_code ignored;
  if (fstat(folder, &status) == 0 && status.st_uid == geteuid() && flock(folder, LOCK_EX | LOCK_NB) == 0) {
    fs::remove_all(path, ignored);
  }
  close(folder);
}

}  // namespace

Folder::Folder(const Path& parent, const std::string& prefix) : id_(random_id()), path_(parent / (prefix + id_)) {
  make_private_folder(path_);
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

ServerFolder::ServerFolder() : Folder(fs::absolute(fs::temp_directory_path()), kPrefix), lock_(open_folder(path())) {
  // A server that starts at the same moment may remove the folder before it is locked.
  for (struct stat status{}; flock(lock_, LOCK_EX), fstat(lock_, &status) != 0 || status.st_nlink == 0;) {
    close(lock_);
    make_private_folder(path());
    lock_ = open_folder(path());
  }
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

bool is_inner_path(std::string_view path) {
  constexpr std::size_t kDeepest = 32;
  const auto harmful = [](unsigned char letter) { return letter < ' ' || letter == '\\'; };
  const std::vector<std::string_view> steps = split(path, '/');
  // To the readers, `-` is standard input.
  return !path.empty() && path != "-" && !path.ends_with('/') && steps.size() <= kDeepest &&
         std::ranges::none_of(path, harmful) && std::ranges::all_of(steps, [](std::string_view name) {
           return !name.empty() && name.size() <= 255 && name != "." && name != "..";
         });
}

void link_files(const Path& source, const Path& target) {
  fs::copy(source, target, fs::copy_options::recursive | fs::copy_options::create_hard_links);
}

}  // namespace snug::web
