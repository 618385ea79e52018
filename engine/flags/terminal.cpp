#include "engine/flags/terminal.hpp"

#include <fmt/format.h>

#include <csignal>
#include <cstring>
#include <ctime>

#include "engine/output/summary.hpp"

namespace snug {
namespace {

std::atomic<bool> interrupted = false;

/// The first Ctrl-C ends the search with the best layout so far, and a later one ends the program. One that follows
/// at once does not count, since `timeout` and some shells send every signal twice.
void on_interrupt(int signal) {
  static std::atomic<std::time_t> first = 0;
  std::time_t earlier = 0;
  const std::time_t now = std::time(nullptr);
  if (!first.compare_exchange_strong(earlier, now) && now - earlier > 1) std::_Exit(128 + signal);
  interrupted = true;
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return interrupted;
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error(fmt::format("standard output cannot be written: {}", std::strerror(errno)));
  }
}

void tell(std::string_view text) { std::fputs(printable(text).c_str(), stderr); }

}  // namespace snug
