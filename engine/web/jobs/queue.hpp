#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "engine/web/jobs/child.hpp"
#include "engine/web/jobs/limits.hpp"

namespace snug::web {

enum class State { Queued, Running, Done, Failed, Cancelled };

/// A job's request, events and result are files in its folder, so that it costs the server next to no memory.
struct QueuedJob {
  std::unique_ptr<Folder> folder;
  std::string description;  // the fields of its status that never change, as a JSON object
  std::atomic<State> state = State::Queued;
  std::atomic<Order> order = Order::GoOn;
  std::string error;  // these two are set before the last state is
  Clock::time_point ended;

  [[nodiscard]] bool over() const { return state > State::Running; }
  /// What the API says of it, as JSON on one line.
  [[nodiscard]] std::string status() const;
};

/// Runs jobs in the order of their arrival, a few at a time.
class Queue {
 public:
  explicit Queue(const Limits& limits);
  ~Queue();

  /// A job whose folder has a result already is done at once. Any other throws `busy` if the queue is full.
  std::shared_ptr<QueuedJob> add(std::unique_ptr<Folder> folder, std::string description);
  std::shared_ptr<QueuedJob> find(const std::string& id);
  /// A running job ends with its best layout; a waiting one is cancelled.
  void stop(const std::shared_ptr<QueuedJob>& job, Order order = Order::Stop);
  void remove(const std::shared_ptr<QueuedJob>& job);
  /// Forgets the jobs that ended long ago, and the oldest if there are very many.
  void expire();

 private:
  void work(const std::stop_token& closing);
  void run(QueuedJob& job, const std::stop_token& closing) const;

  Limits limits_;
  std::recursive_mutex mutex_;
  std::condition_variable_any arrived_;
  std::map<std::string, std::shared_ptr<QueuedJob>> jobs_;
  std::deque<std::shared_ptr<QueuedJob>> waiting_;
  int running_ = 0;
  std::vector<std::jthread> workers_;
};

}  // namespace snug::web
