#include "engine/web/serve.hpp"

#include <fmt/format.h>

#include <array>

#include "engine/web/http/listener.hpp"
#include "engine/web/worker/tasks.hpp"

namespace snug {
namespace {

using web::Limits;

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

Exit run_serve(const Arguments& arguments) {
  const Limits limits = limits_from(arguments);
  if (const auto task = arguments.text("--task")) return web::run_task(*task, limits.memory_megabytes);
  return web::serve_http(arguments, limits);
}

}  // namespace

Subcommand serve_command() {
  Flags limits;
  for (const LimitFlag& flag : kLimitFlags)
    limits.push_back({flag.name, flag.type, fmt::format("{}; the default is {}", flag.help, Limits().*flag.field)});
  const Flags place{
      {"--port", "N", fmt::format("The default is {}, or a free one if that is taken", web::kDefaultPort)},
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
