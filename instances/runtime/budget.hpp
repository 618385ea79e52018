#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

namespace snug {

/// Counted work. Each method charges about one unit for what takes a nanosecond, but never looks at a clock to do so.
using Work = std::int64_t;
constexpr Work kMicro = 1'000;
constexpr Work kMilli = 1'000'000;
constexpr Work kUnlimited = std::numeric_limits<Work>::max() / 4;

enum class Halt { None, Time, Interrupt, Cancelled };

/// Lets a search be paused from inside its budget, so that it can be written as a plain loop.
class Pacer {
 public:
  virtual ~Pacer() = default;
  /// Waits for the next turn if this one is used up.
  virtual void charge(Work work) = 0;
  [[nodiscard]] virtual Work turn_left() const = 0;
  [[nodiscard]] virtual Halt signal() const = 0;
};

/// Counted work, a deadline and a stop flag. One thread uses it; tasks get slices of their own.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Budget(Work work = kUnlimited, std::optional<Clock::time_point> deadline = {},
                  const std::atomic<bool>* interrupt = nullptr)
      : limit_(work), deadline_(deadline), last_deadline_(deadline), interrupt_(interrupt) {}
  explicit Budget(Pacer& pacer) : limit_(kUnlimited), pacer_(&pacer) {}

  /// Charges `work`, and says whether to go on.
  bool spend(Work work) {
    spent_ += work;
    if (spent_ >= next_poll_) poll();
    return spent_ < limit_ && halt_ == Halt::None;
  }

  /// Whether to stop, by a fresh look at the clock and the flags.
  bool exhausted() {
    poll();
    return !spend(0);
  }

  /// What the clock and the flags say. Any thread may ask.
  [[nodiscard]] Halt signal() const;
  /// Whether the clock or a flag has cut some work short.
  [[nodiscard]] Halt halt() const { return halt_; }
  /// Whether Ctrl-C was pressed, or the time of the whole job ran out a while ago. A first layout is then hurried.
  bool overdue();
  /// Whether the clock or Ctrl-C had a say in any part of the work, so that another run may end otherwise.
  [[nodiscard]] bool clock_decided() const { return clock_decided_; }
  [[nodiscard]] Work spent() const { return spent_; }
  [[nodiscard]] Work left() const { return spent_ < limit_ ? limit_ - spent_ : 0; }
  [[nodiscard]] bool counted() const { return limit_ < kUnlimited / 2; }

  /// At most `work` of what is left. Charge it back with `absorb`.
  [[nodiscard]] Budget slice(Work work, const std::atomic<bool>* cancel = nullptr) const;
  /// All that is left, until `obsolete` says that the question no longer matters.
  [[nodiscard]] Budget until(std::function<bool()> obsolete) const;
  /// What can be spent before the next pause.
  [[nodiscard]] Work turn_left() const { return pacer_ != nullptr ? pacer_->turn_left() : left(); }
  /// That share of the work that is left, or of the time if work is not counted.
  [[nodiscard]] Budget share(double fraction) const;
  /// That share of both, for a part of a job that must leave the other parts their time.
  [[nodiscard]] Budget share_of_both(double fraction) const;
  void absorb(const Budget& slice);

  /// Runs `step` on a part of this budget, and charges it.
  template <class Step>
  auto within(Budget part, const Step& step) {
    const Charge charge{*this, part};
    return step(part);
  }
  template <class Step>
  auto within(Work work, const Step& step) {
    return within(slice(work), step);
  }

 private:
  struct Charge {
    Budget& whole;
    Budget& part;
    ~Charge() { whole.absorb(part); }
  };

  void poll();

  Work limit_;
  Work spent_ = 0;
  Work next_poll_ = 0;
  std::optional<Clock::time_point> deadline_;
  std::optional<Clock::time_point> last_deadline_;  // of the budget that this is a part of
  const std::atomic<bool>* interrupt_ = nullptr;
  Pacer* pacer_ = nullptr;
  Work paced_ = 0;  // the part of `spent_` that the pacer knows of
  std::function<bool()> obsolete_;
  const std::atomic<bool>* cancel_ = nullptr;
  Halt halt_ = Halt::None;
  bool clock_decided_ = false;
};

}  // namespace snug
