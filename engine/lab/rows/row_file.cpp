#include "engine/lab/rows/row_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "engine/lab/run/temporary.hpp"
#include "engine/output/files.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

bool is_json(std::string_view text) {
  try {
    Json::parse(text);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// The beginning of a row and no more. After a power cut, the rest may be zeros.
bool is_torn(std::string_view line) {
  line = line.substr(0, line.find('\0'));
  return kRowStart.starts_with(line) || (line.starts_with(kRowStart) && !is_json(line));
}

/// Where the file system has no locks, appending alone must do.
class Lock {
 public:
  explicit Lock(int file) : file_(file) { flock(file_, LOCK_EX); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock() { flock(file_, LOCK_UN); }

 private:
  int file_;
};

}  // namespace

int read_rows(const std::string& path, std::vector<Row>& rows) {
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse("{}: cannot be read: {}", path, std::strerror(errno));
  RowReader reader;
  int torn = 0;
  Count number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    // Joining files with cat can leave a whole row behind a torn one.
    for (std::string_view rest = trimmed(line); !rest.empty();) {
      const std::string_view text = rest.substr(0, rest.find(kRowStart, 1));
      rest.remove_prefix(text.size());
      try {
        rows.push_back(reader.read(text));
      } catch (const InputError& error) {
        if (!is_torn(text)) refuse("{}: line {}: {}", path, number, error.what());
        ++torn;
      }
    }
  }
  if (file.bad()) refuse("{}: cannot be read: {}", path, std::strerror(errno));
  return torn;
}

std::string head_of(const std::string& path) {
  std::error_code error;
  // What is read from a pipe would be lost to its real reader.
  if (!std::filesystem::is_regular_file(path, error)) return "";
  std::string head(80, ' ');
  std::ifstream(path, std::ios::binary).read(head.data(), size_of(head));
  return head;
}

bool holds_rows(const std::string& path) { return head_of(path).find("\"snug-row/") != std::string::npos; }

std::vector<Row> merged(std::vector<Row> rows) {
  std::vector<std::pair<std::uint64_t, Row*>> keyed;
  keyed.reserve(rows.size());
  for (Row& row : rows) keyed.emplace_back(row.key(), &row);
  const auto rank = [](const auto& entry) {
    const Row& row = *entry.second;
    return std::tie(row.instance, row.job, row.variant->id, row.seed, entry.first, row.measured.ended,
                    row.measured.seconds);
  };
  std::ranges::sort(keyed, {}, rank);
  std::vector<Row> kept;
  kept.reserve(rows.size());
  for (int i = 0; i < size_of(keyed); ++i) {
    if (i == 0 || keyed[i].first != keyed[i - 1].first) kept.push_back(std::move(*keyed[i].second));
  }
  return kept;
}

RowFile::RowFile(std::string path)
    : path_(std::move(path)), file_(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (file_ < 0) refuse("{}: cannot be written: {}", path_, std::strerror(errno));
}

RowFile::~RowFile() {
  fdatasync(file_);
  close(file_);
}

void RowFile::fail() const {
  throw std::runtime_error(fmt::format("{}: cannot be written: {}", path_, std::strerror(errno)));
}

void RowFile::mend_last_line() const {
  constexpr Count kLongestRow = 1 << 20;
  const Count size = lseek(file_, 0, SEEK_END);
  if (size <= 0 || read_part(file_, size - 1, 1) == "\n") return;
  const Count length = std::min(size, kLongestRow);
  std::string last = read_part(file_, size - length, length);
  last.erase(0, last.rfind('\n') + 1);
  const bool only_torn = is_torn(last) && last.find(kRowStart, 1) == std::string::npos;
  if (only_torn ? ftruncate(file_, size - size_of(last)) != 0 : !write_whole(file_, "\n")) fail();
}

void RowFile::append(const Row& row) {
  {
    const Lock lock(file_);
    mend_last_line();
    if (!write_whole(file_, row_json(row))) fail();
  }
  // A written row survives its writer. Syncing is against a power cut, and would dominate runs of a millisecond.
  if (const auto now = std::chrono::steady_clock::now(); now - synced_ >= std::chrono::seconds(1)) {
    if (fdatasync(file_) != 0) fail();
    synced_ = now;
  }
}

}  // namespace snug::lab
