#include "engine/cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <condition_variable>

#include "instances/read/json.hpp"

namespace snug {

ProgressLine::ProgressLine(Budget::Clock::time_point start, bool traced) : start_(start), traced_(traced) {
  if (isatty(STDERR_FILENO) != 0) drawer_ = std::jthread([this](const std::stop_token& stop) { keep_drawing(stop); });
}

void ProgressLine::keep_drawing(const std::stop_token& stop) {
  std::condition_variable_any never;
  std::unique_lock lock(mutex_);
  while (!never.wait_for(lock, stop, std::chrono::milliseconds(200), [&] { return stop.stop_requested(); })) {
    std::fputs(fmt::format("\r\x1b[K{:5.1f} s {} (Ctrl-C keeps the best so far)", seconds(), figures_).c_str(), stderr);
  }
  std::fputs("\r\x1b[K", stderr);
}

void ProgressLine::update(const Progress& progress) {
  if (drawer_.joinable() && progress.value && progress.bound) {
    const std::scoped_lock lock(mutex_);
    figures_ = fmt::format(" best {}, bound {} ", progress.value->text(), progress.bound->text());
    if (progress.total) figures_ += fmt::format("(total {}) ", progress.total->text());
  }
  if (!traced_) return;
  JsonWriter out;
  out.inline_object().key("seconds").real(seconds()).key("source").string(progress.source);
  if (progress.value) out.key("value").number(*progress.value);
  if (progress.bound) out.key("bound").number(*progress.bound);
  if (progress.total) out.key("total").number(*progress.total);
  for (const auto& [name, reading] : progress.readings) out.key(name).real(reading);
  trace_ += out.end().finish();
}

}  // namespace snug
