#include "instances/runtime/budget.hpp"

#include <utility>

#include <algorithm>

namespace snug {

Halt Budget::signal() const {
  if (pacer_ != nullptr) return pacer_->signal();
  if (interrupt_ != nullptr && *interrupt_) return Halt::Interrupt;
  if (deadline_ && Clock::now() >= *deadline_) return Halt::Time;
  return cancel_ != nullptr && *cancel_ ? Halt::Cancelled : Halt::None;
}

void Budget::poll() {
  next_poll_ = spent_ + 100 * kMicro;
  if (pacer_ != nullptr) pacer_->charge(spent_ - std::exchange(paced_, spent_));
  if (halt_ == Halt::None) halt_ = signal();
  if (halt_ == Halt::None && obsolete_ && obsolete_()) halt_ = Halt::Cancelled;
  clock_decided_ = clock_decided_ || halt_ == Halt::Time || halt_ == Halt::Interrupt;
}

bool Budget::overdue() {
  // A small job finishes within this, and loses nothing.
  constexpr std::chrono::milliseconds kGrace(150);
  poll();
  return halt_ == Halt::Interrupt ||
         (halt_ == Halt::Time && (!last_deadline_ || Clock::now() >= *last_deadline_ + kGrace));
}

Budget Budget::slice(Work work, const std::atomic<bool>* cancel) const {
  Budget part(std::min(work, left()), deadline_, interrupt_);
  part.cancel_ = cancel != nullptr ? cancel : cancel_;
  part.last_deadline_ = last_deadline_;
  part.pacer_ = pacer_;
  part.obsolete_ = obsolete_;
  return part;
}

Budget Budget::until(std::function<bool()> obsolete) const {
  Budget part = slice(kUnlimited);
  part.obsolete_ = [outer = obsolete_, inner = std::move(obsolete)] { return inner() || (outer && outer()); };
  return part;
}

Budget Budget::share(double fraction) const {
  return counted() ? slice(static_cast<Work>(static_cast<double>(left()) * fraction)) : share_of_both(fraction);
}

Budget Budget::share_of_both(double fraction) const {
  Budget part = counted() ? share(fraction) : slice(kUnlimited);
  if (const auto now = Clock::now(); deadline_ && now < *deadline_)
    part.deadline_ = now + std::chrono::duration_cast<Clock::duration>((*deadline_ - now) * fraction);
  return part;
}

void Budget::absorb(const Budget& slice) {
  spent_ += slice.spent_;
  paced_ += slice.paced_;
  clock_decided_ = clock_decided_ || slice.clock_decided_;
  if (slice.halt_ != Halt::None || spent_ >= next_poll_) poll();
}

}  // namespace snug
