#include "engine/web/http/listener.hpp"

#include <malloc.h>

#include <csignal>

#include "engine/flags/terminal.hpp"
#include "engine/web/http/server.hpp"
#include "instances/error.hpp"

namespace snug::web {
namespace {

int listen(HttpServer& server, const std::string& address, const Arguments& arguments) {
  const auto asked = arguments.whole("--port", 0, 65535);
  const int wanted = static_cast<int>(asked.value_or(kDefaultPort));
  auto port = server.listen(address, wanted);
  if (!port && !asked) port = server.listen(address, 0);
  if (!port) refuse("cannot listen on port {} of {}; it may be in use, and --port 0 takes a free one", wanted, address);
  return *port;
}

}  // namespace

Exit serve_http(const Arguments& arguments, const Limits& limits) {
  const std::string address = arguments.text("--host").value_or("127.0.0.1");
  const char* inherited = std::getenv("SNUG_TOKEN");
  const std::string token = arguments.text("--token").value_or(inherited != nullptr ? inherited : "");
  const Guard guard(address, token, arguments.all("--allow-host"));
  // Unlike a search, a server should give memory back.
  mallopt(M_MMAP_THRESHOLD, 128 << 10);
  mallopt(M_TRIM_THRESHOLD, 128 << 10);
  mallopt(M_ARENA_MAX, 1);
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&endings, signal);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::signal(SIGCHLD, SIG_DFL);

  Api api(limits);
  HttpServer server(api, guard);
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

}  // namespace snug::web
