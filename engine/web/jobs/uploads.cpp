#include "engine/web/jobs/uploads.hpp"

#include "engine/web/api_error.hpp"

namespace snug::web {

std::shared_ptr<const Folder> Uploads::create() {
  constexpr std::size_t kMostUploads = 1000;
  const std::scoped_lock lock(mutex_);
  if (entries_.size() >= kMostUploads) throw busy("it holds too many uploads");
  auto folder = std::make_shared<const Folder>(parent_);
  entries_[folder->id()] = {folder, Clock::now()};
  return folder;
}

std::shared_ptr<const Folder> Uploads::find(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(id);
  if (found == entries_.end()) throw not_found("upload");
  found->second.used = Clock::now();
  return found->second.folder;
}

void Uploads::remove(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  entries_.erase(id);
}

void Uploads::expire() {
  const std::scoped_lock lock(mutex_);
  std::erase_if(entries_, [&](const auto& entry) { return Clock::now() - entry.second.used > keep_; });
}

}  // namespace snug::web
