#include "engine/web/serve.hpp"

#include <malloc.h>

#include <array>
#include <csignal>

#include "engine/flags/terminal.hpp"
#include "engine/web/http/server.hpp"
#include "engine/web/worker/tasks.hpp"
#include "instances/error.hpp"

namespace snug {
namespace {

using web::Limits;

constexpr int kDefaultPort = 7684;

struct LimitFlag {
  const char *name, *type, *help;
  int Limits::*field;
  int least, most;
};

constexpr std::array<LimitFlag, 7> kLimitFlags{
    {{"--workers", "N", "Jobs that run at once", &Limits::workers, 1, 256},
     {"--queue", "N", "Jobs that may wait", &Limits::queue, 0, 10'000},
     {"--memory", "MB", "The most memory of one job", &Limits::memory_megabytes, 16, 1 << 24},
     {"--max-upload", "MB", "The largest file or request", &Limits::upload_megabytes, 1, 1 << 16},
     {"--max-disk", "MB", "Room for all uploads and results", &Limits::disk_megabytes, 1, 1 << 24},
     {"--max-time", "SECONDS", "A job is stopped after this long", &Limits::job_seconds, 1, 1 << 30},
     {"--keep", "SECONDS", "How long results and unused uploads stay", &Limits::keep_seconds, 1, 1 << 30}}};

Limits limits_from(const Arguments& arguments) {
  Limits limits;
  for (const LimitFlag& flag : kLimitFlags) {
    if (const auto value = arguments.whole(flag.name, flag.least, flag.most))
      limits.*flag.field = static_cast<int>(*value);
  }
  return limits;
}

int listen(web::HttpServer& server, const std::string& address, const Arguments& arguments) {
  const auto asked = arguments.whole("--port", 0, 65535);
  const int wanted = static_cast<int>(asked.value_or(kDefaultPort));
  auto port = server.listen(address, wanted);
  if (!port && !asked) port = server.listen(address, 0);
  if (!port) refuse("cannot listen on port {} of {}; it may be in use, and --port 0 takes a free one", wanted, address);
  return *port;
}

Exit run_serve(const Arguments& arguments) {
  const Limits limits = limits_from(arguments);
  if (const auto task = arguments.text("--task")) return web::run_task(*task, limits.memory_megabytes);
  const std::string address = arguments.text("--host").value_or("127.0.0.1");
  const char* inherited = std::getenv("SNUG_TOKEN");
  const std::string token = arguments.text("--token").value_or(inherited != nullptr ? inherited : "");
  const web::Guard guard(address, token, arguments.all("--allow-host"));
  // Unlike a search, a server should give memory back.
  mallopt(M_MMAP_THRESHOLD, 128 << 10);
  mallopt(M_TRIM_THRESHOLD, 128 << 10);
  mallopt(M_ARENA_MAX, 1);
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&endings, signal);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::signal(SIGCHLD, SIG_DFL);

  web::Api api(limits);
  web::HttpServer server(api, guard);
  const int port = listen(server, address, arguments);
  print(fmt::format("http://{}:{}/\n", address.find(':') == std::string::npos ? address : '[' + address + ']', port));
  tell("The workbench is at this address. Ctrl-C ends it.\n");
  const timespec pause{std::min(limits.keep_seconds, 10), 0};
  while (sigtimedwait(&endings, nullptr, &pause) < 0) {
    api.expire();
    malloc_trim(0);
  }
  api.close();
  return Exit::Success;
}

}  // namespace

Subcommand serve_command() {
  Flags limits;
  for (const LimitFlag& flag : kLimitFlags)
    limits.push_back({flag.name, flag.type, fmt::format("{}; the default is {}", flag.help, Limits().*flag.field)});
  const Flags place{{"--port", "N", fmt::format("The default is {}, or a free one if that is taken", kDefaultPort)},
                    {"--host", "ADDRESS", "Listen here instead of on 127.0.0.1; beyond loopback, that needs a token"},
                    {"--token", "TEXT", "What clients must send; SNUG_TOKEN keeps it out of the process list"},
                    {"--allow-host", "NAME", "A name that clients call this server by; may be repeated", kRepeated}};
  // A flag of no group is left out of the help.
  const Flags hidden = grouped("", {{"--task", "NAME", "How the server starts its child processes"}});
  return {"serve",
          "Start the workbench in the browser, and the HTTP API",
          "--port 8080",
          {},
          place + grouped("Limits", limits) + hidden,
          run_serve};
}

}  // namespace snug
