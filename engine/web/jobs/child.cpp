#include "engine/web/jobs/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <thread>

#include "engine/flags/arguments.hpp"
#include "instances/read/text_file.hpp"

namespace snug::web {
namespace {

/// Returns the process, or a negative error number.
pid_t spawn(const std::string& task, const Folder& folder, int megabytes) {
  const std::string memory = std::to_string(megabytes);
  const std::array<const char*, 7> words{"snug", "serve", "--task", task.c_str(), "--memory", memory.c_str(), nullptr};
  const Path uploads = folder / kUploads;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  posix_spawn_file_actions_addchdir_np(&files, uploads.c_str());
  // An early Stop waits until the child is ready for it, and the terminal's Ctrl-C reaches the server alone.
  sigset_t held;
  sigemptyset(&held);
  sigaddset(&held, SIGINT);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &held);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error =
      posix_spawn(&child, "/proc/self/exe", &files, &attributes, const_cast<char* const*>(words.data()), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error == 0 ? child : -error;
}

}  // namespace

std::optional<ApiError> run_child(const std::string& task, const Folder& folder, int megabytes,
                                  const std::function<Order(std::chrono::seconds)>& order) {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = spawn(task, folder, megabytes);
  if (child < 0) return ApiError(500, "failed", fmt::format("No process could be started: {}.", std::strerror(-child)));
  Order last = Order::GoOn;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const auto age = std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
    if (const Order now = order(age); now > last) {
      kill(child, now == Order::Stop ? SIGINT : SIGKILL);
      last = now;
    }
    std::this_thread::sleep_for(age < 1s ? 2ms : 20ms);
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return std::nullopt;
  if (WIFEXITED(status) && std::filesystem::exists(folder / kError))
    return ApiError(WEXITSTATUS(status) == static_cast<int>(Exit::BadInput) ? 400 : 500, read_bytes(folder / kError));
  if (last == Order::Kill) return ApiError(500, "failed", "The work took too long, and was ended.");
  return ApiError(500, "failed",
                  fmt::format("The work ended with {} {}. It may have needed more than its {} MB of memory.",
                              WIFEXITED(status) ? "status" : "signal",
                              WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), megabytes));
}

}  // namespace snug::web
