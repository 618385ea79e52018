#include "hybrid/exact/failed_states.hpp"

#include "instances/numbers.hpp"

namespace snug {

std::uint64_t FailedStates::key_at(int entry) const {
  return std::uint64_t{static_cast<std::uint32_t>(entries_[entry + KeyHigh])} << 32 |
         static_cast<std::uint32_t>(entries_[entry + KeyLow]);
}

// From the top down, `spare` is how much more of the width this state's items take than the failed one's. If that is
// never negative, whatever completes this state would have completed the failed one.
bool FailedStates::covers(std::uint64_t key, std::int32_t now, std::span<const Running> running, int& steps) const {
  constexpr int kMostSteps = 40;
  for (int entry = buckets_[bucket(key)]; entry >= 0 && ++steps < kMostSteps; entry = entries_[entry + Next]) {
    if (entries_[entry + Now] > now || key_at(entry) != key) continue;
    std::int32_t spare = 0;
    auto ours = running.begin();
    const std::int32_t* theirs = entries_.data() + entry + Steps;
    for (int left = entries_[entry + Size]; left > 0 && theirs[0] > now && spare >= 0; --left, theirs += 2) {
      for (; ours != running.end() && ours->end >= theirs[0]; ++ours) spare += ours->width;
      spare -= theirs[1];
    }
    if (spare >= 0) return true;
  }
  return false;
}

void FailedStates::link(int entry) {
  int& first = buckets_[bucket(key_at(entry))];
  entries_[entry + Next] = first;
  first = entry;
}

void FailedStates::add(std::uint64_t key, std::int32_t now, std::span<const Running> running) {
  constexpr int kMostWords = (1 << 24) - 1000;
  const int entry = size_of(entries_);
  if (entry > kMostWords) return;
  entries_.insert(entries_.end(),
                  {0, static_cast<std::int32_t>(key), static_cast<std::int32_t>(key >> 32), now, size_of(running)});
  for (const Running& item : running) {
    entries_.push_back(item.end);
    entries_.push_back(item.width);
  }
  link(entry);
  if (++count_ < size_of(buckets_)) return;
  bits_ += 2;
  buckets_.assign(std::size_t{1} << bits_, -1);
  for (int old = 0; old < size_of(entries_); old += Steps + 2 * entries_[old + Size]) link(old);
}

}  // namespace snug
