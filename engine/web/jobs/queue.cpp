#include "engine/web/jobs/queue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "instances/job/words.hpp"

namespace snug::web {
namespace {

constexpr std::size_t kMostJobs = 1000;
/// How long a search may take to heed Stop.
constexpr std::chrono::seconds kGrace(20);

void finish(QueuedJob& job, State state) {
  job.ended = Clock::now();
  job.state = state;
}

}  // namespace

std::string QueuedJob::status() const {
  constexpr std::array kNames{"queued", "running", "done", "failed", "cancelled"};
  const State now = state;
  return fmt::format(R"({{"id": "{}", "state": "{}", "has_result": {}, {}{}}})", folder->id(),
                     kNames[static_cast<int>(now)], std::filesystem::exists(*folder / kResult),
                     description.substr(1, description.rfind('}') - 1),
                     now == State::Failed ? fmt::format(R"(, "error": {})", trimmed(error)) : "");
}

Queue::Queue(const Limits& limits) : limits_(limits) {
  for (int i = 0; i < limits.workers; ++i)
    workers_.emplace_back([this](const std::stop_token& closing) { work(closing); });
}

Queue::~Queue() {
  for (std::jthread& worker : workers_) worker.request_stop();
}

std::shared_ptr<QueuedJob> Queue::add(std::unique_ptr<Folder> folder, std::string description) {
  const bool solved = std::filesystem::exists(*folder / kResult);
  const std::scoped_lock lock(mutex_);
  if (!solved && running_ + std::ssize(waiting_) >= limits_.workers + limits_.queue) throw busy("its queue is full");
  expire();
  auto job = std::make_shared<QueuedJob>();
  job->folder = std::move(folder);
  job->description = std::move(description);
  jobs_[job->folder->id()] = job;
  solved ? finish(*job, State::Done) : waiting_.push_back(job);
  arrived_.notify_one();
  return job;
}

std::shared_ptr<QueuedJob> Queue::find(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto found = jobs_.find(id);
  if (found == jobs_.end()) throw not_found("job");
  return found->second;
}

void Queue::stop(const std::shared_ptr<QueuedJob>& job, Order order) {
  const std::scoped_lock lock(mutex_);
  job->order = std::max(job->order.load(), order);
  if (std::erase(waiting_, job) != 0) finish(*job, State::Cancelled);
}

void Queue::remove(const std::shared_ptr<QueuedJob>& job) {
  const std::scoped_lock lock(mutex_);
  stop(job, Order::Kill);
  jobs_.erase(job->folder->id());
}

void Queue::expire() {
  const std::scoped_lock lock(mutex_);
  const auto end_of = [](const auto& entry) {
    return entry.second->over() ? entry.second->ended : Clock::time_point::max();
  };
  const auto long_ago = Clock::now() - std::chrono::seconds(limits_.keep_seconds);
  std::erase_if(jobs_, [&](const auto& entry) { return end_of(entry) < long_ago; });
  if (jobs_.size() >= kMostJobs + limits_.workers + limits_.queue)
    jobs_.erase(std::ranges::min_element(jobs_, {}, end_of));
}

void Queue::work(const std::stop_token& closing) {
  std::unique_lock lock(mutex_);
  while (arrived_.wait(lock, closing, [&] { return !waiting_.empty(); }) && !closing.stop_requested()) {
    const std::shared_ptr<QueuedJob> job = std::move(waiting_.front());
    waiting_.pop_front();
    job->state = State::Running;
    ++running_;
    lock.unlock();
    try {
      run(*job, closing);
    } catch (const std::exception& error) {
      job->error = ApiError(500, "failed", error.what()).what();
    }
    lock.lock();
    --running_;
    finish(*job, job->order == Order::Kill ? State::Cancelled : job->error.empty() ? State::Done : State::Failed);
  }
}

void Queue::run(QueuedJob& job, const std::stop_token& closing) const {
  std::chrono::seconds stop_at(limits_.job_seconds);
  bool overdue = false;
  const auto error = run_child("solve", *job.folder, limits_.memory_megabytes, [&](std::chrono::seconds age) {
    if (job.order == Order::Stop) stop_at = std::min(stop_at, age);
    overdue = age > stop_at + kGrace;
    if (overdue || job.order == Order::Kill || closing.stop_requested()) return Order::Kill;
    return age >= stop_at ? Order::Stop : Order::GoOn;
  });
  // A search that did not heed Stop has still left its best layout.
  if (error && !(overdue && std::filesystem::exists(*job.folder / kResult))) job.error = error->what();
}

}  // namespace snug::web
