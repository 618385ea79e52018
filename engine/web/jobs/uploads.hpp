#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "engine/web/jobs/folder.hpp"
#include "engine/web/jobs/limits.hpp"

namespace snug::web {

/// The folders of files that clients have sent. One that nobody uses is removed in time.
class Uploads {
 public:
  Uploads(Path parent, const Limits& limits) : parent_(std::move(parent)), keep_(limits.keep_seconds) {}

  std::shared_ptr<const Folder> create();
  std::shared_ptr<const Folder> find(const std::string& id);
  void remove(const std::string& id);
  void expire();

 private:
  struct Entry {
    std::shared_ptr<const Folder> folder;
    Clock::time_point used;
  };

  Path parent_;
  std::chrono::seconds keep_;
  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

}  // namespace snug::web
