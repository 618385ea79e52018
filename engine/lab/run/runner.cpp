#include "engine/lab/run/runner.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <cmath>
#include <list>
#include <thread>

#include "engine/flags/terminal.hpp"
#include "engine/lab/run/attempt.hpp"
#include "engine/lab/run/machine.hpp"
#include "engine/lab/run/outside.hpp"

namespace snug::lab {
namespace {

std::string duration_text(double seconds) {
  const auto whole = static_cast<Count>(std::ceil(seconds));
  if (whole < 100) return fmt::format("{} s", whole);
  const Count minutes = (whole + 30) / 60;
  return minutes < 100 ? fmt::format("{} min", minutes) : fmt::format("{} h {:02} min", minutes / 60, minutes % 60);
}

/// Redraws one line on a terminal, and elsewhere writes a line now and then.
class Tracker {
 public:
  Tracker(int earlier, int planned) : earlier_(earlier), planned_(planned) {}
  Tracker(const Tracker&) = delete;
  Tracker& operator=(const Tracker&) = delete;
  ~Tracker() { clear_progress(); }

  void count(const Row& row) {
    ++done_;
    solved_ += row.solved() ? 1 : 0;
    failed_ += row.failed() ? 1 : 0;
  }
  [[nodiscard]] int done() const { return done_; }

  void show() {
    const double seconds = std::chrono::duration<double>(Budget::Clock::now() - start_).count();
    if (seconds - shown_ < (terminal_ ? 0.2 : std::max(10.0, seconds / 10))) return;
    shown_ = seconds;
    std::string line = fmt::format("{} of {} runs, {} solved", earlier_ + done_, earlier_ + planned_, solved_);
    if (earlier_ > 0) line += " since resuming";
    if (failed_ > 0) line += fmt::format(", {} failed", failed_);
    line += fmt::format("; {} so far", duration_text(seconds));
    if (done_ > 0) line += fmt::format(", about {} left", duration_text(seconds * (planned_ - done_) / done_));
    clear_progress();
    tell(terminal_ ? line : line + '\n');
  }

 private:
  int earlier_, planned_;
  int done_ = 0, solved_ = 0, failed_ = 0;
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  Budget::Clock::time_point start_ = Budget::Clock::now();
  double shown_ = 0;
};

/// A run that is under way. The process is declared last, so that it ends before its folder goes.
struct Slot {
  const Instance* instance;
  Row row;
  std::optional<TemporaryFolder> folder;
  std::optional<Process> process;
};

void start(const Experiment& experiment, Slot& slot) {
  const Variant& variant = *slot.row.variant;
  if (!variant.solver.empty()) slot.folder.emplace();
  // A run's peak memory includes what the harness holds when it forks.
  malloc_trim(0);
  // A run stops itself, and stops its outside solver, before the harness has to.
  slot.process.emplace(
      [&] {
        return attempt(experiment.instances.text_of(*slot.instance), slot.row, slot.folder ? slot.folder->path() : "");
      },
      Caps{with_grace(variant.seconds) + 2, variant.memory_mb}, Process::Role::Leader);
}

}  // namespace

void clear_progress() {
  if (isatty(STDERR_FILENO) != 0) std::fputs("\r\x1b[K", stderr);
}

int run_all(const Experiment& experiment, std::span<const Run> runs, int earlier, int at_once,
            const std::atomic<bool>& interrupt, const std::function<void(const Row&)>& keep) {
  const auto machine = std::make_shared<const Machine>(this_machine());
  Tracker tracker(earlier, size_of(runs));
  std::list<Slot> slots;
  const auto finish = [&](Slot& slot) {
    const std::optional<Ending> ending = slot.process->poll();
    if (!ending) return false;
    conclude(experiment.instances.text_of(*slot.instance), *ending, slot.row);
    if (slot.row.outcome == Outcome::Crashed) {
      // A scheduler signals every process of a job, in any order. A run that died of that is no crash.
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      if (interrupt) return true;
    }
    keep(slot.row);
    tracker.count(slot.row);
    return true;
  };
  while (!interrupt && !(runs.empty() && slots.empty())) {
    for (; !runs.empty() && size_of(slots) < at_once; runs = runs.subspan(1)) {
      Slot& slot = slots.emplace_back();
      slot.instance = runs.front().instance;
      slot.row = experiment.blank_row(runs.front());
      slot.row.machine = machine;
      start(experiment, slot);
    }
    await_children();
    slots.remove_if(finish);
    tracker.show();
  }
  return tracker.done();
}

}  // namespace snug::lab
