#include "engine/lab/run/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <utility>

#include "engine/output/files.hpp"
#include "engine/process_limits.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

constexpr Count kMegabyte = 1 << 20;
constexpr Count kLongestOutput = 1024 * kMegabyte;
constexpr Count kErrorTail = 300;

sigset_t child_signal() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  return signals;
}

/// The watcher enforces the caps. These wider ones also hold between its looks, and for what it cannot see.
void set_backstops(Caps caps) {
  confine_to(2 * caps.memory_mb + 1024);
  lower_limit(RLIMIT_CPU, static_cast<rlim_t>(caps.seconds + 5) * std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
}

double seconds_of(timeval time) { return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec); }

double seconds_of(const rusage& usage) { return seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime); }

/// Waits for a child, or for one of a group if `id` is negative, and adds what it took. Says whether there was one.
bool reap(pid_t id, int* status, Ending& ending) {
  rusage usage{};
  if (wait4(id, status, 0, &usage) <= 0) return false;
  ending.cpu_seconds += seconds_of(usage);
  ending.peak_mb = std::max(ending.peak_mb, static_cast<double>(usage.ru_maxrss) / 1024);
  return true;
}

}  // namespace

double cpu_seconds_so_far() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    if (rusage usage{}; getrusage(who, &usage) == 0) seconds += seconds_of(usage);
  }
  return seconds;
}

std::string Ending::account() const {
  const std::string how = cause == Cause::Signal ? strsignal(code) : fmt::format("exit status {}", code);
  return last_error.empty() ? how : fmt::format("{}: {}", how, last_error);
}

Process::Process(const std::function<int()>& body, Caps caps, Role role) : caps_(caps), role_(role) {
  const sigset_t signals = child_signal();
  std::signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  // What a leader leaves behind then becomes ours, so that its time can be counted.
  if (role == Role::Leader) prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t parent = getpid();
  id_ = fork();
  if (id_ < 0) throw std::runtime_error(fmt::format("a run cannot be started: {}", std::strerror(errno)));
  // Both do it, so that it is done whichever goes on first.
  if (role == Role::Leader) setpgid(id_, id_);
  if (id_ != 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  for (const int signal : {SIGINT, SIGTERM, SIGPIPE}) std::signal(signal, SIG_DFL);
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(out_.descriptor(), STDOUT_FILENO);
  dup2(err_.descriptor(), STDERR_FILENO);
  set_backstops(caps);
  _exit(body());
}

Process::~Process() {
  if (id_ == 0) return;
  stop();
  waitpid(id_, nullptr, 0);
}

void Process::stop() const { kill(role_ == Role::Leader ? -id_ : id_, SIGKILL); }

double Process::resident_mb() const {
  const int file = open(fmt::format("/proc/{}/statm", id_).c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const std::string sizes = read_part(file, 0, 64);
  close(file);
  const double pages = std::strtod(sizes.c_str() + std::min(sizes.find(' '), sizes.size()), nullptr);
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / kMegabyte;
}

std::optional<Ending> Process::poll() {
  Ending ending;
  ending.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  // It is not reaped yet, so that its id cannot pass to a stranger before its group is stopped.
  siginfo_t state{};
  waitid(P_PID, id_, &state, WEXITED | WNOHANG | WNOWAIT);
  const bool running = state.si_pid == 0;
  const auto cap = static_cast<double>(caps_.memory_mb);
  const bool swollen = running && resident_mb() > cap;
  if (running && !swollen && ending.seconds < caps_.seconds) return std::nullopt;

  stop();
  int status = 0;
  const pid_t id = std::exchange(id_, 0);
  reap(id, &status, ending);
  for (bool more = role_ == Role::Leader; more;) more = reap(-id, nullptr, ending);
  ending.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  ending.cause = swollen || ending.peak_mb > cap ? Ending::Cause::Memory
                 : WIFEXITED(status)             ? Ending::Cause::Exit
                 : running                       ? Ending::Cause::Time
                                                 : Ending::Cause::Signal;
  if (ending.cause == Ending::Cause::Exit)
    ending.out = read_part(out_.descriptor(), 0, std::min(out_.size(), kLongestOutput));
  const std::string errors = read_part(err_.descriptor(), std::max<Count>(0, err_.size() - kErrorTail), kErrorTail);
  const std::string_view lines = trimmed(errors);
  ending.last_error = lines.substr(lines.rfind('\n') + 1);
  return ending;
}

Ending Process::wait(const std::function<bool()>& give_up) {
  for (;; await_children()) {
    if (give_up()) caps_.seconds = 0;
    if (auto ending = poll()) return std::move(*ending);
  }
}

void await_children() {
  const sigset_t signals = child_signal();
  const timespec patience{0, 25'000'000};
  sigtimedwait(&signals, nullptr, &patience);
}

int become(std::vector<std::string> words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  execvp(pointers.front(), pointers.data());
  write_whole(STDERR_FILENO, fmt::format("{}: {}\n", words.front(), std::strerror(errno)));
  return 127;
}

}  // namespace snug::lab
