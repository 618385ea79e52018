#include "engine/web/http/server.hpp"

#include <httplib.h>

#include "instances/job/words.hpp"

namespace snug::web {
namespace {

/// A stalled client costs only a thread that sleeps. Each may hold a file too, and `select` takes 1,024 in all.
constexpr int kThreads = 448;
constexpr std::size_t kLongestPath = 1024;

/// A thread for each connection, so that an idle server holds no stacks. Beyond the limit, clients wait to be accepted.
class Connections : public httplib::TaskQueue {
 public:
  /// It is `void` before version 0.15 of the library, and `bool` from then on.
  using Accepted = decltype(std::declval<httplib::TaskQueue&>().enqueue({}));

  Accepted enqueue(std::function<void()> serve) override {
    std::thread([serve = std::move(serve), seat = seat()] { serve(); }).detach();
    return static_cast<Accepted>(true);
  }

  void shutdown() override {
    std::vector<std::shared_ptr<void>> all(kThreads);
    for (auto& taken : all) taken = seat();
  }

 private:
  std::shared_ptr<void> seat() {
    std::shared_ptr<void> taken;
    while (!taken) taken = seats_.take(std::chrono::seconds(60));
    return taken;
  }

  Seats seats_{kThreads};
};

void send_error(httplib::Response& response, const ApiError& error) {
  response.status = error.status;
  if (error.status == 503) response.set_header("Retry-After", "2");
  if (error.status == 405) response.set_header("Allow", error.allowed);
  if (error.status == 401) response.set_header("WWW-Authenticate", "Bearer");
  response.set_content("{\"error\": " + std::string(trimmed(error.what())) + "}\n", "application/json");
}

/// Runs before any of the body is read.
void admit(const Guard& guard, httplib::Request& request) {
  // The library would spend seconds on Brotli, and does not check ranges.
  request.headers.erase("Accept-Encoding");
  request.ranges.clear();
  guard.check_site(request.get_header_value("Host"),
                   request.has_header("Origin") ? std::optional(request.get_header_value("Origin")) : std::nullopt);
  // The pages hold no secret, and must load in order to ask for the token.
  if (request.path.starts_with("/api/")) guard.check_token(request.get_header_value("Authorization"));
  if (!request.path.starts_with('/') || request.path.size() > kLongestPath) throw not_found("address");
  const std::string& method = request.method;
  if (method != "GET" && method != "HEAD" && method != "POST" && method != "PUT" && method != "DELETE")
    throw bad_method(methods_at(request.path));
  if (request.is_multipart_form_data())
    throw ApiError(400, "bad_input", "Send the file itself as the body, and no multipart form.");
}

void respond(Api& api, const httplib::Request& request, httplib::Response& response,
             const httplib::ContentReader* reader) {
  const auto read_body = [&](const Sink& sink) {
    if (reader == nullptr || (!request.has_header("Content-Length") && !request.has_header("Transfer-Encoding")))
      return true;
    return (*reader)([&](const char* bytes, std::size_t count) { return sink({bytes, count}); });
  };
  Reply reply =
      api.answer({request.method == "HEAD" ? "GET" : request.method, request.path, request.params, read_body});
  response.status = reply.status;
  if (!reply.warnings.empty()) response.set_header("Snug-Warnings", reply.warnings);
  if (!reply.stream) {
    if (!reply.body.empty()) response.set_content(reply.body, reply.type);
    return;
  }
  response.set_chunked_content_provider(
      reply.type, [stream = std::move(reply.stream)](std::size_t /*offset*/, httplib::DataSink& sink) {
        if (!stream([&](std::string_view bytes) { return sink.write(bytes.data(), bytes.size()); })) return false;
        sink.done();
        return true;
      });
}

void add_handlers(httplib::Server& server, Api& api, const Guard& guard) {
  using Outcome = httplib::Server::HandlerResponse;
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& /*response*/) {
    admit(guard, const_cast<httplib::Request&>(request));
    return Outcome::Unhandled;
  });
  server.Get(".*", [&](const httplib::Request& request, httplib::Response& response) {
    respond(api, request, response, nullptr);
  });
  // With a reader, bodies go to disk as they come. `.` would not match a line break, and the library would then
  // read the body into memory.
  const std::string any = R"([\s\S]*)";
  const httplib::Server::HandlerWithContentReader with_body =
      [&](const httplib::Request& request, httplib::Response& response, const httplib::ContentReader& reader) {
        respond(api, request, response, &reader);
      };
  server.Post(any, with_body).Put(any, with_body).Delete(any, with_body);
  server.set_exception_handler(
      [](const httplib::Request& /*request*/, httplib::Response& response, const std::exception_ptr& thrown) {
        try {
          std::rethrow_exception(thrown);
        } catch (const ApiError& error) {
          send_error(response, error);
        } catch (const std::exception& error) {
          send_error(response, {500, "failed", error.what()});
        }
      });
}

}  // namespace

struct HttpServer::Parts {
  httplib::Server server;
  int socket = -1;
  std::jthread listener;
};

HttpServer::HttpServer(Api& api, const Guard& guard) : parts_(std::make_unique<Parts>()) {
  httplib::Server& server = parts_->server;
  add_handlers(server, api, guard);
  server.new_task_queue = [] { return new Connections; };
  // One request to a connection: the unread body of a refused request must never be taken for the next one.
  server.set_keep_alive_max_count(1).set_tcp_nodelay(true).set_read_timeout(20).set_write_timeout(20);
  // The default, SO_REUSEPORT, would let a second server share the port in silence.
  server.set_socket_options([this](int socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    parts_->socket = socket;
  });
  server.set_default_headers(
      {{"Content-Security-Policy",
        "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cross-Origin-Resource-Policy", "same-origin"},
       {"Referrer-Policy", "same-origin"},
       {"Cache-Control", "no-store"}});
}

HttpServer::~HttpServer() { parts_->server.stop(); }

std::optional<int> HttpServer::listen(const std::string& address, int port) {
  httplib::Server& server = parts_->server;
  const int bound = port == 0 ? server.bind_to_any_port(address) : server.bind_to_port(address, port) ? port : -1;
  if (bound < 0) return std::nullopt;
  // With the library's backlog of 5, a page's sixth connection would wait a second.
  ::listen(parts_->socket, SOMAXCONN);
  parts_->listener = std::jthread([&server] { server.listen_after_bind(); });
  // Before that, `stop` would do nothing.
  while (!server.is_running()) std::this_thread::yield();
  return bound;
}

}  // namespace snug::web
