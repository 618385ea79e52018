#pragma once

#include <functional>
#include <span>

#include "engine/web/jobs/queue.hpp"
#include "engine/web/jobs/seats.hpp"
#include "engine/web/jobs/uploads.hpp"

namespace snug::web {

/// Takes the next bytes of a body. Says whether it wants more.
using Sink = std::function<bool(std::string_view)>;

struct Request {
  std::string method, path;
  std::multimap<std::string, std::string> query;
  /// Says whether the whole body came.
  std::function<bool(const Sink&)> read_body;
};

struct Reply {
  int status = 200;
  std::string type = "application/json";
  std::string body;
  /// In place of `body`. Says whether all was sent.
  std::function<bool(const Sink&)> stream;
  std::string warnings;
};

/// As the header `Allow` lists them.
std::string methods_at(std::string_view path);

/// The pages, and the API of docs/http-api.md. It never looks into a job or an upload: child processes do that.
class Api {
 public:
  /// Each stream of events holds one of the server's threads.
  static constexpr int kMostStreams = 256;

  explicit Api(const Limits& limits);

  /// Throws an ApiError for a request that it cannot serve.
  Reply answer(const Request& request);
  void expire();
  /// Ends the streams and the tasks that requests wait for.
  void close() { closing_ = true; }

 private:
  static constexpr int kMostTasks = 4;

  Reply upload_route(const Request& request, std::span<const std::string_view> route);
  Reply job_route(const Request& request, std::span<const std::string_view> route);
  Reply submit(const Request& request);
  Reply events(const std::shared_ptr<QueuedJob>& job);
  Reply output(const QueuedJob& job, std::string_view name, const Request& request);

  void receive(const Request& request, const Path& file);
  /// A folder for a task, with the request's body and the files of its upload.
  std::unique_ptr<Folder> prepare(const Request& request);
  /// Has a child do a short task, and waits for it.
  void run(const std::string& task, const Folder& folder);

  Limits limits_;
  ServerFolder root_;
  Uploads uploads_;
  Queue queue_;
  Seats tasks_{kMostTasks};
  Seats streams_{kMostStreams};
  std::atomic<bool> closing_ = false;
};

}  // namespace snug::web
