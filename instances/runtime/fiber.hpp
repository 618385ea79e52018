#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "instances/runtime/portfolio.hpp"

namespace snug {

/// A search on a stack of its own, which runs only while someone waits in `run`.
class Fiber : private Pacer {
 public:
  Fiber(Portfolio::Search search, const Incumbent& best) : search_(std::move(search)), best_(best.snapshot()) {}
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber() override;

  /// Lets the search go on until `turn` is used up or its incumbent is solved. Rethrows its failure.
  void run(Budget& turn);

  [[nodiscard]] Incumbent& best() { return best_; }
  [[nodiscard]] bool finished() const { return finished_; }

 private:
  void charge(Work work) override;
  [[nodiscard]] Work turn_left() const override { return closing_ ? 0 : turn_->left(); }
  [[nodiscard]] Halt signal() const override { return closing_ ? Halt::Cancelled : turn_->signal(); }
  void pass_to(bool search);
  void live();

  Portfolio::Search search_;
  Incumbent best_;
  Budget* turn_ = nullptr;
  bool closing_ = false;
  bool finished_ = false;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable passed_;
  bool search_runs_ = false;
  std::thread thread_;
};

}  // namespace snug
