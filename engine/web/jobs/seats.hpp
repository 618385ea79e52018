#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>

namespace snug::web {

/// Lets only so many do a thing at once.
class Seats {
 public:
  explicit Seats(int count) : free_(count) {}

  /// Nothing if none came free in time. The seat is given back with the last copy.
  std::shared_ptr<void> take(std::chrono::seconds patience) {
    std::unique_lock lock(mutex_);
    if (!freed_.wait_for(lock, patience, [&] { return free_ > 0; })) return nullptr;
    --free_;
    lock.unlock();
    return {this, [](Seats* seats) {
              const std::scoped_lock again(seats->mutex_);
              ++seats->free_;
              seats->freed_.notify_one();
            }};
  }

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  int free_;
};

}  // namespace snug::web
