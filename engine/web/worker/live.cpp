#include "engine/web/worker/live.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <utility>

#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/web/jobs/child.hpp"

namespace snug::web {
namespace {

using namespace std::chrono_literals;

/// These files need not outlast the machine, so nothing waits for the disk.
void put(const Path& path, const char* mode, std::string_view content) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  const bool written = file != nullptr && std::fwrite(content.data(), 1, content.size(), file) == content.size();
  if (file == nullptr || std::fclose(file) != 0 || !written)
    throw std::system_error(errno, std::generic_category(), "a temporary file");
}

std::string event(std::string_view name, JsonWriter& data) {
  return fmt::format("event: {}\ndata: {}\n", name, data.end().finish());
}

}  // namespace

void replace_file(const Path& path, std::string_view content) {
  const Path draft = path.string() + ".part";
  put(draft, "wb", content);
  std::filesystem::rename(draft, path);
}

LiveReport::LiveReport(Path folder, Budget::Clock::time_point start) : folder_(std::move(folder)), start_(start) {
  JsonWriter out;
  publish(event("start", out.inline_object()), nullptr);
  publisher_ = std::jthread([this](const std::stop_token& stop) { keep_publishing(stop); });
}

double LiveReport::seconds() const { return std::chrono::duration<double>(Budget::Clock::now() - start_).count(); }

void LiveReport::add(Thinned& kind, std::string event) {
  kind.held = std::move(event);
  if (++kind.seen < kind.next) return;
  kind.next = kind.seen + 1 + kind.seen / 100;
  unsent_ += std::exchange(kind.held, {});
}

void LiveReport::update(const Progress& progress) {
  JsonWriter out;
  out.inline_object().key("seconds").real(seconds()).key("source").string(progress.source);
  if (progress.value) out.key("value").number(*progress.value);
  if (progress.bound) out.key("bound").number(*progress.bound);
  if (progress.total) out.key("total").number(*progress.total);
  const bool step = progress.readings.empty();
  if (!step) {
    out.key("readings").object();
    for (const auto& [name, reading] : progress.readings) {
      if (std::isfinite(reading)) out.key(name).real(reading);
    }
    out.end();
  }
  // Each layout is taken, since none may follow for a long time. It is the writing that is held back.
  std::optional<Result> layout;
  if (step && progress.result) {
    layout = progress.result();
    layout->stopped = Stopped::Interrupt;
  }
  const std::scoped_lock lock(mutex_);
  add(step ? steps_ : readings_, event("progress", out));
  if (layout) unsent_layout_ = std::move(layout);
}

void LiveReport::keep_publishing(const std::stop_token& stop) try {
  for (auto next = Budget::Clock::now(); !stop.stop_requested(); std::this_thread::sleep_for(5ms)) {
    const auto now = Budget::Clock::now();
    if (now < next) continue;
    std::unique_lock lock(mutex_);
    const std::string events = std::exchange(unsent_, {}) + std::exchange(steps_.held, {});
    const std::optional<Result> layout = std::exchange(unsent_layout_, {});
    lock.unlock();
    if (!events.empty() || layout) publish(events, layout ? &*layout : nullptr);
    if (layout) next = now + std::max<Budget::Clock::duration>(150ms, 10 * (Budget::Clock::now() - now));
  }
} catch (const std::exception&) {
  // The search goes on without a live picture. If the fault lasts, `finish` reports it.
  return;
}

void LiveReport::publish(const std::string& events, const Result* result) {
  if (result == nullptr) return put(folder_ / kEvents, "ab", events);
  replace_file(folder_ / kResult, result_json(*result));
  JsonWriter out;
  out.inline_object().key("seconds").real(seconds()).key("headline").string(headline(*result));
  put(folder_ / kEvents, "ab", events + event("result", out));
}

void LiveReport::finish(const Result& result) {
  publisher_.request_stop();
  publisher_.join();
  publish(unsent_ + steps_.held + readings_.held, &result);
}

}  // namespace snug::web
